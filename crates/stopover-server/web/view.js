/** @file What part of the world the map shows: in Mercator on the Earth, and as it is on a plane. */

/** @import { XY } from "./api.js" */

const RADIANS = Math.PI / 180;
const METRES_PER_DEGREE = 111_195;
const MAX_LATITUDE = 89;

/** Bounds on the pixels to a degree of longitude. */
const EARTH_SCALES = [1, 1e6];
const MARGIN = 70;
/** Zoomed out all the way, the data still spans this share of the map. */
const LEAST_SHARE = 0.3;

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @type {(a: XY, b: XY) => number} */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @param {number} degrees */
const wrap = (degrees) => degrees - 360 * Math.round(degrees / 360);

export class View {
  /** @type {XY} The middle of the map, projected. */
  centre = [0, 0];
  /** Pixels to a projected unit. */
  scale = 1;
  width = 1;
  height = 1;
  /** @type {XY[] | undefined} The projected corners of all that there is to see. */
  #range;

  /** @param {boolean} planar */
  constructor(planar) {
    this.planar = planar;
  }

  /**
   * @param {XY} point
   * @returns {XY}
   */
  project([x, y]) {
    if (this.planar) return [x, y];
    return [x, Math.asinh(Math.tan(clamp(y, -MAX_LATITUDE, MAX_LATITUDE) * RADIANS)) / RADIANS];
  }

  /**
   * The point under a pixel. Its longitude may lie beyond the antimeridian.
   * @param {XY} pixel
   * @returns {XY}
   */
  unproject([left, top]) {
    const x = this.centre[0] + (left - this.width / 2) / this.scale;
    const y = this.centre[1] - (top - this.height / 2) / this.scale;
    return [x, this.planar ? y : Math.atan(Math.sinh(y * RADIANS)) / RADIANS];
  }

  /**
   * The point under a pixel, as the service takes it.
   * @param {XY} pixel
   * @returns {XY}
   */
  point(pixel) {
    const [x, y] = this.unproject(pixel);
    return [this.#nearest(x), y];
  }

  /**
   * The pixel of a point, on the turn of the Earth that is nearest to the middle.
   * @param {XY} point
   * @param {boolean} turns False keeps the point on its own turn.
   * @returns {XY}
   */
  pixel(point, turns = true) {
    const [x, y] = this.project(point);
    const [east, north] = [x - this.centre[0], y - this.centre[1]];
    return [
      this.width / 2 + (turns ? this.#nearest(east) : east) * this.scale,
      this.height / 2 - north * this.scale,
    ];
  }

  /**
   * Where the pixels of another view lie in this one.
   * @param {View} other
   */
  placement(other) {
    const [zoom, [x, y]] = [
      this.scale / other.scale,
      this.pixel(other.unproject([other.width / 2, other.height / 2])),
    ];
    return { zoom, left: x - (zoom * other.width) / 2, top: y - (zoom * other.height) / 2 };
  }

  /** Metres or planar units to a pixel, in the middle of the map. */
  get resolution() {
    return (this.planar ? 1 : METRES_PER_DEGREE / Math.cosh(this.centre[1] * RADIANS)) / this.scale;
  }

  /**
   * @param {XY} pixel
   * @param {number} inset
   */
  holds([x, y], inset) {
    return x >= inset && y >= inset && x <= this.width - inset && y <= this.height - inset;
  }

  /** @param {XY} pixels How far the map's content moves. */
  pan([right, down]) {
    const [x, y] = [this.centre[0] - right / this.scale, this.centre[1] + down / this.scale];
    this.centre = [this.#nearest(x), this.planar ? y : clamp(y, -270, 270)];
  }

  /**
   * @param {number} factor
   * @param {XY} fixed The pixel that stays where it is.
   */
  zoom(factor, [x, y] = [this.width / 2, this.height / 2]) {
    const [low, high] = this.planar ? [1e-14, 1e14] : EARTH_SCALES;
    const all =
      this.#range &&
      Math.max(
        this.#needed(this.#range, (side) => LEAST_SHARE * side),
        this.planar ? 0 : 2e-5,
      );
    this.pan([this.width / 2 - x, this.height / 2 - y]);
    this.scale = clamp(this.scale * factor, Math.max(low, all ? 1 / all : 0), high);
    this.pan([x - this.width / 2, y - this.height / 2]);
  }

  /** @param {XY[]} points All that there is to see. With none, the map may go anywhere. */
  roam(points) {
    this.#range =
      points.length > 0 ? around(points.map((point) => this.project(point))) : undefined;
  }

  /** Brings the middle back to where there is something to see. */
  confine() {
    if (!this.#range) return;
    const [[[west, south], [east, north]], [x, y]] = [this.#range, this.centre];
    const isGlobal = !this.planar && east - west > 180;
    this.centre = [isGlobal ? x : clamp(x, west, east), clamp(y, south, north)];
  }

  /** @param {XY[]} points One or more. */
  fit(points) {
    const [first] = points[0];
    const projected = points.map((point) => this.project(point));
    const box = around(projected.map(([x, y]) => [first + this.#nearest(x - first), y]));
    const needed = this.#needed(box, (side) => Math.max(side - 2 * MARGIN, 0.72 * side));
    this.centre = [(box[0][0] + box[1][0]) / 2, (box[0][1] + box[1][1]) / 2];
    this.scale = 1 / (this.planar ? needed || 0.01 : Math.max(needed, 6e-6));
    this.zoom(1);
  }

  /**
   * The projected units to a pixel at which a box fills some room.
   * @param {XY[]} box
   * @param {(side: number) => number} room
   */
  #needed([[west, south], [east, north]], room) {
    return Math.max((east - west) / room(this.width), (north - south) / room(this.height));
  }

  /** @param {number} x */
  #nearest(x) {
    return this.planar ? x : wrap(x);
  }
}

/**
 * The lowest and the highest corner of the box around some points.
 * @param {XY[]} points
 * @returns {XY[]}
 */
function around(points) {
  return [Math.min, Math.max].map((pick) =>
    points.reduce((a, b) => [pick(a[0], b[0]), pick(a[1], b[1])]),
  );
}
