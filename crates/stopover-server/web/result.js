/** @file The head of the answer: its figures and its proof, or why there is none. */

import { find, make } from "./dom.js";
import { navigationLinks } from "./navigation.js";
import * as units from "./units.js";
import { notice, sentence } from "./words.js";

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
const IDLE = 600;

export function showBusy() {
  result.ariaBusy = "true";
}

/**
 * Shows words in place of a route.
 * @param {string} title
 * @param {string} text
 */
export function showMessage(title, text) {
  result.ariaBusy = "false";
  summary.replaceChildren(make("h2", {}, title), make("p", {}, text));
  [headline.textContent, headline.hidden] = [title, false];
  find("#notes", HTMLElement).replaceChildren();
  find("#extras", HTMLElement).hidden = true;
}

/**
 * @param {Answer} answer
 * @param {Trip} trip
 */
export function showAnswer(answer, trip) {
  showMessage(
    answer.status === "infeasible" ? "No route" : "No route found",
    sentence(answer.reason ?? "", trip),
  );
  // Beside the form alone, the reason would be out of sight.
  if (answer.reason) headline.append(make("small", {}, sentence(answer.reason, trip)));
  find("#notes", HTMLElement).append(
    ...answer.notices.map((own) => make("li", {}, notice(own, trip))),
  );
  if (answer.length === undefined) return;

  const [length, time] = [
    units.length(answer.length, "x" in answer.from),
    answer.elapsed ?? answer.duration,
  ];
  const title =
    time === undefined
      ? make("h2", {}, length)
      : make("h2", {}, units.duration(time), make("span", {}, ` · ${length}`));
  const proof = answer.status === "optimal" ? "✓ Proved best" : "Not proved best";
  summary.replaceChildren(
    title,
    make("p", { class: `proof ${answer.status}` }, proof),
    make("p", { class: "hint" }, facts(answer, trip)),
  );
  headline.textContent = title.textContent;
  find("#navigation", HTMLElement).replaceChildren(...navigationLinks(answer));
  find("#extras", HTMLElement).hidden = false;
}

/**
 * @param {Answer} answer
 * @param {Trip} trip
 */
function facts(answer, { stops }) {
  const { goal, by, minimize, duration, elapsed, skipped = [] } = answer;
  const match = `${units.matchName(answer)} ${units.percent(units.matchOf(answer, answer))}`;
  const best = answer.status === "optimal" ? BEST[minimize] : "A way";
  const facts = goal === "shortest" ? [`${best} ${BY[by]}`] : [`A way ${BY[by]}`, match];
  if (elapsed !== undefined && duration !== undefined)
    facts.push(`${units.duration(duration)} of travel`);
  const wait = answer.stops.at(0)?.wait ?? 0;
  if (wait >= IDLE)
    facts.push(`you could leave ${units.duration(60 * Math.floor(wait / 60))} later`);
  const names = skipped.map((via) => `“${stops[via - 1].name || stops[via - 1].query}”`);
  if (names.length > 0) facts.push(`leaves out ${names.join(", ")}`);
  return facts.join(" · ");
}
