/** @file The route as a timetable: each stop with its hours and choices, and each leg's directions. */

import { xy } from "./api.js";
import { button, caption, find, make } from "./dom.js";
import { refuse, remove, spot, use } from "./edits.js";
import { match } from "./matches.js";
import { iso, moment, timetable } from "./timetable.js";
import * as units from "./units.js";
import { purpose, title } from "./words.js";

/**
 * @import { Answer, Leg, Place, Stop, XY } from "./api.js"
 * @import { Edit } from "./edits.js"
 * @import { Halt } from "./timetable.js"
 * @import { Trip } from "./trip.js"
 * @typedef {object} Listener
 * @property {(edit: Edit) => void} edit
 * @property {(stretch: XY[], isChosen: boolean) => void} highlight No points end it.
 */

/** @type {Record<string, string | undefined>} */
const SIGNS = {
  left: "←",
  right: "→",
  slight_left: "↖",
  slight_right: "↗",
  sharp_left: "↙",
  sharp_right: "↘",
  u_turn: "↶",
  roundabout: "↻",
};

/** A place that closes within so many milliseconds of the stay's end gets a warning colour. */
const CLOSE_CALL = 15 * 60_000;

/** A route with more stops than this is listed more tightly. */
const LONG = 12;

/** @type {Record<string, string | undefined>} */
const WAYS = { foot: "walk", bike: "ride", car: "drive" };

