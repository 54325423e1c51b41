/** @file The answer in words: its figures, its proof, its stops, and a heuristic beside it. */

import { xy } from "./api.js";
import { find, make } from "./dom.js";
import * as units from "./units.js";

/** @import { Answer, End, Leg, Stop } from "./api.js" */

const result = find("#result", HTMLElement);
const summary = find("#summary", HTMLElement);
const visits = find("#visits", HTMLElement);
const headline = find("#headline", HTMLElement);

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
  visits.replaceChildren();
  find("#notes", HTMLElement).replaceChildren();
  find("#extras", HTMLElement).hidden = true;
}

/** @param {Answer} answer */
export function showAnswer(answer) {
  showMessage(answer.status === "infeasible" ? "No route" : "No route found", answer.reason ?? "");
  find("#notes", HTMLElement).append(...answer.notes.map((note) => make("li", {}, note)));
  if (answer.length === undefined) return;

  const planar = "x" in answer.from;
  const time = answer.duration === undefined ? "" : ` · ${units.duration(answer.duration)}`;
  const title = make("h2", {}, units.length(answer.length, planar), make("span", {}, time));
  const proof = answer.status === "optimal" ? "✓ Proved best" : "Not proved best";
  summary.replaceChildren(
    title,
    make("p", { class: `proof ${answer.status}` }, proof),
    make("p", { class: "hint" }, facts(answer)),
  );
  headline.textContent = title.textContent;

  const rows = [...answer.stops.map(stop), end(answer.to, "to", planar)];
  visits.append(
    make("li", {}, end(answer.from, "from", planar)),
    ...rows.map((row, at) => make("li", {}, leg(answer.legs[at], planar), row)),
  );
  find("#extras", HTMLElement).hidden = false;
}

/** @param {Answer} answer */
function facts(answer) {
  const { goal, limit, bound, timing } = answer;
  const facts = [];
  if (goal !== "shortest")
    facts.push(`${units.scoreName(answer)} ${units.scoreOf(answer).toFixed(2)}`);
  if (limit !== undefined) facts.push(`limit ${units.cost(limit, answer)}`);
  if (answer.status !== "optimal" && bound !== undefined) {
    facts.push(
      goal === "shortest"
        ? `none under ${units.cost(bound, answer)}`
        : `none above ${bound.toFixed(2)}`,
    );
  }
  facts.push(`${Number((timing.search_ms + timing.solve_ms).toPrecision(2))} ms to find`);
  return facts.map((fact) => fact.replaceAll(" ", "\u00a0")).join(" · ");
}

/**
 * @param {Leg} leg
 * @param {boolean} planar
 */
function leg({ length, duration }, planar) {
  const time = duration === undefined ? "" : ` · ${units.duration(duration)}`;
  return make("p", { class: "leg" }, units.length(length, planar) + time);
}

/**
 * @param {string} name
 * @param {string} about
 */
function words(name, about) {
  return make("div", {}, make("b", {}, name), make("small", {}, about));
}

/**
 * @param {End} end
 * @param {"from" | "to"} which
 * @param {boolean} planar
 */
function end(end, which, planar) {
  const [sign, role] = which === "from" ? ["A", "Start"] : ["B", "End"];
  const text = end.name
    ? words(end.name, end.kind ?? role)
    : words(role, units.point(xy(end), planar));
  return make("div", { class: "visit" }, make("span", { class: `badge ${which}` }, sign), text);
}

/**
 * @param {Stop} stop
 * @param {number} index
 */
function stop({ id, name, kind, query, score, attributes }, index) {
  const facts = [["id", id], ["kind", kind ?? ""], ...Object.entries(attributes)].filter(
    ([, value]) => value,
  );
  const head = make(
    "summary",
    { class: "visit" },
    make("span", { class: "badge" }, String(index + 1)),
    words(name ?? kind ?? id, query),
    make("span", { class: "score", title: "Score" }, score.toFixed(2)),
  );
  const rows = facts.flatMap(([key, value]) => [make("dt", {}, key), make("dd", {}, value)]);
  return make("details", {}, head, make("dl", {}, ...rows));
}

/**
 * Opens the details of the stop at this position.
 * @param {number} index
 */
export function reveal(index) {
  const details = visits.querySelectorAll("details")[index];
  details.open = true;
  details.querySelector("summary")?.focus();
}

/** @param {string} text */
export function showComparison(text) {
  find("#comparison", HTMLElement).textContent = text;
}

/**
 * How a heuristic's answer stands against the exact search's.
 * @param {Answer} rival
 * @param {Answer} best
 */
export function compare(rival, best) {
  if (rival.length === undefined) return "The heuristic finds no route.";
  /** @type {(value: (answer: Answer) => number, more: string, less: string) => string} */
  const against = (value, more, less) => {
    const percent = 100 * (value(rival) / value(best) - 1);
    if (!(Math.abs(percent) > 1e-6)) return "the same";
    if (percent === Infinity) return more;
    const size = Math.abs(percent) < 0.05 ? "under 0.1" : Math.abs(percent).toFixed(1);
    return `${size}% ${percent > 0 ? more : less}`;
  };
  const cost = `${units.cost(units.costOf(rival), rival)}, ${against(units.costOf, "longer", "shorter")}`;
  if (best.goal === "shortest") return `The dashed route is ${cost}.`;
  const score = `${units.scoreOf(rival).toFixed(2)}, ${against(units.scoreOf, "higher", "lower")}`;
  return `The dashed route has a ${units.scoreName(rival)} of ${score}. It is ${cost}.`;
}
