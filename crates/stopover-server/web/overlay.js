/** @file What is drawn over the streets: routes, candidates, ties and the scale. */

import { FONT, colour } from "./dom.js";
import * as units from "./units.js";
import { distance } from "./view.js";

/**
 * @import { XY } from "./api.js"
 * @import { View } from "./view.js"
 */

const CELL = 12;
const MARKER_SPACING = 27;

/** Which parts of the map are taken, so that names keep clear of the route and of each other. */
export class Room {
  /** @type {Set<number>} */
  #taken = new Set();

  /** @type {(x: number, y: number) => number} */
  static #cell = (x, y) => Math.floor(x / CELL) * 4096 + Math.floor(y / CELL);

  /**
   * @param {XY} pixel
   * @param {number} radius
   */
  take([x, y], radius) {
    for (const right of [-radius, 0, radius]) {
      for (const down of [-radius, 0, radius]) this.#taken.add(Room.#cell(x + right, y + down));
    }
  }

  /**
   * Takes the room for a line of text, if it is free.
   * @param {XY} middle
   * @param {number} width
   * @param {number} angle
   */
  claim([x, y], width, angle) {
    /** @type {XY[]} */
    const covered = [];
    for (let along = -width / 2; along <= width / 2 + 3; along += 6) {
      covered.push([x + along * Math.cos(angle), y + along * Math.sin(angle)]);
    }
    if (covered.some((pixel) => this.#taken.has(Room.#cell(...pixel)))) return false;
    for (const pixel of covered) this.take(pixel, CELL);
    return true;
  }
}

/**
 * Points at even distances along the visible parts of a line, each with its direction.
 * @param {XY[]} line
 * @param {number} spacing
 * @param {View} view
 */
export function* along(line, spacing, view) {
  let next = spacing / 2;
  for (let at = 1; at < line.length; at++) {
    const [[x, y], length] = [line[at - 1], distance(line[at - 1], line[at])];
    const [right, down] = [(line[at][0] - x) / length, (line[at][1] - y) / length];
    while (next < length) {
      /** @type {XY} */
      const pixel = [x + right * next, y + down * next];
      if (view.holds(pixel, 0)) yield { pixel, angle: Math.atan2(down, right) };
      // Zoomed in, a straight leg can be millions of pixels long: skip what cannot be in view.
      const away = distance(pixel, [0, 0]) - view.width - view.height;
      next += spacing * Math.max(1, Math.floor(away / spacing));
    }
    next -= length;
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {XY[]} line
 * @param {string} style
 * @param {number} width
 * @param {number[]} dashes
 */
export function stroke(context, line, style, width, dashes = []) {
  context.beginPath();
  for (const pixel of line) context.lineTo(...pixel);
  [context.strokeStyle, context.lineWidth] = [style, width];
  context.setLineDash(dashes);
  context.stroke();
  context.setLineDash([]);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {XY[]} line
 * @param {View} view
 */
export function drawRoute(context, line, view) {
  stroke(context, line, "#fff", 10);
  stroke(context, line, colour("route"), 6.5);
  for (const { pixel, angle } of along(line, 64, view)) {
    context.save();
    context.translate(...pixel);
    context.rotate(angle);
    stroke(
      context,
      [
        [-1, -2],
        [1, 0],
        [-1, 2],
      ],
      "#fff",
      1.4,
    );
    context.restore();
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {XY} pixel
 * @param {number} radius
 * @param {string} fill
 * @param {string} edge
 */
export function dot(context, pixel, radius, fill, edge) {
  context.beginPath();
  context.arc(...pixel, radius, 0, 2 * Math.PI);
  [context.fillStyle, context.strokeStyle, context.lineWidth] = [fill, edge, 1.5];
  context.fill();
  context.stroke();
}

/**
 * Where each marker goes: on its pixel, or on the nearest free spot of a spiral around it.
 * @param {XY[]} pixels
 */
export function spread(pixels) {
  /** @type {XY[]} */
  const spots = [];
  for (const [x, y] of pixels) {
    /** @type {XY} */
    let spot = [x, y];
    for (let turn = 0; spots.some((other) => distance(other, spot) < MARKER_SPACING); turn++) {
      const radius = 24 + turn;
      spot = [x + radius * Math.cos(turn - 1), y + radius * Math.sin(turn - 1)];
    }
    spots.push(spot);
  }
  return spots;
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {View} view
 */
export function drawScale(context, view) {
  const most = 90 * view.resolution;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = [5 * power, 2 * power].find((length) => length <= most) ?? power;
  const [left, right, y] = [14, 14 + length / view.resolution, view.height - 12];
  stroke(
    context,
    [
      [left, y - 5],
      [left, y],
      [right, y],
      [right, y - 5],
    ],
    colour("ink"),
    1.5,
  );
  [context.font, context.fillStyle] = [`11px ${FONT}`, colour("ink")];
  context.fillText(units.length(length, view.planar), left + 5, y - 5);
}