export class Itinerary {
  #list = find("#visits", HTMLElement);
  #listener;
  /** @type {XY[]} The stretch of the step that was chosen. */
  #chosen = [];

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
  }

  /**
   * @param {Answer | undefined} answer
   * @param {Trip} trip
   */
  show(answer, trip) {
    const focused = this.#list.contains(document.activeElement)
      ? document.activeElement?.closest("[data-via]")
      : undefined;
    this.#chosen = [];
    this.#list.classList.toggle("timed", answer?.depart !== undefined);
    this.#list.classList.toggle("long", (answer?.stops.length ?? 0) > LONG);
    this.#list.replaceChildren(...(answer?.length === undefined ? [] : this.#rows(answer, trip)));
    if (!focused) return;
    const again = this.#list.querySelector(`[data-via="${focused.getAttribute("data-via")}"] h3`);
    (again instanceof HTMLElement ? again : find("#result", HTMLElement)).focus();
  }

  /**
   * Scrolls to a stop.
   * @param {{via: number, id: string}} place
   */
  reveal({ via, id }) {
    const rows = [...this.#list.querySelectorAll(`[data-via="${via}"]`)];
    (rows.find((row) => row.getAttribute("data-id") === id) ?? rows.at(0))?.scrollIntoView({
      block: "nearest",
    });
  }

  /**
   * @param {Answer} answer
   * @param {Trip} trip
   */
  #rows(answer, trip) {
    return timetable(answer).halts.map((halt) => {
      const row = halt.role === "stop" ? this.#stop(halt, answer, trip) : end(halt, answer, trip);
      if (halt.leg) row.append(this.#leg(halt.leg, halt.travel, "x" in answer.from));
      return row;
    });
  }

  /**
   * @param {Halt & {place: Stop}} halt
   * @param {Answer} answer
   * @param {Trip} trip
   */
  #stop(halt, answer, trip) {
    const { place: stop } = halt;
    const { query, name, at, label, window } = trip.stops[stop.via - 1];
    const [number, own] = [answer.stops.indexOf(stop) + 1, title(stop, name || "This point")];
    const isShut = halt.begin > halt.arrive && !window;
    const row = visit(halt, String(number), label || own, answer, [
      isPoint(stop) ? "" : own,
      stop.name && !stop.at ? stop.kind : "",
      stop.address,
      isPoint(stop) ? "" : purpose(stop, query),
      at ? (label ? "" : "chosen by you") : match(stop, trip),
      answer.depart && window && `due ${due(window)}`,
    ]);
    Object.assign(row.dataset, { via: stop.via, id: stop.id });
    row.append(
      make(
        "p",
        {},
        ...(isShut
          ? [make("span", { class: "hours" }, `opens ${moment(halt.begin, halt.arrive)}`)]
          : stop.at
            ? []
            : hours(stop)),
        make("small", {}, answer.depart ? pause(halt, "stay") : ""),
      ),
      this.#others(stop, answer, trip),
    );
    return row;
  }

  /**
   * @param {Stop} stop
   * @param {Answer} answer
   * @param {Trip} trip
   */
  #others(stop, answer, trip) {
    const [{ edit }, { choices = [] }, wish] = [this.#listener, stop, trip.stops[stop.via - 1]];
    const { query, at, count: several } = wish;
    const options = choices.map((choice) => {
      const name = title(choice, choice.id);
      const fewer =
        (choice.skipped?.length ?? 0) > (answer.skipped?.length ?? 0) ? "leaves out a stop" : "";
      const about = caption(
        name,
        choice.name ? choice.kind : "",
        choice.address,
        choice.hours === "unknown" ? "hours unknown" : "",
        match(choice, trip),
        fewer,
      );
      const option = button(
        { class: "option", title: "Use this one" },
        () => edit(use(wish, spot(choice))),
        about,
        " ",
        make("b", {}, units.extra(choice, answer)),
      );
      return make("li", {}, this.#pointing(option, [xy(choice)]));
    });
    const actions = [
      ...(query && !isPoint(stop)
        ? [button({}, () => edit(refuse(spot(stop))), "Not this one")]
        : []),
      ...(query && at
        ? [button({}, () => edit(use(wish, { name: "", at: "" })), `Any ${query}`)]
        : []),
      button({}, () => edit(remove(wish)), several ? `Remove all “${query}”` : "Remove stop"),
    ];
    const facts = Object.entries({ id: stop.id, ...stop.attributes }).flatMap(([key, value]) => [
      make("dt", {}, key),
      make("dd", {}, value),
    ]);
    const [cheapest] = choices.toSorted((a, b) => units.taken(a, answer) - units.taken(b, answer));
    const count = choices.length === 1 ? "1 other choice" : `${choices.length} other choices`;
    const head = choices.length > 0 ? `${count}, from ${units.extra(cheapest, answer)}` : "Change";
    return make(
      "details",
      { class: "others" },
      make("summary", {}, head),
      ...(options.length > 0
        ? [make("ul", { "aria-label": "Use another place" }, ...options)]
        : []),
      make("div", { class: "buttons" }, ...actions),
      make("details", {}, make("summary", {}, "All that is known of it"), make("dl", {}, ...facts)),
    );
  }

  /**
   * @param {Leg} leg
   * @param {number} minutes
   * @param {boolean} planar
   */
  #leg({ by = "", length, duration, geometry, steps = [] }, minutes, planar) {
    const time =
      duration !== undefined && [units.minutes(minutes), WAYS[by]].filter(Boolean).join(" ");
    const figures = [time, units.length(length, planar)].filter(Boolean).join(" · ");
    if (steps.length === 0) return make("p", { class: "leg" }, figures);
    const rows = steps.map(({ turn, text, length, range }) => {
      const stretch = geometry.slice(range[0], range[1] + 1);
      const choose = () => {
        const isChosen = this.#chosen !== stretch;
        this.#list.querySelector('[aria-pressed="true"]')?.setAttribute("aria-pressed", "false");
        [this.#chosen, step.ariaPressed] = [isChosen ? stretch : [], String(isChosen)];
        this.#listener.highlight(this.#chosen, isChosen);
      };
      const words = make("span", { "data-sign": SIGNS[turn] ?? "↑" }, text);
      const step = button(
        { class: "option", "aria-pressed": "false" },
        choose,
        words,
        " ",
        make("small", {}, units.length(length, planar)),
      );
      return make("li", {}, this.#pointing(step, stretch));
    });
    return make(
      "details",
      { class: "leg" },
      make("summary", {}, `${figures} · directions`),
      make("ol", {}, ...rows),
    );
  }

  /**
   * Has an element show its points on the map while it is pointed at.
   * @param {HTMLElement} element
   * @param {XY[]} points
   */
  #pointing(element, points) {
    for (const event of ["mouseenter", "focus"])
      element.addEventListener(event, () => this.#listener.highlight(points, false));
    for (const event of ["mouseleave", "blur"])
      element.addEventListener(event, () => this.#listener.highlight(this.#chosen, false));
    return element;
  }
}

/** @param {Place} place */
function isPoint(place) {
  return Object.keys(place.attributes).length === 0;
}

/**
 * A place's hours: as they bear on the visit, or else as its data lists them.
 * @param {Place & {closes?: string, leave?: string}} place
 */
export function hours(place) {
  const { hours, closes, leave = "", attributes } = place;
  /** @type {(kind: string, text: string) => HTMLElement[]} */
  const badge = (kind, text) => [make("span", { class: `hours ${kind}` }, text)];
  if (isPoint(place)) return [];
  if (closes) {
    const isClose = Date.parse(`${closes}Z`) - Date.parse(`${leave}Z`) < CLOSE_CALL;
    return badge(isClose ? "soon" : "open", `closes ${units.clock(closes)}`);
  }
  if (hours === "open") return badge("open", "open");
  return attributes.opening_hours && !hours
    ? badge("listed", attributes.opening_hours)
    : badge("unknown", "hours unknown");
}

/** @param {string} window As the form has it. */
function due(window) {
  if (window.startsWith("-")) return `by ${window.slice(1)}`;
  return window.endsWith("-") ? `from ${window.slice(0, -1)}` : window;
}

/**
 * What is done between arriving and leaving, in words that add up to the time of leaving.
 * @param {Halt} halt
 * @param {string} doing
 */
function pause({ arrive, begin, leave }, doing) {
  const parts = [
    begin > arrive && `wait ${units.minutes(begin - arrive)}`,
    leave > begin && `${doing} ${units.minutes(leave - begin)}`,
    leave > arrive && `leave ${moment(leave, arrive)}`,
  ];
  return parts.filter(Boolean).join(" · ");
}

/**
 * The row of an end, or of the place to park.
 * @param {Halt} halt
 * @param {Answer} answer
 * @param {Trip} trip
 */
function end(halt, answer, trip) {
  const { role, place } = halt;
  if (role === "park" || role === "fetch") {
    const [name, isBack] = [place.name ?? `the ${place.kind ?? "place"}`, role === "fetch"];
    const takes =
      halt.leave > halt.arrive ? `takes ${units.minutes(halt.leave - halt.arrive)}` : "";
    const details = [
      ...(isBack ? [] : [place.name && place.kind, place.address]),
      answer.depart ? pause(halt, "takes") : takes,
    ];
    return visit(halt, "P", `${isBack ? "Back at" : "Park at"} ${name}`, answer, details);
  }
  const isBack = role === "to" && !trip.to.name;
  const { name, at } = role === "to" && !isBack ? trip.to : trip.from;
  const point = units.point(xy(place), "x" in place);
  const [sign, word] = role === "from" ? ["A", "Start"] : ["B", "End"];
  const details = isBack ? ["back at the start"] : place.id ? [place.kind, place.address] : [point];
  return visit(halt, sign, title(place, at && name !== at ? name : word), answer, details);
}

/**
 * @param {Halt} halt
 * @param {string} sign
 * @param {string} name
 * @param {Answer} answer
 * @param {(string | null | undefined)[]} details
 */
function visit({ role, arrive }, sign, name, { depart }, details) {
  const time = iso(arrive);
  const day = make("small", {}, units.weekday(time, role === "from" ? undefined : depart));
  const about = [...new Set(details)].filter((detail) => detail && detail !== name);
  return make(
    "li",
    {},
    depart ? make("time", { datetime: time }, units.clock(time), " ", day) : "",
    make("span", { class: `badge ${role}` }, sign),
    make("h3", { tabindex: "-1" }, name),
    make("small", { class: "about" }, about.join(" · ")),
  );
}
