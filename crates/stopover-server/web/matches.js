/** @file How well places match, and how much travel a limit allows for better ones. */

import { traits } from "./trip.js";
import * as units from "./units.js";

/**
 * @import { Answer, Place, Stop } from "./api.js"
 * @import { Trip } from "./trip.js"
 */

/**
 * From 0 to 1, the poorest or the mean, as the goal has it. A place that the visitor chose has no
 * score of its own, and does not count.
 * @param {{stops: Stop[]}} route
 * @param {Trip} trip
 */
export function matchOf({ stops }, trip) {
  const scores = stops.filter(({ via }) => !trip.stops[via - 1].at).map(({ score }) => score);
  if (scores.length === 0) return undefined;
  return trip.goal === "reliable"
    ? Math.min(...scores)
    : scores.reduce((sum, score) => sum + score) / scores.length;
}

/** @param {Trip} trip */
export function matchName({ goal }) {
  return goal === "reliable" ? "poorest match" : "average match";
}

/** @param {Trip} trip Whether it trades travel for better matches. */
export function isTradeoff(trip) {
  return trip.goal !== "shortest" && !traits(trip).fills;
}

/**
 * How well a place fits, where that had a say in choosing it.
 * @param {Place} place
 * @param {Trip} trip
 */
export function match({ score, attributes }, trip) {
  const { score_by } = trip;
  if (Object.hasOwn(attributes, score_by)) return `${score_by} ${attributes[score_by]}`;
  return isTradeoff(trip) ? `${units.percent(score)} match` : "";
}

/**
 * What the limit comes to. One such as +20% is of all that is kept low, and time includes the stays.
 * @param {Answer} answer
 */
export function allowance(answer) {
  const { limit, minimize, length = 0, duration, elapsed } = answer;
  if (limit === undefined || answer.length === undefined) return "";
  if (minimize === "time" && duration !== undefined) {
    const [most, rest] = [limit, units.costOf(answer, answer) - duration].map((it) =>
      Math.round(it / 60),
    );
    const travel = `up to ${units.minutes(Math.max(most - rest, 0))} of travel`;
    if (elapsed === undefined || rest === 0) return `The limit allows ${travel}.`;
    return `The limit allows ${units.minutes(most)} in all: ${units.minutes(rest)} at the stops, and ${travel}.`;
  }
  const share = limit / units.costOf(answer, answer);
  const time = duration && `about ${units.duration(share * duration)} of travel`;
  const way =
    minimize === "distance" && units.length(length ? share * length : limit, "x" in answer.from);
  const amounts = [way, time].filter(Boolean).join(", or ");
  return amounts && `The limit allows ${amounts}.`;
}
