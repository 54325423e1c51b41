/** @file The paper's names, and its heuristics beside the exact search. */

import { find, make } from "./dom.js";
import * as units from "./units.js";

/** @import { Answer } from "./api.js" */

/** @type {Record<string, {name: string, heuristics: Record<string, string>}>} */
const GOALS = {
  shortest: {
    name: "the shortest route",
    heuristics: {
      gext: "Greedy extension (GExt)",
      gins: "Greedy insertion (GIns)",
      ifh: "Infrequent first (IFH)",
    },
  },
  reliable: {
    name: "the most reliable route: the highest minimal score",
    heuristics: { asa: "ASA", rmhr: "RMHR" },
  },
  profitable: {
    name: "the most profitable route: the highest total score",
    heuristics: { orienteering: "Orienteering", knapsack: "Knapsack" },
  },
};

export class Algorithms {
  #switch = find("#compare", HTMLInputElement);
  #choice = find("#heuristic", HTMLSelectElement);

  /** The one to lay over the route, or nothing. */
  get heuristic() {
    return this.#switch.checked ? this.#choice.value : "";
  }

  set heuristic(name) {
    this.#switch.checked = [...this.#choice.options].some((option) => option.value === name);
    if (this.#switch.checked) this.#choice.value = name;
    find("#algorithms", HTMLDetailsElement).open ||= this.#switch.checked;
  }

  /** @param {string} goal */
  offer(goal) {
    const { name, heuristics } = GOALS[goal];
    find("#goal-name", HTMLElement).textContent = `An exact search finds ${name}.`;
    if (this.#choice.value in heuristics) return;
    this.#choice.replaceChildren(
      ...Object.entries(heuristics).map(([value, text]) => make("option", { value }, text)),
    );
  }

  /** @param {Answer} [answer] */
  show(answer) {
    this.tell("");
    find("#figures", HTMLElement).textContent = answer?.length === undefined ? "" : figures(answer);
  }

  /** @param {string} text */
  tell(text) {
    find("#comparison", HTMLElement).textContent = text;
  }

  /**
   * Says how a heuristic's answer stands against the exact search's.
   * @param {Answer} rival
   * @param {Answer} best
   */
  compare(rival, best) {
    if (rival.length === undefined) return this.tell("The heuristic finds no route.");
    /** @type {(value: typeof units.costOf, what: string) => string} */
    const against = (value, what) => {
      const percent = 100 * (value(rival, best) / value(best, best) - 1);
      if (!(Math.abs(percent) > 1e-6)) return `the same ${what}`;
      const size = Math.abs(percent) < 0.05 ? "under 0.1% " : `${Math.abs(percent).toFixed(1)}% `;
      return `${percent === Infinity ? "" : size}${percent > 0 ? "more" : "less"} ${what}`;
    };
    const score = best.goal === "shortest" ? "" : `, and has ${against(scoreOf, "score")}`;
    this.tell(`The dashed route takes ${against(units.costOf, best.minimize)}${score}.`);
  }
}

/** @param {Answer} answer */
function figures(answer) {
  const { goal, bound, timing, min_score, total_score } = answer;
  const facts = [`Found in ${Number((timing.search_ms + timing.solve_ms).toPrecision(2))} ms`];
  if (min_score !== undefined)
    facts.push(`minimal score ${min_score.toFixed(2)}`, `total score ${total_score?.toFixed(2)}`);
  if (answer.status !== "optimal" && bound !== undefined)
    facts.push(
      goal === "shortest"
        ? `none under ${units.cost(bound, answer)}`
        : `none above ${bound.toFixed(2)}`,
    );
  return facts.join(" · ");
}

/** @type {typeof units.costOf} */
function scoreOf({ min_score = 0, total_score = 0 }, { goal }) {
  return goal === "reliable" ? min_score : total_score;
}
