/** @file The ends, the stops and the place to park, as buttons over the map so that keys reach them. */

import { xy } from "./api.js";
import { button, colour, find, make } from "./dom.js";
import { WORTH_OF_TEXT, dot, drawName, stroke } from "./overlay.js";
import { clamp, distance } from "./view.js";
import { title } from "./words.js";

/**
 * @import { Answer, End, Stop, XY } from "./api.js"
 * @import { Handle } from "./gestures.js"
 * @import { Room } from "./overlay.js"
 * @import { View } from "./view.js"
 * @typedef {{element: HTMLElement, at: XY, name: string, dragged?: XY}} Marker
 */

/** More markers than this are smaller, and are named only where there is room. */
const MANY = 14;
/** The pixels between the middles of two: usually, and among many. */
const SPACINGS = [27, 20];
/** The spots that are tried for one. Among many, one that finds none near is a dot until there is room. */
const TRIES = [300, 7];
/** The pixels at the map's foot that its credit covers. */
const FOOT = 18;

export class Markers {
  /** @type {Map<EventTarget | null, Handle>} */
  handles = new Map();
  #layer = find("#markers", HTMLElement);
  /** @type {Marker[]} The start and the end. */
  #ends;
  /** @type {Marker[]} */
  #others = [];
  #view;
  #on;

  /**
   * @param {View} view
   * @param {object} on
   * @param {() => void} on.shifted
   * @param {(end: "from" | "to", point: XY) => void} on.dropped
   * @param {(place: End | Stop) => void} on.picked
   */
  constructor(view, on) {
    this.#view = view;
    this.#on = on;
    this.#ends = [this.#end("from", "A", "start"), this.#end("to", "B", "end")];
  }

  /** The start first, and then the end unless that is open. */
  get all() {
    return [...this.#ends, ...this.#others].filter(({ element }) => !element.hidden);
  }

  /** @param {Answer} [answer] Without one, only the ends stay. */
  show(answer) {
    for (const { element } of this.#others) element.remove();
    const stops = (answer?.stops ?? []).map((stop, at) =>
      this.#other(stop, String(at + 1), "", stop.label ?? title(stop, "")),
    );
    const parking =
      answer?.parking && this.#other(answer.parking, "P", "park", title(answer.parking, ""));
    this.#others = parking ? [parking, ...stops] : stops;
    this.#layer.classList.toggle("many", this.#others.length + 2 > MANY);
    for (const end of this.#ends) end.name = "";
    if (!answer) return;
    const isRound = distance(xy(answer.from), xy(answer.to)) === 0;
    [answer.from, answer.to].forEach((end, at) => {
      Object.assign(this.#ends[at], {
        at: xy(end),
        name: at === 1 && isRound ? "" : title(end, ""),
      });
      this.#ends[at].element.hidden = at === 1 && answer.open_end === true;
    });
  }

  /**
   * Places the buttons, clear of each other and of `obstacles`, and draws what ties and names them.
   * @param {CanvasRenderingContext2D} context
   * @param {Room} room
   * @param {XY[]} obstacles
   */
  draw(context, room, obstacles) {
    const [view, markers, ink] = [this.#view, this.all, colour("ink")];
    const isMany = markers.length > MANY;
    const pixels = markers.map(({ at, dragged }) => view.pixel(dragged ?? at));
    const free = spread(pixels, obstacles, Number(isMany), view);
    const spots = pixels.map((pixel, at) => free[at] ?? pixel);
    for (const spot of spots) room.take(spot, isMany ? 11 : 8, WORTH_OF_TEXT);
    // From afar they stand in one heap, and the town's name says more than theirs.
    const isHeap =
      pixels.every((pixel) => distance(pixel, pixels[0]) < 2 * SPACINGS[0]) && view.resolution > 5;
    markers.forEach(({ element, name, dragged }, index) => {
      stroke(context, [pixels[index], spots[index]], ink, 1.5);
      dot(context, pixels[index], 3, ink, "#fff");
      element.style.translate = `${spots[index][0]}px ${spots[index][1]}px`;
      element.classList.toggle("crowded", !free[index]);
      if (name && free[index] && !dragged && !isHeap)
        drawName(context, name, spots[index], view, room, isMany);
    });
    for (const spot of spots) room.take(spot, 14);
  }

  /**
   * @param {End | Stop} place
   * @param {string} sign
   * @param {string} kind
   * @param {string} name
   * @returns {Marker}
   */
  #other(place, sign, kind, name) {
    const label = `${sign}: ${name || ("query" in place ? place.query : "the place to park")}`;
    const element = button(
      { class: `badge ${kind}`, "aria-label": label },
      () => this.#on.picked(place),
      sign,
    );
    this.#layer.append(element);
    return { element, at: xy(place), name };
  }

  /**
   * @param {"from" | "to"} end
   * @param {string} sign
   * @param {string} role
   */
  #end(end, sign, role) {
    const label = `${sign}, the ${role}: drag it, or move it with the arrow keys`;
    const element = make(
      "button",
      { class: `badge ${end}`, title: label, "aria-label": label, hidden: "" },
      sign,
    );
    /** @type {Marker} */
    const marker = { element, at: [0, 0], name: "" };
    /** @param {XY | undefined} point */
    const drag = (point) => {
      marker.dragged = point;
      this.#on.shifted();
    };
    this.handles.set(element, {
      shifted: ([right, down]) => {
        const [x, y] = this.#view.pixel(marker.dragged ?? marker.at);
        drag(this.#view.point([x + right, y + down]));
      },
      dropped: () => {
        Object.assign(marker, { at: marker.dragged ?? marker.at, name: "", dragged: undefined });
        this.#on.dropped(end, marker.at);
      },
      released: () => drag(undefined),
    });
    this.#layer.append(element);
    return marker;
  }
}

/**
 * Where each marker goes: on its pixel, or on the nearest free spot of a spiral around it. One whose
 * place is in view is in view whole.
 * @param {XY[]} pixels
 * @param {XY[]} obstacles
 * @param {number} density 1 among many, and else 0.
 * @param {View} view
 */
function spread(pixels, obstacles, density, view) {
  const [spacing, tries] = [SPACINGS[density], TRIES[density]];
  /** @type {(XY | undefined)[]} */
  const spots = [];
  const inset = spacing / 2 + 2;
  for (const [x, y] of pixels) {
    /** @type {(turn: number) => XY} */
    const tried = (turn) => {
      const radius = turn === 0 ? 0 : spacing - 4 + turn / 2;
      const [left, top] = [x + radius * Math.cos(turn - 2), y + radius * Math.sin(turn - 2)];
      if (!view.holds([x, y], 0)) return [left, top];
      return [
        clamp(left, inset, view.width - inset),
        clamp(top, inset, view.height - inset - FOOT),
      ];
    };
    /** @param {XY} spot */
    const isFree = (spot) =>
      obstacles.every((other) => distance(other, spot) >= SPACINGS[0]) &&
      spots.every((other) => !other || distance(other, spot) >= spacing);
    let turn = 0;
    while (turn < tries && !isFree(tried(turn))) turn++;
    spots.push(turn < tries ? tried(turn) : undefined);
  }
  return spots;
}
