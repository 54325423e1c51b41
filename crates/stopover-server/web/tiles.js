/** @file Raster tiles of the operator's choice, in Web Mercator. */

import { clamp } from "./view.js";

/** @import { View } from "./view.js" */

const SIDE = 256;
const MAX_ZOOM = 19;
const MAX_KEPT = 400;
/** A tile that is missing is stood in for by one of so many levels above it. */
const FALLBACKS = 4;
/** Milliseconds that the map must rest before tiles are asked for. */
const REST = 80;

export class Tiles {
  /** @type {Map<string, HTMLImageElement>} The oldest first. */
  #images = new Map();
  #timer = 0;
  #template;
  #loaded;

  /**
   * @param {string} template
   * @param {() => void} loaded
   */
  constructor(template, loaded) {
    this.#template = template;
    this.#loaded = loaded;
  }

  /**
   * Draws the tiles that are there, asks for the others, and tells whether any was drawn.
   * @param {CanvasRenderingContext2D} context
   * @param {View} view
   */
  draw(context, view) {
    const world = 360 * view.scale;
    const z = clamp(Math.round(Math.log2(world / SIDE)), 0, MAX_ZOOM);
    const side = world / 2 ** z;
    const left = view.width / 2 - (view.centre[0] + 180) * view.scale;
    const top = view.height / 2 - (180 - view.centre[1]) * view.scale;
    /** @type {string[]} */
    const wanted = [];
    let isDrawn = false;
    for (let x = Math.floor(-left / side); left + x * side < view.width; x++) {
      for (
        let y = Math.max(0, Math.floor(-top / side));
        y < 2 ** z && top + y * side < view.height;
        y++
      ) {
        wanted.push(this.#address(z, x, y));
        const [west, east] = [x, x + 1].map((column) => Math.round(left + column * side));
        const [north, south] = [y, y + 1].map((row) => Math.round(top + row * side));
        for (let up = 0; up <= Math.min(z, FALLBACKS); up++) {
          const image = this.#images.get(this.#address(z - up, x >> up, y >> up));
          if (!image?.complete || image.naturalWidth === 0) continue;
          const [part, mask] = [image.naturalWidth / 2 ** up, 2 ** up - 1];
          context.drawImage(
            image,
            (x & mask) * part,
            (y & mask) * part,
            part,
            part,
            west,
            north,
            east - west,
            south - north,
          );
          isDrawn = true;
          break;
        }
      }
    }
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => wanted.forEach((address) => this.#load(address)), REST);
    return isDrawn;
  }

  /** @type {(z: number, x: number, y: number) => string} */
  #address = (z, x, y) => {
    /** @type {Record<string, number>} */
    const values = { z, x: x & (2 ** z - 1), y, "-y": 2 ** z - 1 - y };
    return this.#template.replace(/\{(z|x|-?y)\}/g, (_, name) => String(values[name]));
  };

  /** @param {string} src */
  #load(src) {
    const image =
      this.#images.get(src) ?? Object.assign(new Image(), { onload: this.#loaded, src });
    this.#images.delete(src);
    this.#images.set(src, image);
    const [oldest] = this.#images.keys();
    if (this.#images.size > MAX_KEPT) this.#images.delete(oldest);
  }
}
