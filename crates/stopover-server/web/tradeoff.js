/** @file A chart of how much better the places get for more travel: the route's frontier. */

import { Latest, route } from "./api.js";
import { FONT, colour, find, freshContext } from "./dom.js";
import { isTradeoff, matchName, matchOf } from "./matches.js";
import * as units from "./units.js";
import { clamp } from "./view.js";

/**
 * @import { Answer } from "./api.js"
 * @import { Trip } from "./trip.js"
 */

const INSET = { left: 40, right: 10, top: 22, bottom: 20 };

export class Tradeoff {
  #canvas = find("#tradeoff", HTMLCanvasElement);
  #asking = new Latest();
  /** The request whose frontier is charted. */
  #subject = "";
  /** @type {NonNullable<Answer["frontier"]>} The cheapest first. */
  #frontier = [];
  /** @type {{answer: Answer, trip: Trip} | undefined} */
  #shown;

  /** @param {(percent: number) => void} picked Gets the extra travel that was clicked on. */
  constructor(picked) {
    new ResizeObserver(() => this.#draw()).observe(this.#canvas);
    this.#canvas.addEventListener("click", ({ offsetX }) => {
      const share = (offsetX - INSET.left) / (this.#canvas.clientWidth - INSET.left - INSET.right);
      picked(Math.ceil(100 * clamp(share, 0, 1)));
    });
  }

  clear() {
    this.#asking.cancel();
    [this.#subject, this.#frontier, this.#shown] = ["", [], undefined];
    this.#draw();
  }

  /**
   * Marks an answer, and for a new trip asks for the frontier up to twice the least travel.
   * @param {{trip: Trip, asked: Record<string, unknown>, answer: Answer}} shown
   */
  show({ trip, asked, answer }) {
    if (!isTradeoff(trip) || matchOf(answer, trip) === undefined) return this.clear();
    const family = {
      ...asked,
      limit: "+100%",
      geometry: "none",
      minimize: answer.minimize,
      frontier: true,
    };
    if (JSON.stringify(family) !== this.#subject) {
      this.clear();
      this.#subject = JSON.stringify(family);
      this.#asking.run(
        async (signal) => {
          this.#frontier = (await route(family, signal)).frontier ?? [];
          this.#draw();
        },
        () => (this.#subject = ""),
      );
    }
    this.#shown = { answer, trip };
    this.#draw();
  }

  #draw() {
    const [context, frontier] = [freshContext(this.#canvas), this.#frontier];
    if (!this.#shown || frontier.length === 0) return;
    const { answer: current, trip } = this.#shown;
    const least = units.costOf(frontier[0], current);
    const matches = [...frontier, current].map((route) => matchOf(route, trip) ?? 0);
    const [low, high] = [Math.min(...matches), Math.max(...matches)];
    const [right, bottom] = [
      this.#canvas.clientWidth - INSET.right,
      this.#canvas.clientHeight - INSET.bottom,
    ];
    /** @param {number} cost */
    const x = (cost) => INSET.left + clamp(cost / (least || 1) - 1, 0, 1) * (right - INSET.left);
    /** @param {number} match */
    const y = (match) =>
      bottom - 10 - (high > low ? (match - low) / (high - low) : 0.5) * (bottom - 14 - INSET.top);

    const steps = new Path2D();
    frontier.forEach((route, at) => {
      steps.lineTo(x(units.costOf(route, current)), y(matches[Math.max(at - 1, 0)]));
      steps.lineTo(x(units.costOf(route, current)), y(matches[at]));
    });
    const best = matches[frontier.length - 1];
    steps.lineTo(right, y(best));
    [context.strokeStyle, context.lineWidth] = [colour("route"), 2];
    context.stroke(steps);
    steps.lineTo(right, bottom);
    steps.lineTo(INSET.left, bottom);
    context.fillStyle = `${colour("route")}1a`;
    context.fill(steps);

    const name = matchName(trip);
    this.#canvas.ariaLabel = `The ${name} is ${units.percent(matches[0])} with the least travel, and ${units.percent(best)} with up to twice as much`;
    context.fillStyle = colour("muted");
    context.fillRect(x(current.limit ?? least) - 0.5, INSET.top - 4, 1, bottom - INSET.top + 4);
    context.font = `11px ${FONT}`;
    context.fillText(`The ${name} that more travel buys`, 0, 10);
    context.fillText("least travel", INSET.left, bottom + 14);
    context.textAlign = "right";
    context.fillText("twice as much", right, bottom + 14);
    for (const match of new Set([low, high]))
      context.fillText(units.percent(match), INSET.left - 8, y(match) + 4);

    context.beginPath();
    context.arc(
      x(units.costOf(current, current)),
      y(matches[frontier.length]),
      5.5,
      0,
      2 * Math.PI,
    );
    [context.fillStyle, context.strokeStyle] = [colour("stop"), "#fff"];
    context.fill();
    context.stroke();
  }
}
