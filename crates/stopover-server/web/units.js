/** @file Numbers in words for people. */

/** @import { Answer, XY } from "./api.js" */

/**
 * @param {number} length
 * @param {boolean} planar
 */
export function length(length, planar) {
  if (planar) return String(Number(length.toPrecision(4)));
  return length < 999.5 ? `${Math.round(length)} m` : `${Number((length / 1000).toFixed(2))} km`;
}

/** @param {number} seconds */
export function duration(seconds) {
  const minutes = Math.round(seconds / 60);
  if (seconds < 59.5) return `${Math.round(seconds)} s`;
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/**
 * A length or a duration, whichever the answer keeps low.
 * @param {number} amount
 * @param {Answer} answer
 */
export function cost(amount, answer) {
  return answer.minimize === "time" ? duration(amount) : length(amount, "x" in answer.from);
}

/** @param {Answer} answer */
export function costOf(answer) {
  return (answer.minimize === "time" ? answer.duration : answer.length) ?? 0;
}

/**
 * The score that the answer's goal keeps high.
 * @param {Answer} answer
 */
export function scoreOf(answer) {
  return (answer.goal === "reliable" ? answer.min_score : answer.total_score) ?? 0;
}

/** @param {Answer} answer */
export function scoreName(answer) {
  return answer.goal === "reliable" ? "lowest score" : "total score";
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
