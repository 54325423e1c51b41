/** @file The data's streets, street names and places, for the area around the view. */

import { get } from "./api.js";
import { FONT } from "./dom.js";
import { View, clamp, distance } from "./view.js";

/**
 * @import { XY } from "./api.js"
 * @typedef {{at: XY, name: string | null, kind: string | null}} Landmark
 * @typedef {{name: string, from: XY, to: XY, length: number}} Run A nearly straight stretch of street.
 * @typedef {object} Contents
 * @property {number} grid
 * @property {boolean} partial
 * @property {[string, string | null, XY[]][]} streets
 * @property {[XY, string | null, string | null][]} places
 */

/** From the bottom up. `coarsest` is the most metres to a pixel at which a class is drawn. */
const STYLES = [
  { name: "path", fill: "#dcd7cb", width: 1, coarsest: 10 },
  { name: "service", fill: "#fbfaf7", width: 2.5, coarsest: 14 },
  { name: "ferry", fill: "#a9cbe3", width: 1.5 },
  { name: "local", fill: "#fff", edge: "#dbd6cb", width: 6 },
  { name: "secondary", fill: "#fff", edge: "#d5d0c4", width: 8 },
  { name: "primary", fill: "#fdf0cf", edge: "#e3d2a6", width: 8.5 },
  { name: "motorway", fill: "#fbdca8", edge: "#e2bd7f", width: 9 },
];

/** The share of the view that is fetched beyond each of its edges. */
const OVERHANG = 0.35;
const MAX_RUNS = 1500;
const PIXELS_PER_PLACE_NAME = 22_000;

/** Lines are kept in the pixels of the view that they were fetched for, and moved as a whole. */
export class Background {
  /** @type {Map<string, Path2D>} */
  #paths = new Map();
  /** @type {Run[]} */
  #runs = [];
  /** @type {Landmark[]} */
  #places = [];
  /** @type {Landmark[]} Those that are drawn. */
  shown = [];
  #origin;

  /**
   * @param {View} view
   * @param {AbortSignal} signal
   */
  static async fetch(view, signal) {
    const origin = Object.assign(new View(view.planar), view);
    const [west, north] = origin.unproject([-OVERHANG * view.width, -OVERHANG * view.height]);
    const [east, south] = origin.unproject([
      (1 + OVERHANG) * view.width,
      (1 + OVERHANG) * view.height,
    ]);
    /** @type {Contents} */
    const contents = await get("page/map", { west, south, east, north }, signal);
    const { grid } = contents;
    return new Background(origin, contents, ([x, y]) => [
      west + (x / grid) * (east - west),
      south + (y / grid) * (north - south),
    ]);
  }

  /**
   * @param {View} origin
   * @param {Contents} contents
   * @param {(cell: XY) => XY} point
   */
  constructor(origin, { streets, places, partial }, point) {
    this.#origin = origin;
    this.partial = partial;
    for (const [kind, name, cells] of streets) {
      const line = cells.map((cell) => origin.pixel(point(cell)));
      const path = this.#paths.get(kind) ?? new Path2D();
      line.forEach(([x, y], at) => (at === 0 ? path.moveTo(x, y) : path.lineTo(x, y)));
      this.#paths.set(kind, path);
      if (name && kind !== "path") this.#runs.push(...straight(name, line));
    }
    this.#runs = this.#runs.sort((a, b) => b.length - a.length).slice(0, MAX_RUNS);
    this.#places = places.map(([cell, name, kind]) => ({ at: point(cell), name, kind }));
  }

  /**
   * Where the kept pixels lie in a view.
   * @param {View} view
   */
  #placement(view) {
    const { width, height, scale } = this.#origin;
    const [zoom, [x, y]] = [
      view.scale / scale,
      view.pixel(this.#origin.unproject([width / 2, height / 2])),
    ];
    return { zoom, left: x - (zoom * width) / 2, top: y - (zoom * height) / 2 };
  }

  /**
   * Whether this holds all of a view, in enough detail.
   * @param {View} view
   */
  serves(view) {
    const { zoom, left, top } = this.#placement(view);
    /** @type {(start: number, side: number, needed: number) => boolean} */
    const spans = (start, side, needed) =>
      start <= OVERHANG * side * zoom && start + (1 + OVERHANG) * side * zoom >= needed;
    return (
      zoom < 1.4 &&
      spans(left, this.#origin.width, view.width) &&
      spans(top, this.#origin.height, view.height)
    );
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {View} view
   */
  drawStreets(context, view) {
    const { zoom, left, top } = this.#placement(view);
    const weight = view.planar ? 0.6 : clamp((1.5 / view.resolution) ** 0.6, 0.22, 2.5);
    const styles = STYLES.filter(
      ({ coarsest = Infinity }) => view.planar || view.resolution <= coarsest,
    );
    /** @type {(name: string, colour: string, width: number) => void} */
    const stroke = (name, colour, width) => {
      [context.strokeStyle, context.lineWidth] = [colour, Math.max(width, 0.8) / zoom];
      context.stroke(this.#paths.get(name) ?? new Path2D());
    };
    context.save();
    context.transform(zoom, 0, 0, zoom, left, top);
    for (const { name, fill, edge, width } of styles)
      stroke(name, edge ?? fill, width * weight + (edge ? 1.5 : 0));
    for (const { name, fill, edge, width } of styles) if (edge) stroke(name, fill, width * weight);
    context.restore();
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {View} view
   * @param {import("./overlay.js").Room} room
   */
  drawNames(context, view, room) {
    const { zoom, left, top } = this.#placement(view);
    /** @type {(text: string, x: number, y: number) => void} */
    const write = (text, x, y) => {
      context.strokeText(text, x, y);
      context.fillText(text, x, y);
    };
    context.save();
    [context.textBaseline, context.textAlign, context.font] = [
      "middle",
      "center",
      `10.5px ${FONT}`,
    ];
    [context.fillStyle, context.strokeStyle, context.lineWidth] = ["#6b665a", "#ffffffd9", 2.5];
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
      write(name, 0, 0);
      context.restore();
    }

    [context.textAlign, context.fillStyle, context.strokeStyle] = ["left", "#646c7d", "#efece4"];
    this.shown = [];
    let names = (view.width * view.height) / PIXELS_PER_PLACE_NAME;
    for (const place of this.#places) {
      const [x, y] = view.pixel(place.at);
      if (!view.holds([x, y], 4)) continue;
      const name = names > 0 && place.name && place.name.length < 28 ? place.name : "";
      const width = name ? context.measureText(name).width + 8 : 0;
      const isNamed =
        name && view.holds([x + width, y], 8) && room.claim([x + width / 2, y], width, 0);
      if (isNamed) {
        write(name, x + 6, y);
        names--;
      } else if (this.#paths.size > 0) {
        // Without streets, the dots are all that gives the map a shape.
        continue;
      }
      context.globalAlpha = isNamed ? 1 : 0.35;
      context.beginPath();
      context.arc(x, y, 2, 0, 2 * Math.PI);
      context.fill();
      context.globalAlpha = 1;
      this.shown.push(place);
    }
    context.restore();
  }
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
