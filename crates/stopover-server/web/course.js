/** @file The route's line. It keeps to the right, so that a way taken out and back shows twice. */

import { colour } from "./dom.js";
import { along, stroke } from "./overlay.js";
import { distance } from "./view.js";

/**
 * @import { Leg, XY } from "./api.js"
 * @import { View } from "./view.js"
 */

/** In pixels. */
const [WIDTH, OFFSET] = [5, 3.2];

/**
 * A line's pixels, moved to its right.
 * @param {XY[]} points
 * @param {View} view
 * @returns {XY[]}
 */
export function keptRight(points, view) {
  /** @type {XY[]} */
  const line = [];
  points.forEach((point, at) => {
    const pixel = view.pixel(point);
    // Wiggles that are smaller than the offset would turn into loops.
    const least = at === points.length - 1 ? 0.01 : 1.5 * OFFSET;
    if (at === 0 || distance(pixel, line[line.length - 1]) > least) line.push(pixel);
  });
  /** @type {(a: XY, b: XY) => XY} */
  const right = (a, b) => [(a[1] - b[1]) / distance(a, b), (b[0] - a[0]) / distance(a, b)];
  if (line.length < 2) return line;
  return line.flatMap(([x, y], at) => {
    const [before, after] = [Math.max(at - 1, 0), Math.min(at, line.length - 2)].map((side) =>
      right(line[side], line[side + 1]),
    );
    const agreement = 1 + before[0] * after[0] + before[1] * after[1];
    /** @type {XY[]} A mitre, unless the turn is so sharp that it would be a spike. */
    const shifts =
      agreement > 0.5
        ? [[(before[0] + after[0]) / agreement, (before[1] + after[1]) / agreement]]
        : [before, after];
    return shifts.map(([east, down]) => /** @type {XY} */ ([x + OFFSET * east, y + OFFSET * down]));
  });
}

/**
 * A leg's stretches along the streets, and those that are walked to a door.
 * @param {Leg} leg
 */
function stretches({ by = "foot", geometry, steps = [] }) {
  const travelled = steps.filter((step) => step.mode !== "door");
  const [first, last] =
    steps.length > 0
      ? [travelled.at(0)?.range[0] ?? 0, travelled.at(-1)?.range[1] ?? 0]
      : [0, geometry.length - 1];
  return {
    // Only a trip that parks says how each leg is travelled.
    style: colour(by === "foot" ? "route" : "drive"),
    street: geometry.slice(first, last + 1),
    doors: [geometry.slice(0, first + 1), geometry.slice(last)],
  };
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Leg[]} legs
 * @param {View} view
 */
export function drawRoute(context, legs, view) {
  const [blue, parts] = [colour("route"), legs.map(stretches)];
  for (const door of parts.flatMap((part) => part.doors))
    stroke(
      context,
      door.map((point) => view.pixel(point)),
      blue,
      3,
      [0.1, 5.5],
    );
  // The first leg lies on top, as it is the one to follow now.
  for (const { street, style } of parts.reverse()) {
    const line = keptRight(street, view);
    stroke(context, line, "#fff", WIDTH + 2.5);
    stroke(context, line, style, WIDTH);
    for (const { pixel, angle } of along(line, 48, view)) {
      context.save();
      context.translate(...pixel);
      context.rotate(angle);
      stroke(
        context,
        [
          [-1.2, -1.7],
          [1, 0],
          [-1.2, 1.7],
        ],
        "#fff",
        1.3,
      );
      context.restore();
    }
  }
}
