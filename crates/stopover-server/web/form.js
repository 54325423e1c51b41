/** @file The fields of a trip. */

import { button, find, make } from "./dom.js";
import { showChoices, showFault } from "./faults.js";
import { StopList } from "./stop-list.js";
import { PlaceField } from "./suggest.js";
import { SETTINGS, read, traits } from "./trip.js";
import * as units from "./units.js";

/**
 * @import { Setup } from "./api.js"
 * @import { Spot, Trip } from "./trip.js"
 * @typedef {{field?: string, via?: number}} Culprit A key of the request, and a stop of it.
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
  #slider = find("#slider", HTMLInputElement);
  #time = find("#time input", HTMLInputElement);
  #from = new PlaceField(find('[name="from"]', HTMLInputElement), true);
  #to = new PlaceField(find('[name="to"]', HTMLInputElement), true);
  /** @type {Spot[]} */
  #exclude = [];
  #setup;
  #algorithms;
  #changed;

  /**
   * @param {Setup} setup
   * @param {import("./algorithms.js").Algorithms} algorithms
   * @param {object} on Each is given the field, if that is one that is typed in or slid.
   * @param {(field?: EventTarget) => void} on.changed
   * @param {(field: EventTarget) => void} on.typed It is not finished yet.
   */
  constructor(setup, algorithms, { changed, typed }) {
    this.#setup = setup;
    this.#algorithms = algorithms;
    this.#changed = (/** @type {EventTarget | undefined} */ field = undefined) => {
      this.#align();
      changed(field);
    };
    this.stops = new StopList(setup.limits.max_stops, () => this.#changed());
    for (const mode of this.#inputs("by"))
      mode.disabled = !setup.streets && mode.value !== "straight";
    const attributes = setup.attributes.slice(0, MAX_ATTRIBUTES);
    find("#attributes", HTMLElement).append(
      ...attributes.map(({ name }) => make("option", { value: name })),
    );

    this.#form.addEventListener("change", ({ target }) =>
      this.#changed(isTyped(target) ? target : undefined),
    );
    this.#form.addEventListener("input", ({ target }) => isTyped(target) && typed(target));
    // Half a time is no change to the browser.
    this.#form.addEventListener("focusout", ({ target }) => {
      if (isTyped(target) && target.type.includes("time")) this.#changed(target);
    });
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    this.#slider.addEventListener("input", () =>
      this.allow(Number(this.#slider.value), this.#slider),
    );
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
    const [leave, time] = [values.get("leave"), this.#time.value];
    return {
      ...read(SETTINGS, values),
      from: this.#from.spot,
      to: this.#to.spot,
      stops: this.stops.wishes,
      exclude: this.#exclude,
      depart: leave === "at" ? time : leave === "now" ? leave : "",
      arrive_by: leave === "by" ? time : "",
      compare: this.#algorithms.heuristic,
    };
  }

  set trip({ from, to, stops, exclude, depart, arrive_by, compare, ...settings }) {
    [this.#from.spot, this.#to.spot, this.#exclude, this.stops.wishes] = [from, to, exclude, stops];
    const leave = arrive_by ? "by" : depart === "" || depart === "now" ? depart : "at";
    const time = arrive_by || (leave === "at" ? depart : this.#time.value);
    // An address may hold a time that no picker shows, such as "sat 10am".
    this.#time.type = /^(\d{4}-\d\d-\d\dT\d\d:\d\d)?$/.test(time) ? "datetime-local" : "text";
    this.#time.value = time;
    const by = settings.by || (this.#setup.streets ? "foot" : "straight");
    const goal = Object.hasOwn(HINTS, settings.goal) ? settings.goal : SETTINGS.goal;
    for (const [name, value] of Object.entries({
      ...settings,
      by,
      goal,
      leave,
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

  /**
   * @param {number} percent How much more than the least travel the trip may take.
   * @param {EventTarget} [slider]
   */
  allow(percent, slider) {
    this.#inputs("limit")[0].value = `+${percent}%`;
    this.#changed(slider);
  }

  /** What is wrong before the service is asked, if anything is. */
  get flaw() {
    const isHalf = (/** @type {HTMLInputElement} */ input) =>
      input.validity.badInput &&
      input !== document.activeElement &&
      !input.closest("#time[hidden]");
    const input = [...this.#form.querySelectorAll("input")].find(isHalf);
    if (input)
      return { input, message: "This is only part of a time. Fill in the rest, or clear it." };
    const { stops, within } = this.trip;
    if (this.stops.isOverCap(stops)) return { input: this.stops.add, message: this.stops.capWords };
    const message =
      "Say how long the trip may take, such as 3 h, so that it is known how many fit.";
    return traits(this.trip).fills && !within
      ? { input: this.#inputs("within")[0], message }
      : undefined;
  }

  /**
   * Shows a message beside the field at fault, and returns that field.
   * @param {Culprit} culprit
   * @param {string} message
   * @param {import("./planner.js").Meanings} [meanings] Asked about instead, if there are any.
   */
  blame({ field = "via", via }, message, meanings) {
    const row = via ? this.stops.reveal(via) : undefined;
    const place = { from: this.#from, to: this.#to, via: row?.place }[field];
    if (place && meanings?.places.length) {
      showChoices(place, meanings);
      return place.input;
    }
    const timing = row && { stay: row.stay, window: row.latest, count: row.count }[field];
    if (timing) row?.unfold(true);
    const input = timing ?? (place ?? row?.place)?.input ?? this.#fieldOf(field);
    showFault(input, message);
    return input;
  }

  /**
   * The field on show that gives a key of the request. What has none is about the stops.
   * @param {string} key
   */
  #fieldOf(key) {
    const when = [this.#time, ...this.#inputs("leave")];
    /** @type {Record<string, HTMLElement[] | undefined>} */
    const others = {
      depart: when,
      arrive_by: when,
      limit: [...this.#inputs("limit"), ...this.#inputs("within")],
      park: this.#inputs("park_at"),
      last: this.#inputs("in_order"),
      exclude: [find("#excluded", HTMLElement)],
    };
    const shown = (others[key] ?? this.#inputs(key)).filter((input) => !input.closest("[hidden]"));
    return (
      shown.find((input) => !input.matches(":is([type=radio], [type=checkbox]):not(:checked)")) ??
      shown.at(0) ??
      this.stops.add
    );
  }

  /** @param {string} name */
  #inputs(name) {
    const all = [...this.#form.querySelectorAll("input"), ...this.#form.querySelectorAll("select")];
    return all.filter((input) => input.name === name);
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
    const isAtTime = ["at", "by"].includes(String(new FormData(this.#form).get("leave")));
    const { value, validity } = this.#time;
    if (isAtTime && !value && !validity.badInput && document.activeElement !== this.#time) {
      const local = Date.now() - new Date().getTimezoneOffset() * 60_000;
      this.#time.value = new Date(Math.ceil(local / QUARTER_HOUR) * QUARTER_HOUR)
        .toISOString()
        .slice(0, 16);
    }
    const { goal, limit, by } = this.trip;
    const { mayPark, parks, mayEndOpen, endsOpen, isTimed, fills } = traits(this.trip);
    find("#goal-hint", HTMLElement).textContent = HINTS[goal];
    const shown = {
      "open-end": mayEndOpen,
      sights: !fills && !this.#setup.planar,
      parks: mayPark,
      parking: parks,
      time: isAtTime,
      stay: isTimed,
      within: goal === "shortest" || fills,
      goals: !fills,
      limit: goal !== "shortest" && !fills,
    };
    for (const [id, isShown] of Object.entries(shown))
      find(`#${id}`, HTMLElement).hidden = !isShown;
    this.#slider.value = /^\+(\d+)%$/.exec(limit)?.[1] ?? this.#slider.value;
    this.#to.input.disabled = endsOpen;
    this.#to.input.placeholder = endsOpen ? "End: at the last stop" : "End: back at the start";
    const unused = { open_at: isTimed, speed: by === "car" && !parks };
    for (const [name, isUnused] of Object.entries(unused))
      this.#inputs(name)[0].parentElement?.toggleAttribute("hidden", isUnused);
    this.#algorithms.offer(fills ? "profitable" : goal);
    this.stops.align(isTimed);

    const chips = this.#exclude.map((place) => {
      const allow = () => {
        this.#exclude = this.#exclude.filter((other) => other !== place);
        this.#changed();
        this.stops.add.focus();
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

/**
 * Whether this is a field whose value comes bit by bit.
 * @param {EventTarget | null} target
 * @returns {target is HTMLInputElement}
 */
function isTyped(target) {
  return target instanceof HTMLInputElement && !["radio", "checkbox", "file"].includes(target.type);
}
