/** @file One stop of the form: what it asks for, and when. */

import { button, make, shape } from "./dom.js";
import { PlaceField } from "./suggest.js";
import { BLANK_STOP } from "./trip.js";

/** @import { Wish } from "./trip.js" */

const CLOCK = "M10 2.5a7.5 7.5 0 1 0 .01 0M10 5.5V10l3 2";

/** A window that the two fields can hold. A sheet may have others, such as one with dates. */
const PICKABLE = /^(\d?\d:\d\d)?(-(\d?\d:\d\d)?)?$/;

/** @type {Record<string, string>} */
const COUNTS = { "": "one", 2: "two", 3: "three", 4: "four", 5: "five", "0-": "as many as fit" };

export class StopRow {
  badge = make("span", { class: "badge", "aria-hidden": "true" });
  stay = make("input", { placeholder: "as the others" });
  earliest = make("input", { type: "time" });
  latest = make("input", { type: "time" });
  count = make("select");
  last = make("input", { type: "checkbox" });
  #optional = make("input", { type: "checkbox" });
  #terms = make("p", { class: "terms" });
  #timing = make(
    "div",
    { class: "timing", role: "group", hidden: "" },
    make("label", { class: "text" }, "Stay for", this.stay),
    make("label", { class: "text" }, "How many", this.count),
    make("label", {}, "Not before", this.earliest),
    make("label", {}, "Be there by", this.latest),
    make("label", { class: "check" }, this.#optional, "Optional"),
    make("label", { class: "check" }, this.last, "Last stop"),
  );
  #toggle = button(
    { class: "icon", title: "Stay, how many, time, optional, last", "aria-expanded": "false" },
    () => this.unfold(this.#timing.hidden),
    shape("svg", { viewBox: "0 0 20 20", "aria-hidden": "true" }, shape("path", { d: CLOCK })),
  );
  #remove;
  /** What the stop asked for before one place was chosen for it. */
  #query = "";
  #label = "";
  /** Its window, until a field is changed, if the fields cannot hold that. */
  #window = "";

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
    for (const end of [this.earliest, this.latest])
      end.addEventListener("input", () => (this.#window = ""));
    this.wish = BLANK_STOP;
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
      window: this.#window || (window === "-" ? "" : window),
      count: at ? "" : this.count.value,
      label: this.#label,
      optional: this.#optional.checked,
      last: this.last.checked,
    };
  }

  set wish({ query, name, at, stay, window, count, label, optional, last }) {
    [this.#query, this.place.spot] = [query, { name: at ? name || at : query, at }];
    [this.#label, this.#window] = [label, PICKABLE.test(window) ? "" : window];
    const counts = Object.entries({ [count]: count, ...COUNTS }).sort(
      ([a], [b]) => Number(a === "0-") - Number(b === "0-") || a.localeCompare(b),
    );
    this.count.replaceChildren(...counts.map(([value, text]) => make("option", { value }, text)));
    this.count.value = count;
    const [earliest, latest = earliest] = (this.#window ? "" : window)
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
   * @param {boolean} isTimed Whether the trip has a time.
   */
  label(number, isTimed) {
    this.place.input.ariaLabel = `Stop ${number}`;
    this.#toggle.ariaLabel = this.#timing.ariaLabel = `Timing of stop ${number}`;
    this.#remove.ariaLabel = `Remove stop ${number}`;
    const { query, at, stay, count, label, optional, last } = this.wish;
    this.count.disabled = at !== "";
    const [earliest, latest] = [this.earliest.value, this.latest.value];
    const times = [
      stay && `stay ${stay}`,
      this.#window,
      earliest && `from ${earliest}`,
      latest && `by ${latest}`,
    ];
    const idle = !isTimed && times.some(Boolean) && "times need a departure";
    const terms = [
      label,
      at && query && "chosen by you",
      count && (COUNTS[count] ?? count),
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
