/** @file A chart of the score that each length buys. */

import { Latest, route } from "./api.js";
import { FONT, colour, find, freshContext } from "./dom.js";
import * as units from "./units.js";

/** @import { Answer } from "./api.js" */

const PERCENTS = [0, 100, 50, 20, 10, 5, 30, 75];
const INSET = { left: 36, right: 10, top: 22, bottom: 20 };

export class Tradeoff {
  #canvas = find("#tradeoff", HTMLCanvasElement);
  #sampling = new Latest();
  /** The request, less its limit, whose answers are charted. */
  #subject = "";
  /** @type {Map<number, Answer>} The best answer of each cost. */
  #answers = new Map();
  /** @type {Answer | undefined} */
  #current;

  constructor() {
    new ResizeObserver(() => this.#draw()).observe(this.#canvas);
  }

  clear() {
    this.#sampling.cancel();
    this.#answers.clear();
    [this.#subject, this.#current] = ["", undefined];
    this.#draw();
  }

  /**
   * Marks an answer, and for a new trip asks for the answers at other limits.
   * @param {Record<string, unknown>} request
   * @param {Answer} answer
   */
  show(request, answer) {
    if (answer.goal === "shortest" || answer.stops.length === 0) return this.clear();
    const family = { ...request, limit: "", minimize: answer.minimize, time_limit: "250ms" };
    if (JSON.stringify(family) !== this.#subject) {
      this.clear();
      this.#subject = JSON.stringify(family);
      this.#sampling.run(
        async (signal) => {
          for (const percent of PERCENTS)
            this.#add(await route({ ...family, limit: `+${percent}%` }, signal));
        },
        () => (this.#subject = ""),
      );
    }
    this.#current = answer;
    this.#add(answer);
  }

  /** @param {Answer} answer */
  #add(answer) {
    if (answer.length !== undefined) this.#answers.set(units.costOf(answer), answer);
    this.#draw();
  }

  #draw() {
    const [context, current] = [freshContext(this.#canvas), this.#current];
    if (!current) return;
    const { costOf, scoreOf } = units;
    const answers = [...this.#answers.values()].sort((a, b) => costOf(a) - costOf(b));
    const [least, scores] = [costOf(answers[0]), answers.map(scoreOf)];
    const most = Math.max(2 * least, current.limit ?? 0, ...answers.map(costOf));
    const [low, high] = [Math.min(...scores), Math.max(...scores)];
    const [right, bottom] = [
      this.#canvas.clientWidth - INSET.right,
      this.#canvas.clientHeight - INSET.bottom,
    ];
    /** @param {number} cost */
    const x = (cost) => INSET.left + ((cost - least) / (most - least || 1)) * (right - INSET.left);
    /** @param {number} score */
    const y = (score) =>
      bottom - 10 - (high > low ? (score - low) / (high - low) : 0.5) * (bottom - 14 - INSET.top);

    const steps = new Path2D();
    let best = scores[0];
    for (const answer of answers) {
      steps.lineTo(x(costOf(answer)), y(best));
      best = Math.max(best, scoreOf(answer));
      steps.lineTo(x(costOf(answer)), y(best));
    }
    steps.lineTo(right, y(best));
    [context.strokeStyle, context.lineWidth] = [colour("route"), 2];
    context.stroke(steps);
    steps.lineTo(right, bottom);
    steps.lineTo(INSET.left, bottom);
    context.fillStyle = `${colour("route")}1a`;
    context.fill(steps);

    context.fillStyle = colour("muted");
    context.fillRect(x(current.limit ?? least) - 0.5, INSET.top - 4, 1, bottom - INSET.top + 4);
    context.font = `11px ${FONT}`;
    context.fillText(`The ${units.scoreName(current)} that each limit buys`, 0, 10);
    context.fillText(units.cost(least, current), INSET.left, bottom + 14);
    context.textAlign = "right";
    context.fillText(units.cost(most, current), right, bottom + 14);
    for (const score of new Set([low, high]))
      context.fillText(score.toFixed(2), INSET.left - 8, y(score) + 4);

    context.beginPath();
    context.arc(x(costOf(current)), y(scoreOf(current)), 5.5, 0, 2 * Math.PI);
    [context.fillStyle, context.strokeStyle] = [colour("stop"), "#fff"];
    context.fill();
    context.stroke();
  }
}
