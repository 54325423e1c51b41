/** @file The fields of a trip. */

import { Refusal } from "./api.js";
import { button, find, make } from "./dom.js";
import { showChoices, showFault } from "./faults.js";
import { StopRow } from "./stop-row.js";
import { PlaceField } from "./suggest.js";
import { SETTINGS, read } from "./trip.js";
import * as units from "./units.js";
import { sentence } from "./words.js";

/**
 * @import { Answer, Setup } from "./api.js"
 * @import { Spot, Trip } from "./trip.js"
 */

/** @type {Record<string, string>} */
const HINTS = {
  shortest: "Any place that fits will do.",
  reliable: "Goes further so that even the poorest stop fits well what you asked for.",
  profitable: "Goes further so that the stops, taken together, fit best what you asked for.",
};

const MAX_ATTRIBUTES = 200;
const QUARTER_HOUR = 900_000;

export class Form {
  #form = find("#trip", HTMLFormElement);
  #add = find("#add", HTMLButtonElement);
  #slider = find("#slider", HTMLInputElement);
  #depart = find("#depart input", HTMLInputElement);
  #from = new PlaceField(find('[name="from"]', HTMLInputElement), true);
  #to = new PlaceField(find('[name="to"]', HTMLInputElement), true);
  /** @type {StopRow[]} */
  #rows = [];
  /** @type {Spot[]} */
  #exclude = [];
  #setup;
  #algorithms;
  #changed;

