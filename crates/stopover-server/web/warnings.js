/** @file What must be known before setting out, above the route, with the mends as buttons. */

import { route } from "./api.js";
import { button, find, make } from "./dom.js";
import { leaveAt, makeOptional, onlyKnownHours } from "./edits.js";
import { iso, longWaits, moment, seconds, timetable } from "./timetable.js";
import * as units from "./units.js";
import { quoted, title } from "./words.js";

/**
 * @import { Answer } from "./api.js"
 * @import { Edit } from "./edits.js"
 * @import { Trip, Wish } from "./trip.js"
 * @typedef {object} Warning
 * @property {string} gist
 * @property {string} text
 * @property {[string, Edit][]} [mends]
 * @property {number[]} [deadlines] The latest departure that ends by each is offered, if it helps.
 */

const box = find("#warning", HTMLElement);

/** In minutes: another departure is offered if it saves the first, and is not the second earlier. */
const [SAVING, EARLIEST] = [30, 12 * 60];
/** The hours between which a place is likelier closed than open. */
const [DUSK, DAWN] = ["21:00", "07:00"];

export function clearWarning() {
  box.replaceChildren();
}

/**
 * Shows the gravest warning that there is, and gives its gist.
 * @param {{trip: Trip, asked: Record<string, unknown>, answer: Answer}} shown
 * @param {(edit: Edit) => void} edit
 * @param {AbortSignal} signal
 */
export function warn({ trip, asked, answer }, edit, signal) {
  const warning =
    closed(trip, answer) ?? waiting(trip, answer) ?? early(answer) ?? dark(trip, answer);
  clearWarning();
  if (!warning) return "";
  const { gist, text, mends = [], deadlines = [] } = warning;
  const offer = (/** @type {[string, Edit]} */ [words, change]) =>
    button({}, () => edit(change), words);
  const buttons = make("div", { class: "buttons" }, ...mends.map(offer));
  box.append(make("b", {}, gist), make("p", {}, text), buttons);

  const start = Math.floor(seconds(answer.depart ?? "") / 60);
  const soonest = trip.depart === "now" ? start : start - EARLIEST;
  const longest = (answer.elapsed ?? Infinity) / 60 - SAVING;
  /** @param {Record<string, unknown>} keys */
  const times = async (keys) => {
    const request = { ...asked, minimize: "time", geometry: "none", ...keys };
    // The warning stands without the time.
    const other = await route(request, signal).catch(() => {});
    return other?.length === undefined ? undefined : timetable(other);
  };
  /** @param {number} deadline */
  const departure = async (deadline) => {
    const latest = await times({
      depart: undefined,
      open_end: undefined,
      arrive_by: iso(deadline),
    });
    const minute = latest?.halts[0].leave ?? soonest;
    if (minute <= soonest) return [];
    // A window may fall on another day when it is counted from the departure, so that is tried.
    const tried = await times({ depart: iso(minute) });
    return tried && tried.total <= longest ? [minute] : [];
  };
  Promise.all(deadlines.map(departure)).then((found) => {
    for (const minute of new Set(found.flat()))
      buttons.append(offer([`Leave at ${moment(minute, start)}`, leaveAt(iso(minute))]));
  });
  return gist;
}

/**
 * @param {Wish[]} wishes
 * @returns {[string, Edit][]}
 */
function optional(wishes) {
  const which = wishes.length === 1 ? quoted(wishes[0]) : `those ${wishes.length} stops`;
  return wishes.length > 0 ? [[`Make ${which} optional`, makeOptional(wishes)]] : [];
}

/** @type {(trip: Trip, answer: Answer) => Warning | undefined} */
function closed({ depart, stops }, { reason_code, reason_via, depart: time = "" }) {
  if (reason_code !== "closed" || !depart) return undefined;
  const start = Math.floor(seconds(time) / 60);
  return {
    gist: "A place is closed then",
    text: "Leave at another time, or make the stop optional.",
    mends: optional(reason_via ? [stops[reason_via - 1]] : []),
    deadlines: [start],
  };
}

/** @type {(trip: Trip, answer: Answer) => Warning | undefined} */
function waiting(trip, answer) {
  const wait = longWaits(answer).at(0);
  if (!wait) return undefined;
  const { place, begin, minutes, start, isOvernight } = wait;
  const wish = trip.stops[place.via - 1];
  const held = isOvernight
    ? answer.stops.slice(answer.stops.indexOf(place))
    : wish.window
      ? []
      : [place];
  const wishes = [...new Set(held.map(({ via }) => trip.stops[via - 1]))];
  const mends = trip.arrive_by ? [] : optional(wishes.filter((wish) => !wish.optional));
  const state = wish.window ? "cannot be visited" : "is closed";
  const more = held.length > 1 ? `, and the trip makes ${held.length} stops from then on` : "";
  const move = isOvernight && !trip.arrive_by ? "Leave earlier" : "Choose another time";
  const stop = wishes.length > 1 ? "those stops" : "the stop";
  // The time is rounded to the second, so the trip may end just after it.
  const finish = Math.ceil((seconds(answer.finish ?? "") + 1) / 60);
  return {
    gist: `This trip waits ${isOvernight ? "overnight" : units.minutes(minutes)}`,
    text: `${title(place, quoted(wish))} ${state} until ${moment(begin, start)}${more}. ${move}, or ${mends.length > 0 ? `make ${stop} optional` : `remove ${stop}`}.`,
    mends,
    deadlines: trip.arrive_by ? [] : [finish - minutes, finish],
  };
}

/** @type {(answer: Answer) => Warning | undefined} */
function early({ notices }) {
  const spare = notices.find(({ code }) => code === "ends_early")?.details?.spare;
  const text =
    "Opening hours or your times allow no later one. Choose another time, or remove a stop.";
  return spare ? { gist: `This trip ends ${spare} early`, text } : undefined;
}

/** @type {(trip: Trip, answer: Answer) => Warning | undefined} */
function dark(trip, { stops }) {
  const doubtful = stops.filter(({ via, hours, arrive = "" }) => {
    const time = units.clock(arrive);
    return hours === "unknown" && !trip.stops[via - 1].at && time && (time >= DUSK || time < DAWN);
  });
  if (doubtful.length === 0 || trip.known_hours) return undefined;
  return {
    gist: "Places may be closed at this hour",
    text: `The map has no opening hours for ${doubtful.length === 1 ? title(doubtful[0], "one stop") : `${doubtful.length} stops`}.`,
    mends: [["Use only places whose hours are known", onlyKnownHours]],
  };
}
