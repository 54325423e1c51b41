/** @file A field for a place or a query, with suggestions under it as an ARIA combobox. */

import { Latest, get, pause } from "./api.js";
import { caption, make } from "./dom.js";

/**
 * @import { Spot } from "./trip.js"
 * @typedef {{text: string, count: number, at?: string, kind?: string, address?: string, town?: string}} Suggestion
 */

let lists = 0;

/** Its input fires `change` when a suggestion is taken. */
export class PlaceField {
  /** @type {() => string} The point whose namesakes are offered first. */
  static near = () => "";

  #list = make("ul", {
    id: `suggestions-${++lists}`,
    role: "listbox",
    "aria-label": "Suggestions",
  });
  #latest = new Latest();
  /** @type {Suggestion[]} */
  #suggestions = [];
  #active = -1;
  /** @type {Spot} The place that was picked. It holds until its name is typed over. */
  #picked = { name: "", at: "" };
  #isEnd;

  /**
   * @param {HTMLInputElement} input Must already be in its row.
   * @param {boolean} isEnd Whether only one certain place will do.
   */
  constructor(input, isEnd) {
    this.input = input;
    this.#isEnd = isEnd;
    input.role = "combobox";
    input.ariaAutoComplete = "list";
    input.setAttribute("aria-controls", this.#list.id);
    input.after(this.#list);
    this.#close();
    input.addEventListener("input", () => {
      this.#picked = { name: "", at: "" };
      this.#open();
    });
    input.addEventListener("focus", () => input.value === "" && !isEnd && this.#open());
    input.addEventListener("blur", () => this.#close());
    input.addEventListener("keydown", (event) => this.#press(event));
    // Keeps the focus in the field, so that the list is still there for the click.
    this.#list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  /** @returns {Spot} */
  get spot() {
    return this.#picked.at ? this.#picked : { name: this.input.value.trim(), at: "" };
  }

  set spot(spot) {
    [this.#picked, this.input.value] = [spot, spot.name];
    this.#close();
  }

  /**
   * Sets the field as if the visitor had.
   * @param {Spot} spot
   */
  pick(spot) {
    this.spot = spot;
    this.input.dispatchEvent(new Event("change", { bubbles: true }));
  }

  /** The parts of a query before the one that is being typed. */
  #finished() {
    return this.#isEnd ? "" : (/^.*,\s*/.exec(this.input.value)?.[0] ?? "");
  }

  #open() {
    this.#highlight(-1);
    this.#latest.run(
      async (signal) => {
        await pause(60, signal);
        const before = this.#finished();
        const asked = {
          query: this.input.value.slice(before.length),
          places_only: this.#isEnd,
          near: PlaceField.near(),
        };
        /** @type {Suggestion[]} */
        const found = (await get("v1/suggest", asked, signal)).suggestions;
        this.#show(found.filter(({ at }) => !(before && at)));
      },
      () => this.#close(),
    );
  }

  #close() {
    this.#latest.cancel();
    this.#show([]);
  }

  /** @param {Suggestion[]} found */
  #show(found) {
    this.#suggestions = found;
    const options = found.map(({ text, count, at, kind, address, town }, index) => {
      const about = at
        ? [kind, address, town]
        : [count === 1 ? "1 place" : `any of ${count} places`];
      const attributes = { id: `${this.#list.id}-${index}`, role: "option", class: "option" };
      const option = make("li", attributes, caption(text, ...about));
      option.addEventListener("click", () => this.#take(index));
      return option;
    });
    this.#list.replaceChildren(...options);
    this.#list.hidden = found.length === 0;
    this.input.ariaExpanded = String(!this.#list.hidden);
    this.#highlight(-1);
  }

  /** @param {number} index */
  #highlight(index) {
    const options = [...this.#list.children];
    this.#active = index;
    options.forEach((option, at) => (option.ariaSelected = String(at === index)));
    options[index]?.scrollIntoView({ block: "nearest" });
    if (options[index]) this.input.setAttribute("aria-activedescendant", options[index].id);
    else this.input.removeAttribute("aria-activedescendant");
  }

  /** @param {number} index */
  #take(index) {
    const { text, at = "" } = this.#suggestions[index];
    this.pick({ name: this.#finished() + text, at });
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const [count, active] = [this.#suggestions.length, this.#active];
    if (event.isComposing) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      if (count === 0) this.#open();
      else
        this.#highlight(
          event.key === "ArrowDown" ? (active + 1) % count : (active > 0 ? active : count) - 1,
        );
    } else if (event.key === "Enter" && active >= 0) {
      event.preventDefault();
      this.#take(active);
    } else if (event.key === "Enter" || event.key === "Escape") {
      this.#close();
    }
  }
}