  /**
   * @param {Setup} setup
   * @param {import("./algorithms.js").Algorithms} algorithms
   * @param {() => void} changed
   */
  constructor(setup, algorithms, changed) {
    this.#setup = setup;
    this.#algorithms = algorithms;
    this.#changed = () => {
      this.#align();
      changed();
    };
    for (const mode of this.#inputs("by"))
      mode.disabled = !setup.streets && mode.value !== "straight";
    const attributes = setup.attributes.slice(0, MAX_ATTRIBUTES);
    find("#attributes", HTMLElement).append(
      ...attributes.map(({ name }) => make("option", { value: name })),
    );

    this.#form.addEventListener("change", this.#changed);
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    this.#slider.addEventListener("input", () => this.allow(Number(this.#slider.value)));
    this.#add.addEventListener("click", () => {
      const row = this.#rows.find((row) => !row.place.spot.name) ?? this.#addRow();
      this.#align();
      row.place.input.focus();
    });
    find("#swap", HTMLElement).addEventListener("click", () => {
      if (this.#to.spot.name) [this.#from.spot, this.#to.spot] = [this.#to.spot, this.#from.spot];
      this.#changed();
    });
    find("#locate", HTMLElement).hidden = setup.planar;
    find("#locate", HTMLElement).addEventListener("click", () => this.#locate());
  }

  /** @returns {Trip} */
  get trip() {
    const values = new FormData(this.#form);
    return {
      ...read(SETTINGS, values),
      from: this.#from.spot,
      to: this.#to.spot,
      stops: this.#filled().map((row) => row.wish),
      exclude: this.#exclude,
      depart: String(values.get(values.get("leave") === "at" ? "depart" : "leave") ?? ""),
      compare: this.#algorithms.heuristic,
    };
  }

  set trip({ from, to, stops, exclude, depart, compare, ...settings }) {
    [this.#from.spot, this.#to.spot, this.#exclude] = [from, to, exclude];
    for (const row of this.#rows.splice(stops.length)) row.element.remove();
    stops.forEach((wish, at) => ((this.#rows[at] ?? this.#addRow()).wish = wish));
    const leave = depart === "" || depart === "now" ? depart : "at";
    // An address may hold a time that no picker shows, such as "sat 10am".
    const isPickable = leave !== "at" || /^\d{4}-\d\d-\d\dT\d\d:\d\d$/.test(depart);
    this.#depart.type = isPickable ? "datetime-local" : "text";
    const by = settings.by || (this.#setup.streets ? "foot" : "straight");
    const goal = Object.hasOwn(HINTS, settings.goal) ? settings.goal : SETTINGS.goal;
    for (const [name, value] of Object.entries({
      ...settings,
      by,
      goal,
      leave,
      ...(leave === "at" && { depart }),
    })) {
      for (const input of this.#inputs(name)) {
        if (input.type !== "radio" && input.type !== "checkbox") input.value = String(value);
        else
          Object.assign(input, { checked: value === true || [value].flat().includes(input.value) });
      }
    }
    this.#align();
    this.#algorithms.heuristic = compare;
    const options = find("#options", HTMLDetailsElement);
    options.open ||=
      settings.minimize !== "" ||
      options.querySelector("input:checked, [placeholder]:not(:placeholder-shown)") !== null;
  }

  /** @param {number} percent How much more than the least travel the trip may take. */
  allow(percent) {
    this.#inputs("limit")[0].value = `+${percent}%`;
    this.#changed();
  }

  /**
   * Gives each stop the number that the map shows for it.
   * @param {Answer} [answer]
   */
  number(answer) {
    for (const row of this.#rows) row.badge.textContent = "";
    answer?.stops.forEach(({ via }, at) => this.#filled()[via - 1]?.badge.append(String(at + 1)));
  }

  /**
   * Shows an error beside its field, and returns that field if it has one.
   * @param {Error} error
   * @param {import("./planner.js").Meanings} [meanings] Asked about instead, if there are any.
   */
  blame(error, meanings) {
    if (!(error instanceof Refusal) || !error.field) return undefined;
    const { field, via } = error;
    const row = via ? this.#filled()[via - 1] : undefined;
    const place = { from: this.#from, to: this.#to, via: row?.place }[field];
    if (place && meanings?.places.length) {
      showChoices(place, meanings);
      return place.input;
    }
    const timing = row && { stay: row.stay, window: row.latest }[field];
    const name = field === "limit" && this.trip.goal === "shortest" ? "within" : field;
    const input = timing ?? place?.input ?? this.#inputs(name).at(-1);
    if (timing) row?.unfold(true);
    if (input) showFault(input, sentence(error.message, this.trip));
    return input;
  }

  /** @param {string} name */
  #inputs(name) {
    const all = [...this.#form.querySelectorAll("input"), ...this.#form.querySelectorAll("select")];
    return all.filter((input) => input.name === name);
  }

  /** A request leaves the empty stops out. */
  #filled() {
    return this.#rows.filter((row) => row.place.spot.name);
  }

  #addRow() {
    const row = new StopRow(() => {
      this.#rows = this.#rows.filter((other) => other !== row);
      row.element.remove();
      this.#changed();
      this.#add.focus();
    });
    row.last.addEventListener("change", () => {
      for (const other of this.#rows) other.last.checked &&= other === row;
    });
    for (const input of [row.stay, row.earliest, row.latest]) {
      // A time means nothing without a departure.
      input.addEventListener("change", () => {
        if (input.value && !this.trip.depart)
          find('[name="leave"][value="now"]', HTMLInputElement).checked = true;
      });
    }
    this.#rows.push(row);
    find("#stops", HTMLElement).append(row.element);
    return row;
  }

  #locate() {
    /** @param {string} why */
    const fail = (why) =>
      showFault(this.#from.input, `${why} Type an address, or pick a point on the map.`);
    if (!isSecureContext) return fail("Browsers tell your location only to pages on HTTPS.");
    navigator.geolocation.getCurrentPosition(
      ({ coords }) =>
        this.#from.pick({
          name: "My location",
          at: units.point([coords.longitude, coords.latitude], false),
        }),
      ({ code, PERMISSION_DENIED }) =>
        fail(
          code === PERMISSION_DENIED
            ? "The browser may not tell your location."
            : "Your location was not found.",
        ),
      { enableHighAccuracy: true, timeout: 15_000, maximumAge: 30_000 },
    );
  }

  /** Brings the parts that depend on others into line with them. */
  #align() {
    const isAtTime = new FormData(this.#form).get("leave") === "at";
    if (isAtTime && !this.#depart.value && document.activeElement !== this.#depart) {
      const local = Date.now() - new Date().getTimezoneOffset() * 60_000;
      this.#depart.value = new Date(Math.ceil(local / QUARTER_HOUR) * QUARTER_HOUR)
        .toISOString()
        .slice(0, 16);
    }
    const { goal, limit, depart, open_end, by } = this.trip;
    find("#goal-hint", HTMLElement).textContent = HINTS[goal];
    const shown = {
      depart: isAtTime,
      stay: depart,
      within: goal === "shortest",
      limit: goal !== "shortest",
    };
    for (const [id, isShown] of Object.entries(shown))
      find(`#${id}`, HTMLElement).hidden = !isShown;
    this.#slider.value = /^\+(\d+)%$/.exec(limit)?.[1] ?? this.#slider.value;
    this.#to.input.disabled = open_end;
    this.#to.input.placeholder = open_end ? "End: at the last stop" : "End: back at the start";
    const unused = { open_at: depart !== "", speed: by === "car" };
    for (const [name, isUnused] of Object.entries(unused))
      this.#inputs(name)[0].parentElement?.toggleAttribute("hidden", isUnused);
    this.#algorithms.offer(goal);
    this.#add.disabled = this.#rows.length >= this.#setup.limits.max_stops;
    this.#rows.forEach((row, at) => row.label(at + 1, depart !== ""));

    const chips = this.#exclude.map((place) => {
      const allow = () => {
        this.#exclude = this.#exclude.filter((other) => other !== place);
        this.#changed();
        this.#add.focus();
      };
      return make(
        "li",
        {},
        button({ "aria-label": `Not ${place.name}: allow it again` }, allow, `Not ${place.name} ×`),
      );
    });
    find("#excluded", HTMLElement).replaceChildren(...chips);
  }
}
