/** @file The route on show, as a file. The service only writes it out, and does not solve it again. */

import { post } from "./api.js";
import { find, make } from "./dom.js";
import { showFault } from "./faults.js";
import { sentence } from "./words.js";

/** @import { Answer } from "./api.js" */

/**
 * @param {boolean} planar
 * @param {() => Answer | undefined} shown
 */
export function offerDownloads(planar, shown) {
  for (const button of find("#downloads", HTMLElement).querySelectorAll("button")) {
    button.hidden = planar && ["gpx", "geojson"].includes(button.value);
    button.addEventListener("click", () => {
      const answer = shown();
      if (answer)
        download(answer, button.value).catch((error) => showFault(button, sentence(error.message)));
    });
  }
}

/**
 * @param {Answer} answer
 * @param {string} format
 */
async function download(answer, format) {
  const stops = answer.stops.map((stop) => ({ ...stop, choices: undefined }));
  const response = await post("page/render", { format }, JSON.stringify({ ...answer, stops }));
  // Without this mark, Excel takes UTF-8 for the system's own encoding.
  const mark = format === "csv" ? "\ufeff" : "";
  const file = await response.blob();
  const href = URL.createObjectURL(new Blob([mark, file], { type: file.type }));
  make("a", { href, download: `route.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
