/** @file Suggestions under a text field, as an ARIA combobox. */

import { Latest, get, pause } from "./api.js";
import { make } from "./dom.js";

/** @typedef {{text: string, count: number, kind: string | null, at: [number, number] | null}} Suggestion */

let lists = 0;

/**
 * Fires `change` on the field when a suggestion is taken.
 * @param {HTMLInputElement} input
 * @param {((suggestion: Suggestion) => string) | null} asEnd For a start or an end, the text that
 *   stands for a suggestion. Without it, the field is a stop's query.
 */
export function suggestFor(input, asEnd) {
  const list = make("ul", {
    id: `suggestions-${++lists}`,
    role: "listbox",
    "aria-label": "Suggestions",
  });
  const latest = new Latest();
  /** @type {Suggestion[]} */
  let suggestions = [];
  let active = -1;

  /** The parts of a query before the one that is being typed. */
  const finished = () => (asEnd ? "" : (/^.*,\s*/.exec(input.value)?.[0] ?? ""));

  /** @param {number} index */
  function highlight(index) {
    active = index;
    [...list.children].forEach((option, at) => (option.ariaSelected = String(at === index)));
    input.setAttribute("aria-activedescendant", list.children[index]?.id ?? "");
  }

  /** @param {Suggestion[]} found */
  function show(found) {
    suggestions = found;
    const options = found.map(({ text, count, kind }, at) => {
      const about = make("small", {}, kind ?? `${count} ${count === 1 ? "place" : "places"}`);
      const option = make(
        "li",
        { id: `${list.id}-${at}`, role: "option" },
        make("span", {}, text),
        about,
      );
      option.addEventListener("click", () => take(at));
      return option;
    });
    list.replaceChildren(...options);
    list.hidden = found.length === 0;
    input.ariaExpanded = String(!list.hidden);
    highlight(-1);
  }

  function close() {
    latest.cancel();
    show([]);
  }

  function open() {
    highlight(-1);
    latest.run(async (signal) => {
      await pause(60, signal);
      const text = input.value.slice(finished().length);
      show(await get("page/suggest", { text, names: asEnd !== null }, signal));
    }, close);
  }

  /** @param {number} index */
  function take(index) {
    input.value = asEnd ? asEnd(suggestions[index]) : finished() + suggestions[index].text;
    close();
    input.dispatchEvent(new Event("change", { bubbles: true }));
  }

  input.role = "combobox";
  input.ariaAutoComplete = "list";
  input.setAttribute("aria-controls", list.id);
  input.after(list);
  close();
  input.addEventListener("input", open);
  input.addEventListener("focus", () => input.value === "" && !asEnd && open());
  input.addEventListener("blur", close);
  // Keeps the focus in the field, so that the list is still there for the click.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  input.addEventListener("keydown", (event) => {
    const count = suggestions.length;
    if (event.isComposing) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      if (count === 0) open();
      else
        highlight(
          event.key === "ArrowDown" ? (active + 1) % count : (active > 0 ? active : count) - 1,
        );
    } else if (event.key === "Enter" && active >= 0) {
      event.preventDefault();
      take(active);
    } else if (event.key === "Enter" || event.key === "Escape") {
      close();
    }
  });
}
