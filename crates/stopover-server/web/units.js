/** @file Numbers in words for people. */

/** @import { Answer, Figures, XY } from "./api.js" */

/**
 * @param {number} length
 * @param {boolean} planar
 */
export function length(length, planar) {
  if (planar) return String(Number(length.toPrecision(4)));
  return length < 999.5 ? `${Math.round(length)} m` : `${Number((length / 1000).toFixed(2))} km`;
}

/** @param {number} count A whole one. */
export function minutes(count) {
  if (count === 0) return "under 1 min";
  return count < 90
    ? `${count} min`
    : `${Math.floor(count / 60)} h${count % 60 ? ` ${count % 60} min` : ""}`;
}

/** @param {number} seconds */
export function duration(seconds) {
  return seconds < 59.5 ? `${Math.round(seconds)} s` : minutes(Math.round(seconds / 60));
}

/**
 * An amount of what the answer keeps low.
 * @param {number} amount
 * @param {Answer} answer
 */
export function cost(amount, answer) {
  return answer.minimize === "distance" ? length(amount, "x" in answer.from) : duration(amount);
}

/**
 * A route's figure in what the answer keeps low.
 * @param {Figures} route
 * @param {Answer} answer
 */
export function costOf(route, { minimize }) {
  const time = route.lead_time ?? route.elapsed ?? route.duration;
  return (minimize === "distance" ? route.length : minimize === "time" ? time : route.effort) ?? 0;
}

/** @param {number} share */
export function percent(share) {
  return `${Math.round(100 * share)}%`;
}

/**
 * What a route takes as people count it: its length if that is kept low, and else its time.
 * @param {Figures} route
 * @param {Answer} answer
 */
export function taken({ length, duration, elapsed, lead_time }, { minimize }) {
  return (minimize === "distance" ? length : (lead_time ?? elapsed ?? duration)) ?? 0;
}

/**
 * What another route takes more than the answer's, such as "+2 min".
 * @param {Figures} route
 * @param {Answer} answer
 */
export function extra(route, answer) {
  const isTimed = answer.minimize !== "distance";
  const more = taken(route, answer) - taken(answer, answer);
  const size = isTimed
    ? duration(60 * Math.round(Math.abs(more) / 60))
    : length(Math.abs(more), "x" in answer.from);
  if (parseFloat(size) === 0) return isTimed ? "+0 min" : `+${size}`;
  return `${more < 0 ? "−" : "+"}${size}`;
}

/**
 * The hour and minute of a local time in ISO 8601.
 * @param {string} time
 */
export function clock(time) {
  return time.slice(11, 16);
}

/**
 * The weekday of a local time, or nothing if it is on the day of `other`.
 * @param {string} time
 * @param {string} [other]
 */
export function weekday(time, other) {
  const day = time.slice(0, 10);
  if (other?.startsWith(day)) return "";
  return new Date(day).toLocaleDateString("en", { weekday: "short", timeZone: "UTC" });
}

/**
 * A point as it would be typed.
 * @param {XY} point
 * @param {boolean} planar
 */
export function point([x, y], planar) {
  const parts = planar ? [x, y].map((c) => c.toPrecision(10)) : [y, x].map((c) => c.toFixed(6));
  return parts.map(Number).join(",");
}
