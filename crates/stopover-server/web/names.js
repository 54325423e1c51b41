/** @file The names on the map: towns first, then streets, then places. */

import { FONT } from "./dom.js";
import { write } from "./overlay.js";
import { distance } from "./view.js";

/**
 * @import { XY } from "./api.js"
 * @import { Room } from "./overlay.js"
 * @import { View } from "./view.js"
 * @typedef {{at: XY, name: string | null, kind: string | null, id: string}} Landmark
 * @typedef {{name: string, from: XY, to: XY, length: number}} Run A nearly straight stretch of street.
 */

const MAX_RUNS = 800;
const PIXELS_PER_PLACE_NAME = 30_000;
/** By rank: a city, a town, a village, and all lesser ones. */
const TOWN_FONTS = ["700 16px", "700 14.5px", "600 13px", "600 12px"];

export class Names {
  /** @type {{at: XY, name: string, rank: number}[]} The greatest first. */
  towns = [];
  /** @type {Landmark[]} The best described first. */
  places = [];
  /** @type {Landmark[]} The places that are drawn. */
  shown = [];
  /** @type {Run[]} */
  #runs = [];
  #isSorted = false;
  #sheet;
  #isBare;

  /**
   * @param {View} sheet The view in whose pixels the streets are given.
   * @param {boolean} isBare Without streets, dots for places are all that gives the map a shape.
   */
  constructor(sheet, isBare) {
    this.#sheet = sheet;
    this.#isBare = isBare;
  }

  /**
   * @param {string} name
   * @param {XY[]} line
   */
  addStreet(name, line) {
    this.#runs.push(...straight(name, line));
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {View} view
   * @param {Room} room
   * @returns {boolean} Whether any town got its name.
   */
  draw(context, view, room) {
    context.save();
    [context.textBaseline, context.textAlign] = ["middle", "center"];
    [context.strokeStyle, context.lineWidth] = ["#ffffffd9", 3];
    const hasTown = this.#drawTowns(context, view, room);
    this.#drawStreets(context, view, room);
    this.#drawPlaces(context, view, room);
    context.restore();
    return hasTown;
  }

  /** @type {Names["draw"]} */
  #drawTowns = (context, view, room) => {
    let hasTown = false;
    context.fillStyle = "#4a4f58";
    for (const { at, name, rank } of this.towns) {
      const [x, y] = view.pixel(at);
      if (!view.holds([x, y], 0)) continue;
      context.font = `${TOWN_FONTS[Math.min(rank, 3)]} ${FONT}`;
      const { width } = context.measureText(name);
      const middle = Math.min(Math.max(x, width / 2 + 4), view.width - width / 2 - 4);
      // A lesser one that stood far from its place would mislead.
      const shifts = [0, -20, 20, -40, 40, -60, 60, -80, 80].slice(
        0,
        hasTown ? (rank < 3 ? 5 : 3) : undefined,
      );
      const row = shifts
        .map((shift) => y + shift)
        .find((row) => view.holds([middle, row], 10) && room.claim([middle, row], width, 0));
      if (row !== undefined) write(context, name, middle, row);
      hasTown ||= row !== undefined;
    }
    return hasTown;
  };

  /** @type {(...on: Parameters<Names["draw"]>) => void} */
  #drawStreets = (context, view, room) => {
    if (!this.#isSorted)
      this.#runs = this.#runs.sort((a, b) => b.length - a.length).slice(0, MAX_RUNS);
    this.#isSorted = true;
    const { zoom, left, top } = view.placement(this.#sheet);
    [context.font, context.fillStyle] = [`10.5px ${FONT}`, "#6b665a"];
    const named = new Set();
    for (const { name, from, to, length } of this.#runs) {
      /** @type {XY} */
      const middle = [left + (zoom * (from[0] + to[0])) / 2, top + (zoom * (from[1] + to[1])) / 2];
      if (named.has(name) || !view.holds(middle, 30)) continue;
      const { width } = context.measureText(name);
      const angle = Math.atan((to[1] - from[1]) / (to[0] - from[0]));
      if (width > 2 * length * zoom || !room.claim(middle, width, angle)) continue;
      named.add(name);
      context.save();
      context.translate(...middle);
      context.rotate(angle);
      write(context, name, 0, 0);
      context.restore();
    }
  };

  /** @type {(...on: Parameters<Names["draw"]>) => void} */
  #drawPlaces = (context, view, room) => {
    [context.textAlign, context.fillStyle, context.strokeStyle] = ["left", "#646c7d", "#f2efe8b3"];
    this.shown = [];
    // Close up, there is room for every shop.
    let names =
      ((view.width * view.height) / PIXELS_PER_PLACE_NAME) * (view.resolution < 0.6 ? 5 : 1);
    for (const place of this.places) {
      const [x, y] = view.pixel(place.at);
      if (!view.holds([x, y], 4)) continue;
      const name = names > 0 && place.name && place.name.length < 28 ? place.name : "";
      const width = name ? context.measureText(name).width + 8 : 0;
      const isNamed =
        name && view.holds([x + width, y], 8) && room.claim([x + width / 2, y], width, 0);
      if (isNamed) {
        write(context, name, x + 6, y);
        names--;
      } else if (!this.#isBare) {
        continue;
      }
      context.globalAlpha = isNamed ? 1 : 0.35;
      context.beginPath();
      context.arc(x, y, 2, 0, 2 * Math.PI);
      context.fill();
      context.globalAlpha = 1;
      this.shown.push(place);
    }
  };
}

/**
 * The stretches of a line that are straight and long enough to bear its name.
 * @param {string} name
 * @param {XY[]} line
 * @returns {Run[]}
 */
function straight(name, line) {
  const corners = [line[0]];
  let walked = 0;
  for (let at = 1; at < line.length; at++) {
    const step = distance(line[at - 1], line[at]);
    walked += step;
    if (walked > 1.01 * distance(corners[corners.length - 1], line[at])) {
      corners.push(line[at - 1]);
      walked = step;
    }
  }
  corners.push(line[line.length - 1]);
  const runs = corners
    .slice(1)
    .map((to, at) => ({ name, from: corners[at], to, length: distance(corners[at], to) }));
  return runs.filter((run) => run.length > 20);
}
