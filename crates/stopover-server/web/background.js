/** @file The data's ground, streets and names, for the area around the view. */

import { get } from "./api.js";
import { make } from "./dom.js";
import { Names } from "./names.js";
import { paint } from "./paint.js";
import { View, clamp } from "./view.js";

/**
 * @import { XY } from "./api.js"
 * @typedef {object} Contents A path is a first cell's x and y, and then each step to the next.
 * @property {number} steps To a pixel.
 * @property {boolean} partial
 * @property {[string, number[][]][]} ground
 * @property {[string, string | null, number[], number][]} streets The last is 1 for a tunnel.
 * @property {string | null} near
 * @property {[XY, string, number][]} towns
 * @property {[XY, string | null, string | null, string][]} places
 */

/** The share of the view that is fetched beyond each of its edges. */
const OVERHANG = 0.35;
/** The most pixels to a side that the service takes, and the most that phones give a canvas. */
const [MAX_SIDE, MAX_PIXELS] = [8192, 16e6];

/** It is painted once, as a picture that a pan or a zoom only moves. */
export class Background {
  #picture = make("canvas");
  #sheet;

  /**
   * @param {View} view
   * @param {AbortSignal} signal
   */
  static async fetch(view, signal) {
    /** @param {number} side */
    const grown = (side) => side + 2 * Math.round(OVERHANG * side);
    const sheet = Object.assign(new View(view.planar), view);
    sheet.width = Math.min(
      grown(view.width),
      view.planar ? Infinity : Math.floor(719 * view.scale),
    );
    sheet.height = grown(view.height);
    const [[west, north], [east, south]] = [
      sheet.unproject([0, 0]),
      sheet.unproject([sheet.width, sheet.height]),
    ];
    const [width, height] = [sheet.width, sheet.height].map((side) => clamp(side, 1, MAX_SIDE));
    /** @type {Contents} */
    const contents = await get("page/map", { west, south, east, north, width, height }, signal);
    const [across, up] = [width * contents.steps, height * contents.steps];
    return new Background(sheet, contents, ([x, y]) => [
      west + (x / across) * (east - west),
      south + (y / up) * (north - south),
    ]);
  }

  /**
   * @param {View} sheet The view that the picture shows.
   * @param {Contents} contents
   * @param {(cell: XY) => XY} point
   */
  constructor(sheet, { ground, streets, towns, places, partial, near }, point) {
    this.#sheet = sheet;
    this.partial = partial;
    this.near = near;
    /** @param {number[]} path */
    const pixels = (path) => {
      /** @type {XY[]} */
      const line = [];
      for (let [at, x, y] = [0, 0, 0]; at < path.length; at += 2) {
        [x, y] = [x + path[at], y + path[at + 1]];
        line.push(sheet.pixel(point([x, y]), false));
      }
      return line;
    };
    /** @type {Map<string, XY[][]>[]} By their classes. */
    const [open, tunnels] = [new Map(), new Map()];
    this.names = new Names(sheet, streets.length === 0 && !partial);
    for (const [kind, name, path, isTunnel] of streets) {
      const [line, classes] = [pixels(path), isTunnel ? tunnels : open];
      (classes.get(kind) ?? classes.set(kind, []).get(kind))?.push(line);
      if (name) this.names.addStreet(name, line);
    }
    for (const [cell, name, rank] of towns) this.names.towns.push({ at: point(cell), name, rank });
    for (const [cell, name, kind, id] of places)
      this.names.places.push({ at: point(cell), name, kind, id });

    const density = Math.min(devicePixelRatio, Math.sqrt(MAX_PIXELS / sheet.width / sheet.height));
    [this.#picture.width, this.#picture.height] = [sheet.width, sheet.height].map((side) =>
      Math.max(1, Math.round(side * density)),
    );
    const context = /** @type {CanvasRenderingContext2D} */ (this.#picture.getContext("2d"));
    context.scale(density, density);
    paint(
      context,
      ground.map(([name, paths]) => [name, paths.map(pixels)]),
      { open, tunnels },
      sheet,
    );
  }

  /**
   * Whether this holds all of a view, at its scale.
   * @param {View} view
   */
  serves(view) {
    const { zoom, left, top } = view.placement(this.#sheet);
    const { width, height } = this.#sheet;
    return (
      Math.abs(zoom - 1) < 1e-6 &&
      left <= 0 &&
      top <= 0 &&
      left + width >= view.width &&
      top + height >= view.height
    );
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {View} view
   */
  draw(context, view) {
    const { zoom, left, top } = view.placement(this.#sheet);
    // On whole pixels of the screen, it stays sharp.
    const [x, y] = [left, top].map(
      (side) => Math.round(side * devicePixelRatio) / devicePixelRatio,
    );
    context.drawImage(this.#picture, x, y, zoom * this.#sheet.width, zoom * this.#sheet.height);
  }
}
