/** @file One stop of the form: what it asks for, and when. */

import { button, make } from "./dom.js";
import { PlaceField } from "./suggest.js";

/** @import { Wish } from "./trip.js" */

const CLOCK = "M10 2.5a7.5 7.5 0 1 0 .01 0M10 5.5V10l3 2";

function clockIcon() {
  const [svg, path] = ["svg", "path"].map((tag) =>
    document.createElementNS("http://www.w3.org/2000/svg", tag),
  );
  svg.setAttribute("viewBox", "0 0 20 20");
  svg.ariaHidden = "true";
  path.setAttribute("d", CLOCK);
  svg.append(path);
  return svg;
}

export class StopRow {
  badge = make("span", { class: "badge", "aria-hidden": "true" });
  stay = make("input", { placeholder: "as the others" });
  earliest = make("input", { type: "time" });
  latest = make("input", { type: "time" });
  last = make("input", { type: "checkbox" });
  #optional = make("input", { type: "checkbox" });
  #terms = make("p", { class: "terms" });
  #timing = make(
    "div",
    { class: "timing", role: "group", hidden: "" },
    make("label", { class: "text" }, "Stay for", this.stay),
    make("label", {}, "Not before", this.earliest),
    make("label", {}, "Be there by", this.latest),
    make("label", { class: "check" }, this.#optional, "Optional"),
    make("label", { class: "check" }, this.last, "Last stop"),
  );
  #toggle = button(
    { class: "icon", title: "Stay, time, optional, last", "aria-expanded": "false" },
    () => this.unfold(this.#timing.hidden),
    clockIcon(),
  );
  #remove;
  /** What the stop asked for before one place was chosen for it. */
  #query = "";

  /** @param {() => void} removed */
  constructor(removed) {
    const input = make("input", {
      placeholder: "pharmacy, buy milk, a name…",
      spellcheck: "false",
    });
    this.#remove = button({ class: "icon", title: "Remove this stop" }, removed, "×");
    const tools = make("div", { class: "tools" }, this.#toggle, this.#remove);
    this.element = make(
      "div",
      { class: "row field" },
      this.badge,
      input,
      tools,
      this.#terms,
      this.#timing,
    );
    this.place = new PlaceField(input, false);
    input.addEventListener("input", () => (this.#query = ""));
  }

  /** @returns {Wish} */
  get wish() {
    const { name, at } = this.place.spot;
    const window = `${this.earliest.value}-${this.latest.value}`;
    return {
      query: at ? this.#query : name,
      name: at && name,
      at,
      stay: this.stay.value.trim(),
      window: window === "-" ? "" : window,
      optional: this.#optional.checked,
      last: this.last.checked,
    };
  }

  set wish({ query, name, at, stay, window, optional, last }) {
    [this.#query, this.place.spot] = [query, { name: at ? name || at : query, at }];
    const [earliest, latest = earliest] = window
      .split("-")
      .map((time) => time && time.padStart(5, "0"));
    [this.stay.value, this.earliest.value, this.latest.value] = [stay, earliest, latest];
    [this.#optional.checked, this.last.checked] = [optional, last];
  }

  /** @param {boolean} isOpen */
  unfold(isOpen) {
    [this.#timing.hidden, this.#toggle.ariaExpanded] = [!isOpen, String(isOpen)];
  }

  /**
   * Names its parts, and sums up its terms under the field.
   * @param {number} number Its place in the list.
   * @param {boolean} isTimed Whether the trip has a departure.
   */
  label(number, isTimed) {
    this.place.input.ariaLabel = `Stop ${number}`;
    this.#toggle.ariaLabel = this.#timing.ariaLabel = `Timing of stop ${number}`;
    this.#remove.ariaLabel = `Remove stop ${number}`;
    const { query, at, stay, optional, last } = this.wish;
    const [earliest, latest] = [this.earliest.value, this.latest.value];
    const times = [
      stay && `stay ${stay}`,
      earliest && `from ${earliest}`,
      latest && `by ${latest}`,
    ];
    const idle = !isTimed && times.some(Boolean) && "times need a departure";
    const terms = [
      at && query && "your choice",
      ...times,
      idle,
      optional && "optional",
      last && "last",
    ];
    const free = () => {
      this.place.pick({ name: query, at: "" });
      this.place.input.focus();
    };
    const freeing = at && query ? [button({ class: "link" }, free, `Any ${query}`)] : [];
    this.#terms.replaceChildren(terms.filter(Boolean).join(" · "), ...freeing);
    this.#terms.hidden = this.#terms.textContent === "";
  }
}
