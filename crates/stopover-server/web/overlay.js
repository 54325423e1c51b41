/** @file What is drawn over the streets: lines, dots, the names of stops and the scale. */

import { FONT, colour } from "./dom.js";
import * as units from "./units.js";
import { clamp, distance } from "./view.js";

/**
 * @import { XY } from "./api.js"
 * @import { View } from "./view.js"
 */

const CELL = 12;
const MAX_LETTERS = 24;
/** Covering a name or a marker is so many times worse than covering the route. */
export const WORTH_OF_TEXT = 20;

/** Which parts of the map are taken, so that names keep clear of the route and of each other. */
export class Room {
  /** @type {Map<number, number>} How bad it would be to cover each cell. */
  #taken = new Map();

  /** @type {(x: number, y: number) => number} */
  static #cell = (x, y) => Math.floor(x / CELL) * 4096 + Math.floor(y / CELL);

  /** @type {(middle: XY, width: number, angle: number) => XY[]} */
  static #text = ([x, y], width, angle) =>
    Array.from({ length: Math.floor(width / 6) + 1 }, (_, at) => [
      x + (6 * at - width / 2) * Math.cos(angle),
      y + (6 * at - width / 2) * Math.sin(angle),
    ]);

  /**
   * @param {XY} pixel
   * @param {number} radius
   * @param {number} worth
   */
  take([x, y], radius, worth = 1) {
    for (const right of [-radius, 0, radius]) {
      for (const down of [-radius, 0, radius]) {
        const cell = Room.#cell(x + right, y + down);
        this.#taken.set(cell, Math.max(worth, this.#taken.get(cell) ?? 0));
      }
    }
  }

  /**
   * The worth of what a line of text would cover.
   * @param {XY} middle
   * @param {number} width
   * @param {number} angle
   */
  covered(middle, width, angle) {
    return Room.#text(middle, width, angle).reduce(
      (sum, pixel) => sum + (this.#taken.get(Room.#cell(...pixel)) ?? 0),
      0,
    );
  }

  /**
   * Takes the room for a line of text.
   * @param {XY} middle
   * @param {number} width
   * @param {number} angle
   */
  reserve(middle, width, angle = 0) {
    for (const pixel of Room.#text(middle, width, angle)) this.take(pixel, CELL - 1, WORTH_OF_TEXT);
  }

  /**
   * Takes the room for a line of text, if it is free.
   * @param {XY} middle
   * @param {number} width
   * @param {number} angle
   */
  claim(middle, width, angle) {
    const isFree = this.covered(middle, width, angle) === 0;
    if (isFree) this.reserve(middle, width, angle);
    return isFree;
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
 * Text with a halo, in the context's colours.
 * @type {(context: CanvasRenderingContext2D, text: string, x: number, y: number) => void}
 */
export function write(context, text, x, y) {
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}

/**
 * Writes a marker's name on the side of it where least is covered.
 * @param {CanvasRenderingContext2D} context
 * @param {string} name
 * @param {XY} marker
 * @param {View} view
 * @param {Room} room
 * @param {boolean} isShy Whether to leave it out rather than cover anything.
 */
export function drawName(context, name, [x, y], view, room, isShy) {
  const letters = [...name];
  const text =
    letters.length > MAX_LETTERS ? `${letters.slice(0, MAX_LETTERS - 1).join("")}…` : name;
  context.save();
  [context.font, context.textAlign, context.textBaseline] = [
    `600 12.5px ${FONT}`,
    "center",
    "middle",
  ];
  [context.fillStyle, context.strokeStyle, context.lineWidth] = [colour("ink"), "#fff", 3.5];
  const { width } = context.measureText(text);
  const [beside, over] = [width / 2 + 19, clamp(x, width / 2 + 4, view.width - width / 2 - 4)];
  /** @type {XY[]} */
  const sides = [
    [x + beside, y],
    [x - beside, y],
    [over, y - 25],
    [over, y + 25],
    [x + beside - 8, y - 20],
    [x - beside + 8, y - 20],
    [x + beside - 8, y + 20],
    [x - beside + 8, y + 20],
  ];
  /** @param {XY} side */
  const price = ([left, top]) =>
    view.holds([left - width / 2, top], 3) && view.holds([left + width / 2, top], 3)
      ? room.covered([left, top], width, 0)
      : 1e6;
  const [best] = sides.sort((a, b) => price(a) - price(b));
  if (view.holds([x, y], 0) && !(isShy && price(best) > 0)) {
    write(context, text, ...best);
    room.reserve(best, width);
  }
  context.restore();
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
