/**
 * @file A route's times in whole minutes. Only the moments are rounded, and each span is the
 * difference of two of them, so that all adds up as it is shown.
 */

import * as units from "./units.js";

/**
 * @import { Answer, End, Leg, Stop, Times } from "./api.js"
 * @typedef {{role: "from" | "to" | "park" | "fetch", place: End & Times} | {role: "stop", place: Stop}} Call
 * @typedef {object} Minutes Moments count from 1970 in local time, or with no clock from the start.
 * @property {number} arrive
 * @property {number} begin When the wait is over.
 * @property {number} leave
 * @property {number} travel Along the leg that follows.
 * @typedef {Call & Minutes & {leg?: Leg}} Halt
 */

/** The service cuts its times to whole seconds, so those that are worked out from them may be off by so much. */
const CUT = 1;

/** @param {string} time A local one, in ISO 8601. */
export function seconds(time) {
  return Date.parse(`${time}Z`) / 1000;
}

/** @param {number} minute */
export function iso(minute) {
  return new Date(minute * 60_000).toISOString().slice(0, 16);
}

/**
 * A moment's time of day, with its weekday unless that is the `other` one's.
 * @param {number} minute
 * @param {number} other
 */
export function moment(minute, other) {
  return `${units.weekday(iso(minute), iso(other))} ${units.clock(iso(minute))}`.trim();
}

/**
 * The minutes between two moments, less any change of the clocks.
 * @param {number} from
 * @param {number} to
 * @param {number} passed In seconds.
 */
function span(from, to, passed) {
  return to - from - 30 * Math.round((to - from - passed / 60) / 30);
}

/**
 * @param {Answer} answer
 * @returns {Call[]}
 */
function calls({ from, to, stops, parking, depart, finish, open_end }) {
  /** @type {Call[]} */
  const all = stops.map((place) => ({ role: "stop", place }));
  if (parking) {
    all.unshift({ role: "park", place: { ...parking, leave: undefined } });
    all.push({ role: "fetch", place: { ...parking, arrive: undefined } });
  }
  all.unshift({ role: "from", place: { ...from, arrive: depart, leave: depart } });
  if (!open_end) all.push({ role: "to", place: { ...to, arrive: finish, leave: finish } });
  return all;
}

/** @param {Answer} answer One with a route. */
export function timetable(answer) {
  const { legs, duration = 0, elapsed = duration } = answer;
  const all = calls(answer);
  // With no clock, half a minute's start makes cutting into rounding.
  let left = 30;
  const moments = all.map(({ role, place }, at) => {
    const reached = left + (legs[at - 1]?.duration ?? 0);
    const arrive = place.arrive ? seconds(place.arrive) : reached;
    const next = all[at + 1]?.place.arrive;
    const parked = next ? seconds(next) - (legs[at].duration ?? 0) : arrive + elapsed - duration;
    const unstated = role === "park" && parked > arrive + CUT ? parked : arrive;
    left = place.leave ? seconds(place.leave) : unstated;
    const begin = place.wait ? arrive + place.wait + CUT : arrive;
    return [Math.min(arrive, left), Math.min(begin, left), left].map((time) =>
      Math.floor(time / 60),
    );
  });
  /** @type {Halt[]} */
  const halts = all.map((call, at) => {
    const [[arrive, begin, leave], leg] = [moments[at], legs.at(at)];
    const travel = leg ? span(leave, moments[at + 1][0], leg.duration ?? 0) : 0;
    return { ...call, arrive, begin, leave, travel, leg };
  });
  return {
    halts,
    total: span(halts[0].leave, halts[halts.length - 1].leave, elapsed),
    travel: halts.reduce((sum, halt) => sum + halt.travel, 0),
  };
}

/** @param {Answer} answer The waits that the service has a notice for, in their order. */
export function longWaits(answer) {
  const vias = answer.notices.filter(({ code }) => code === "long_wait").map(({ via }) => via);
  const halts = vias.length > 0 ? timetable(answer).halts : [];
  return halts.flatMap((halt) => {
    const [minutes, start] = [halt.begin - halt.arrive, halts[0].leave];
    if (halt.role !== "stop" || !vias.includes(halt.place.via) || minutes < 60) return [];
    return [
      { ...halt, minutes, start, isOvernight: units.weekday(iso(halt.begin), iso(start)) !== "" },
    ];
  });
}
