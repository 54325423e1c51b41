/** @file The fields of a trip, and errors beside them. */

import { Refusal } from "./api.js";
import { find, make } from "./dom.js";
import { suggestFor } from "./suggest.js";
import { read } from "./trip.js";
import * as units from "./units.js";

/** @import { Trip } from "./trip.js" */

/** @type {Record<string, {hint: string, heuristics: Record<string, string>}>} */
const GOALS = {
  shortest: {
    hint: "The least travel that serves every stop.",
    heuristics: { gext: "GExt", gins: "GIns", ifh: "IFH" },
  },
  reliable: {
    hint: "The best worst stop, within the limit.",
    heuristics: { asa: "ASA", rmhr: "RMHR" },
  },
  profitable: {
    hint: "The highest total score, within the limit.",
    heuristics: { orienteering: "Orienteering", knapsack: "Knapsack" },
  },
};

export class Form {
  #form = find("#trip", HTMLFormElement);
  #stops = find("#stops", HTMLElement);
  #add = find("#add", HTMLButtonElement);
  #slider = find("#slider", HTMLInputElement);
  #compare = find("#compare", HTMLInputElement);
  #heuristic = find("#heuristic", HTMLSelectElement);
  #setup;
  #changed;

  /**
   * @param {import("./api.js").Setup} setup
   * @param {() => void} changed
   */
  constructor(setup, changed) {
    this.#setup = setup;
    this.#changed = () => {
      this.#align();
      changed();
    };
    const [from, to, limit] = ["from", "to", "limit"].map((name) => this.#inputs(name)[0]);
    for (const end of [from, to]) {
      // A name that several places bear would be ambiguous, so the suggested one goes by its point.
      suggestFor(end, ({ text, count, at }) =>
        count > 1 && at ? units.point(at, setup.planar) : text.replaceAll('"', ""),
      );
    }
    for (const mode of this.#inputs("by"))
      mode.disabled = !setup.streets && mode.value !== "straight";
    find("#attributes", HTMLElement).append(
      ...setup.attributes.map((value) => make("option", { value })),
    );

    for (const source of [this.#form, this.#compare, this.#heuristic]) {
      source.addEventListener("change", this.#changed);
    }
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    this.#slider.addEventListener("input", () => {
      limit.value = `+${this.#slider.value}%`;
      this.#changed();
    });
    this.#add.addEventListener("click", () => {
      this.#addStop("").focus();
      this.#align();
    });
    find("#swap", HTMLElement).addEventListener("click", () => {
      if (to.value) [from.value, to.value] = [to.value, from.value];
      this.#changed();
    });
  }

  /** @returns {Trip} */
  get trip() {
    return {
      ...read(new FormData(this.#form)),
      compare: this.#compare.checked ? this.#heuristic.value : "",
    };
  }

  set trip({ via, compare, ...values }) {
    this.#stops.replaceChildren();
    via.forEach((query) => this.#addStop(query));
    for (const [name, value] of Object.entries(values)) {
      for (const input of this.#inputs(name)) {
        if (input.type === "text") input.value = String(value);
        else input.checked = value === true || value === input.value;
      }
    }
    this.#align();
    this.#compare.checked = [...this.#heuristic.options].some((option) => option.value === compare);
    if (this.#compare.checked) this.#heuristic.value = compare;
    const options = find("#options", HTMLDetailsElement);
    options.open ||=
      options.querySelector(":checked, [placeholder]:not(:placeholder-shown)") !== null;
  }

  /**
   * @param {"from" | "to"} end
   * @param {import("./api.js").XY} point
   */
  moveEnd(end, point) {
    this.#inputs(end)[0].value = units.point(point, this.#setup.planar);
    this.#changed();
  }

  clearError() {
    this.#form.querySelector(".error")?.remove();
    const input = this.#form.querySelector("[aria-invalid]");
    input?.removeAttribute("aria-invalid");
    input?.removeAttribute("aria-describedby");
  }

  /**
   * Shows an error beside its field, and tells whether it has one.
   * @param {Error} error
   */
  showError(error) {
    this.clearError();
    if (!(error instanceof Refusal) || !error.field) return false;
    // The request left the empty stops out.
    const inputs = this.#inputs(error.field).filter(
      (input) => error.field !== "via" || input.value.trim(),
    );
    const input = inputs.at(error.via ? error.via - 1 : -1);
    if (!input) return false;
    input.ariaInvalid = "true";
    input.setAttribute("aria-describedby", "error");
    input
      .closest(".field")
      ?.append(make("p", { id: "error", class: "error", role: "alert" }, error.message));
    input.closest("details")?.setAttribute("open", "");
    return true;
  }

  /** @param {string} name */
  #inputs(name) {
    return [...this.#form.querySelectorAll("input")].filter((input) => input.name === name);
  }

  /** @param {string} query */
  #addStop(query) {
    const input = make("input", {
      name: "via",
      placeholder: "hotel, stars >= 3",
      spellcheck: "false",
    });
    const remove = make(
      "button",
      { type: "button", class: "icon", title: "Remove this stop" },
      "×",
    );
    const row = make(
      "div",
      { class: "row field" },
      make("span", { class: "badge" }),
      input,
      remove,
    );
    input.value = query;
    suggestFor(input, null);
    remove.addEventListener("click", () => {
      row.remove();
      this.#changed();
      this.#add.focus();
    });
    this.#stops.append(row);
    return input;
  }

  /** Brings the parts that depend on others into line with them. */
  #align() {
    const { goal, limit, via } = this.trip;
    const { hint, heuristics } = GOALS[goal];
    find("#goal-hint", HTMLElement).textContent = hint;
    find("#limit", HTMLElement).hidden = goal === "shortest";
    this.#slider.value = /^\+(\d+)%$/.exec(limit)?.[1] ?? this.#slider.value;
    if (!(this.#heuristic.value in heuristics)) {
      const options = Object.entries(heuristics).map(([value, name]) =>
        make("option", { value }, name),
      );
      this.#heuristic.replaceChildren(...options);
    }
    this.#add.disabled = via.length >= this.#setup.max_stops;
    this.#inputs("via").forEach((input, at) => {
      input.ariaLabel = `Stop ${at + 1}`;
      input.parentElement
        ?.querySelector("button")
        ?.setAttribute("aria-label", `Remove stop ${at + 1}`);
    });
  }
}
