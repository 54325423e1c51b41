/** @file A table or a workbook of stops, picked as a file or dropped on the page. */

import { Latest, Refusal, post, xy } from "./api.js";
import { find } from "./dom.js";
import { showFault } from "./faults.js";
import { BLANK_STOP } from "./trip.js";
import * as units from "./units.js";
import { sentence } from "./words.js";

/**
 * @import { Notice, Position } from "./api.js"
 * @import { Wish } from "./trip.js"
 * @typedef {string | Partial<Omit<Wish, "at">> & {at?: string | Position}} Via
 */

const [pick, note] = [find("#pick", HTMLElement), find("#sheet-note", HTMLElement)];

/**
 * @param {boolean} planar
 * @param {{taken: (stops: Wish[]) => void, refused: () => void}} on
 */
export function acceptSheets(planar, { taken, refused }) {
  const [input, veil] = [find("#sheet", HTMLInputElement), find("#drop", HTMLElement)];
  const reading = new Latest();
  /** @param {string} message */
  const refuse = (message) => {
    note.textContent = "";
    showFault(pick, sentence(message));
    refused();
  };
  /** @param {File[]} files */
  const read = ([file, ...others]) => {
    if (others.length > 0) return refuse("Drop one file at a time");
    if (!file) return;
    note.textContent = `Reading ${file.name}…`;
    reading.run(
      async (signal) => {
        /** @type {{request: {via: Via[]}, names: (string | null)[], notices: Notice[]}} */
        const { request, names, notices } = await (
          await post("page/stops", { name: file.name }, file, signal)
        ).json();
        signal.throwIfAborted();
        taken(request.via.map((via, at) => wish(via, names[at], planar)));
        const count = request.via.length === 1 ? "the stop" : `the ${request.via.length} stops`;
        const lines = [
          `Took ${count} of ${file.name}.`,
          ...notices.map(({ code, message, details }) =>
            code === "rows_passed_over"
              ? `These rows are no stops, and were passed over: ${details?.rows}.`
              : `${message}.`,
          ),
        ];
        note.textContent = lines.join("\n");
      },
      (error) =>
        refuse(
          error instanceof Refusal && error.code === "too_large"
            ? "This file is too large for a sheet of stops, which is a table or a workbook of at most 64 rows"
            : `This file cannot be used: ${error.message}`,
        ),
    );
  };

  pick.addEventListener("click", () => input.click());
  input.addEventListener("input", () => {
    read([...(input.files ?? [])]);
    // So that the same file can be picked again once it is mended.
    input.value = "";
  });
  addEventListener("popstate", () => (note.textContent = ""));
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    veil.hidden = false;
  });
  veil.addEventListener("dragleave", () => (veil.hidden = true));
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    veil.hidden = true;
    read([...event.dataTransfer.files]);
  });
}

/**
 * @param {Via} via
 * @param {string | null} name That of its place, if it is given by an id.
 * @param {boolean} planar
 * @returns {Wish}
 */
function wish(via, name, planar) {
  const { at = "", ...rest } = typeof via === "string" ? { query: via } : via;
  const place = typeof at === "string" ? at : units.point(xy(at), planar);
  return { ...BLANK_STOP, ...rest, at: place, name: name ?? place };
}
