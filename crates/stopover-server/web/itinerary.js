/** @file The route as a timetable: each stop with its hours and choices, and each leg's directions. */

import { xy } from "./api.js";
import { button, caption, find, make } from "./dom.js";
import { refuse, remove, spot, use } from "./edits.js";
import * as units from "./units.js";
import { purpose, title } from "./words.js";

/**
 * @import { Answer, Leg, Place, Stop, XY } from "./api.js"
 * @import { Edit } from "./edits.js"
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
    this.#list.replaceChildren(...(answer?.length === undefined ? [] : this.#rows(answer, trip)));
    if (!focused) return;
    const again = this.#list.querySelector(`[data-via="${focused.getAttribute("data-via")}"] h3`);
    (again instanceof HTMLElement ? again : find("#result", HTMLElement)).focus();
  }

  /**
   * Scrolls to a stop.
   * @param {number} via
   */
  reveal(via) {
    this.#list.querySelector(`[data-via="${via}"]`)?.scrollIntoView({ block: "nearest" });
  }

  /**
   * @param {Answer} answer
   * @param {Trip} trip
   */
  #rows(answer, trip) {
    const rows = [
      end(answer, trip, "from"),
      ...answer.stops.map((stop, at) => this.#stop(stop, at + 1, answer, trip)),
    ];
    if (!answer.open_end) rows.push(end(answer, trip, "to"));
    answer.legs.forEach((leg, at) => rows[at].append(this.#leg(leg, "x" in answer.from)));
    return rows;
  }

  /**
   * @param {Stop} stop
   * @param {number} number
   * @param {Answer} answer
   * @param {Trip} trip
   */
  #stop(stop, number, answer, trip) {
    const { query, name } = trip.stops[stop.via - 1];
    const row = visit(String(number), "", title(stop, name || "This point"), stop.arrive, answer, [
      stop.name ? stop.kind : "",
      stop.address,
      isPoint(stop) ? "" : purpose(stop, query),
      match(stop, answer, trip),
    ]);
    const { wait = 0, arrive, leave } = stop;
    const stay = [
      wait >= 30 && `wait ${units.duration(wait)}`,
      leave && leave !== arrive && `leave ${units.clock(leave)}`,
    ];
    row.dataset.via = String(stop.via);
    row.append(
      make("p", {}, ...hours(stop), make("small", {}, stay.filter(Boolean).join(" · "))),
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
    const [{ edit }, { via, choices = [] }, { query, at }] = [
      this.#listener,
      stop,
      trip.stops[stop.via - 1],
    ];
    const options = choices.map((choice) => {
      const name = title(choice, choice.id);
      const fewer =
        (choice.skipped?.length ?? 0) > (answer.skipped?.length ?? 0) ? "leaves out a stop" : "";
      const about = caption(
        name,
        choice.name ? choice.kind : "",
        choice.address,
        choice.hours === "unknown" ? "hours unknown" : "",
        match(choice, answer, trip),
        fewer,
      );
      const option = button(
        { class: "option", title: "Use this one" },
        () => edit(use(via, spot(choice))),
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
        ? [button({}, () => edit(use(via, { name: "", at: "" })), `Any ${query}`)]
        : []),
      button({}, () => edit(remove(via)), "Remove stop"),
    ];
    const facts = Object.entries({ id: stop.id, ...stop.attributes }).flatMap(([key, value]) => [
      make("dt", {}, key),
      make("dd", {}, value),
    ]);
    const [cheapest] = choices.toSorted((a, b) => units.taken(a, answer) - units.taken(b, answer));
    const count = choices.length === 1 ? "1 other choice" : `${choices.length} other choices`;
    const head =
      choices.length > 0
        ? `${count}, from ${units.extra(cheapest, answer)}`
        : at && query
          ? "Your choice"
          : "Change";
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
   * @param {boolean} planar
   */
  #leg({ length, duration, geometry, steps = [] }, planar) {
    const figures =
      (duration === undefined ? "" : `${units.duration(duration)} · `) +
      units.length(length, planar);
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
    return badge(isClose ? "" : "open", `closes ${units.clock(closes)}`);
  }
  if (hours === "open") return badge("open", "open");
  return attributes.opening_hours && !hours
    ? badge("listed", attributes.opening_hours)
    : badge("", "hours unknown");
}

/**
 * How well a place fits, where that had a say in choosing it.
 * @param {Place} place
 * @param {Answer} answer
 * @param {Trip} trip
 */
function match({ score, attributes }, { goal }, { score_by }) {
  if (Object.hasOwn(attributes, score_by)) return `${score_by} ${attributes[score_by]}`;
  return goal === "shortest" ? "" : `${units.percent(score)} match`;
}

/**
 * @param {Answer} answer
 * @param {Trip} trip
 * @param {"from" | "to"} which
 */
function end(answer, trip, which) {
  const isBack = which === "to" && !trip.to.name;
  const [place, { name, at }] = [answer[which], trip[isBack ? "from" : which]];
  const point = units.point(xy(place), "x" in place);
  const [sign, role, time] =
    which === "from" ? ["A", "Start", answer.depart] : ["B", "End", answer.finish];
  const details = isBack ? ["back at the start"] : place.id ? [place.kind, place.address] : [point];
  return visit(sign, which, title(place, at && name !== at ? name : role), time, answer, details);
}

/**
 * @param {string} sign
 * @param {string} role
 * @param {string} name
 * @param {string | undefined} time
 * @param {Answer} answer
 * @param {(string | null | undefined)[]} details
 */
function visit(sign, role, name, time, { depart }, details) {
  const day = time
    ? make("small", {}, units.weekday(time, role === "from" ? undefined : depart))
    : "";
  return make(
    "li",
    {},
    time ? make("time", { datetime: time }, units.clock(time), " ", day) : "",
    make("span", { class: `badge ${role}` }, sign),
    make("h3", { tabindex: "-1" }, name),
    make(
      "small",
      { class: "about" },
      details.filter((detail) => detail && detail !== name).join(" · "),
    ),
  );
}
