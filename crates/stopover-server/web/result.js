/** @file The head of the answer: its figures and its proof, or why there is none. */

import { showClimb } from "./climb.js";
import { find, make } from "./dom.js";
import { allowance, isTradeoff, matchName, matchOf } from "./matches.js";
import { navigationLinks } from "./navigation.js";
import { timetable } from "./timetable.js";
import { traits } from "./trip.js";
import * as units from "./units.js";
import { clearWarning } from "./warnings.js";
import { capitalized, notes, quoted, sentence } from "./words.js";

/**
 * @import { Answer } from "./api.js"
 * @import { Trip } from "./trip.js"
 */

const result = find("#result", HTMLElement);
const summary = find("#summary", HTMLElement);
const headline = find("#headline", HTMLElement);

/** @type {Record<string, string>} */
const BEST = { time: "The quickest way", distance: "The shortest way", effort: "The easiest way" };
/** @type {Record<string, string>} */
const BY = { foot: "on foot", bike: "by bike", car: "by car", straight: "in straight lines" };

/** Seconds of waiting at the first stop that are better spent at the start. */
const [IDLE, WARNED] = [600, 3600];

/**
 * Shows words in place of a route.
 * @param {string} title
 * @param {string} text
 */
export function showMessage(title, text) {
  result.classList.remove("stale");
  summary.replaceChildren(make("h2", {}, title), make("p", {}, text));
  [headline.textContent, headline.hidden] = [title, false];
  for (const part of ["#notes", "#allowance"]) find(part, HTMLElement).replaceChildren();
  find("#extras", HTMLElement).hidden = true;
  clearWarning();
  showClimb();
}

/** @param {string} text What must not be out of sight where only the form and the map are shown. */
export function addToHeadline(text) {
  if (text) headline.append(make("small", {}, text));
}

/**
 * @param {Answer} answer
 * @param {Trip} trip
 * @param {boolean} isLast Whether the search is over.
 */
export function showAnswer(answer, trip, isLast) {
  const reason = answer.reason && isLast ? sentence(answer.reason) : "";
  const verdict = answer.status === "infeasible" ? "No route" : "No route found";
  showMessage(isLast ? verdict : "No route so far", reason);
  addToHeadline(reason);
  find("#notes", HTMLElement).append(
    ...notes(answer.notices, trip).map((note) => make("li", {}, note)),
  );
  if (answer.length === undefined) return;

  const [length, times] = [units.length(answer.length, "x" in answer.from), timetable(answer)];
  const title =
    answer.duration === undefined
      ? make("h2", {}, length)
      : make("h2", {}, units.minutes(times.total), make("span", {}, ` · ${length}`));
  const doubt = isLast ? "Not proved best" : "Best so far";
  const allows = isTradeoff(trip) ? allowance(answer) : "";
  const deadline = trip.arrive_by && departure(answer);
  summary.replaceChildren(
    title,
    make(
      "p",
      { class: `proof ${answer.status}` },
      answer.status === "optimal" ? "✓ Proved best" : doubt,
    ),
    ...(deadline ? [make("p", {}, make("b", {}, deadline))] : []),
    make("p", { class: "hint" }, facts(answer, trip, times.travel)),
    make("p", { class: "hint" }, allows),
  );
  find("#allowance", HTMLElement).textContent = allows;
  headline.textContent = title.textContent;
  addToHeadline(deadline);
  showClimb(answer);
  find("#navigation", HTMLElement).replaceChildren(...navigationLinks(answer));
  find("#extras", HTMLElement).hidden = false;
}

/** @param {Answer} answer */
function departure({ depart = "", arrive_by = "" }) {
  const leave = `${units.weekday(depart, arrive_by)} ${units.clock(depart)}`.trim();
  return `Leave at ${leave} to arrive by ${units.clock(arrive_by)}`;
}

/**
 * @param {Answer} answer
 * @param {Trip} trip
 * @param {number} travel In minutes.
 */
function facts(answer, trip, travel) {
  const { goal, by, minimize, elapsed, stops, skipped = [] } = answer;
  const way = `${BY[by]}${answer.parking ? " and on foot" : ""}`;
  const isBest = answer.status === "optimal" && goal === "shortest";
  const facts = [isBest ? `${BEST[minimize]} ${way}` : capitalized(way)];
  const match = isTradeoff(trip) ? matchOf(answer, trip) : undefined;
  if (match !== undefined) facts.push(`${matchName(trip)} ${units.percent(match)}`);
  if (traits(trip).fills)
    facts.push(stops.length === 1 ? "1 stop fits" : `${stops.length} stops fit`);
  if (elapsed !== undefined) facts.push(`${units.minutes(travel)} of travel`);
  const wait = stops.at(0)?.wait ?? 0;
  if (wait >= IDLE && wait <= WARNED)
    facts.push(`you could leave ${units.minutes(Math.floor(wait / 60))} later`);
  const names = skipped.map((via) => quoted(trip.stops[via - 1]));
  if (names.length > 0)
    facts.push(`leaves out ${names.length > 3 ? `${names.length} stops` : names.join(", ")}`);
  return facts.join(" · ");
}
