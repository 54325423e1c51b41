/** @file The map: a canvas, with buttons over it for the markers so that keys reach them. */

import { Latest, pause, xy } from "./api.js";
import { Background } from "./background.js";
import { colour, find, freshContext, make } from "./dom.js";
import { draggable, steer } from "./gestures.js";
import { Room, along, dot, drawRoute, drawScale, spread, stroke } from "./overlay.js";
import * as units from "./units.js";
import { View, clamp, distance } from "./view.js";

/**
 * @import { Answer, Place, XY } from "./api.js"
 * @typedef {{element: HTMLElement, at: XY}} Marker
 * @typedef {{movedEnd: (end: "from" | "to", point: XY) => void, pickedStop: (index: number) => void}} Listener
 */

/** A click this many pixels from a place picks it. */
const REACH = 12;

export class TripMap {
  #canvas = find("#canvas", HTMLCanvasElement);
  #popup = find("#popup", HTMLElement);
  #fetching = new Latest();
  #view;
  #listener;
  #frame = 0;
  /** Whether the visitor has moved the map since it was last fitted to the route. */
  #isSteered = false;
  /** @type {Background | undefined} */
  #background;
  /** @type {Answer | undefined} */
  #answer;
  /** @type {Answer | undefined} */
  #rival;
  /** @type {Place[]} */
  #candidates = [];
  /** @type {Marker[]} The start and the end. */
  #ends;
  /** @type {Marker[]} */
  #stops = [];

  /**
   * @param {boolean} planar
   * @param {XY[]} points What to show until there is a route.
   * @param {Listener} listener
   */
  constructor(planar, points, listener) {
    const view = (this.#view = new View(planar));
    this.#listener = listener;
    this.#ends = [this.#end("from", "A", "Start"), this.#end("to", "B", "End")];
    const moved = () => {
      this.#isSteered = true;
      this.#moved();
    };
    steer(this.#canvas, view, { moved, picked: (pixel) => this.#pick(pixel) });
    for (const [id, factor] of Object.entries({ "#zoom-in": 2, "#zoom-out": 0.5 })) {
      find(id, HTMLElement).addEventListener("click", () => {
        view.zoom(factor);
        moved();
      });
    }
    find("#fit", HTMLElement).addEventListener("click", () => this.#fit());
    find("#trip", HTMLElement).addEventListener("focusin", () => (this.#popup.hidden = true));
    this.#popup.addEventListener(
      "keydown",
      (event) => event.key === "Escape" && this.#closePopup(),
    );

    const measure = () =>
      ([view.width, view.height] = [this.#canvas.clientWidth, this.#canvas.clientHeight]);
    measure();
    view.fit(points);
    new ResizeObserver(() => {
      measure();
      if (this.#isSteered) this.#moved();
      else this.#fit();
    }).observe(this.#canvas);
  }

  /**
   * Shows a route, and brings it into view if it is not, unless the visitor has set the view.
   * @param {Answer | undefined} answer Without one, only the ends stay.
   * @param {boolean} isElsewhere Whether the ends were typed anew, which overrides the visitor's view.
   */
  show(answer, isElsewhere = false) {
    [this.#answer, this.#rival] = [answer, undefined];
    this.#stops.forEach(({ element }) => element.remove());
    this.#stops = (answer?.stops ?? []).map((stop, index) => {
      const label = `${index + 1}: ${stop.name ?? stop.query}`;
      const element = make(
        "button",
        { class: "badge", title: label, "aria-label": label },
        String(index + 1),
      );
      element.addEventListener("click", () => this.#listener.pickedStop(index));
      find("#markers", HTMLElement).append(element);
      return { element, at: xy(stop) };
    });
    if (answer) {
      [this.#ends[0].at, this.#ends[1].at] = [xy(answer.from), xy(answer.to)];
      this.#ends.forEach(({ element }) => (element.hidden = false));
    }
    const isCut = this.#extent().some((point) => !this.#view.holds(this.#view.pixel(point), 14));
    if (isElsewhere || (isCut && !this.#isSteered)) this.#fit();
    this.#redraw();
  }

  /** @param {Answer} rival A heuristic's answer, to lay over the route. */
  showRival(rival) {
    this.#rival = rival;
    if (
      !this.#isSteered &&
      this.#extent().some((point) => !this.#view.holds(this.#view.pixel(point), 0))
    )
      this.#fit();
    this.#redraw();
  }

  /** @param {Place[]} candidates */
  showCandidates(candidates) {
    this.#candidates = candidates;
    this.#redraw();
  }

  /**
   * @param {"from" | "to"} end
   * @param {string} sign
   * @param {string} role
   */
  #end(end, sign, role) {
    const label = `${role}: drag it, or move it with the arrow keys`;
    const element = make(
      "button",
      { class: `badge ${end}`, title: label, "aria-label": label, hidden: "" },
      sign,
    );
    /** @type {Marker} */
    const marker = { element, at: [0, 0] };
    draggable(element, {
      shifted: ([right, down]) => {
        const [x, y] = this.#view.pixel(marker.at);
        marker.at = this.#view.point([x + right, y + down]);
        this.#redraw();
      },
      dropped: () => this.#listener.movedEnd(end, marker.at),
    });
    find("#markers", HTMLElement).append(element);
    return marker;
  }

  /** The points that must be in view for the whole answer to be. */
  #extent() {
    if (!this.#answer) return [];
    const markers = [...this.#ends, ...this.#stops].map((marker) => marker.at);
    return [markers, geometry(this.#answer), geometry(this.#rival)].flat();
  }

  #fit() {
    if (this.#answer) this.#view.fit(this.#extent());
    this.#isSteered = false;
    this.#moved();
  }

  #moved() {
    this.#popup.hidden = true;
    this.#redraw();
    /** @param {string} text */
    const note = (text) =>
      Object.assign(find("#map-note", HTMLElement), { textContent: text, hidden: !text });
    this.#fetching.run(
      async (signal) => {
        if (this.#background?.serves(this.#view)) return;
        await pause(this.#background ? 100 : 0, signal);
        this.#background = await Background.fetch(this.#view, signal);
        note(this.#background.partial ? "Zoom in for more streets" : "");
        this.#redraw();
      },
      (error) => note(error.message),
    );
  }

  #redraw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#draw());
  }

  #passedOver() {
    const taken = new Set(this.#answer?.stops.map((stop) => stop.id));
    return this.#answer ? this.#candidates.filter((place) => !taken.has(place.id)) : [];
  }

  #draw() {
    const [context, view, room] = [freshContext(this.#canvas), this.#view, new Room()];
    const [route, rival] = [this.#answer, this.#rival].map((answer) =>
      geometry(answer).map((at) => view.pixel(at)),
    );
    const markers = [...this.#ends, ...this.#stops].filter(({ element }) => !element.hidden);
    const pixels = markers.map(({ at }) => view.pixel(at));
    const spots = spread(pixels);
    const candidates = this.#passedOver().map((place) => view.pixel(xy(place)));
    for (const line of [route, rival])
      for (const { pixel } of along(line, 8, view)) room.take(pixel, 5);
    for (const spot of spots) room.take(spot, 14);
    for (const pixel of candidates) room.take(pixel, 2);

    this.#background?.drawStreets(context, view);
    this.#background?.drawNames(context, view, room);
    const [ink, stop, purple] = [colour("ink"), colour("stop"), colour("rival")];
    for (const pixel of candidates) dot(context, pixel, 3.2, "#fff", `${stop}b3`);
    stroke(context, rival, "#fff", 5.5, [5, 8]);
    stroke(context, rival, purple, 3.5, [5, 8]);
    // Where the two agree, the best route is the one that shows.
    drawRoute(context, route, view);
    for (const place of this.#rival?.stops ?? [])
      dot(context, view.pixel(xy(place)), 6.5, purple, "#fff");

    const visited = this.#answer ? [this.#answer.from, ...this.#answer.stops, this.#answer.to] : [];
    this.#answer?.legs.forEach(({ geometry: line }, at) => {
      const ties = [
        [xy(visited[at]), line[0]],
        [xy(visited[at + 1]), line[line.length - 1]],
      ];
      for (const tie of ties)
        stroke(
          context,
          tie.map((point) => view.pixel(point)),
          ink,
          1.5,
          [0.1, 4],
        );
    });
    markers.forEach(({ element }, index) => {
      stroke(context, [pixels[index], spots[index]], ink, 1.5);
      dot(context, pixels[index], 3, ink, "#fff");
      element.style.translate = `${spots[index][0]}px ${spots[index][1]}px`;
    });
    drawScale(context, view);
    find("#key", HTMLElement).hidden = candidates.length === 0;
  }

  /**
   * Offers the place or the point at a pixel as the start or the end.
   * @param {XY} pixel
   */
  #pick(pixel) {
    if (!this.#popup.hidden) return this.#closePopup();
    const view = this.#view;
    const candidates = this.#passedOver().map((place) => ({
      at: xy(place),
      name: place.name ?? place.id,
      kind: `${place.kind ?? "place"} · score ${place.score.toFixed(2)} · passed over`,
    }));
    /** @param {{at: XY}} place */
    const away = ({ at }) => distance(view.pixel(at), pixel);
    const near = [...candidates, ...(this.#background?.shown ?? [])].filter(
      (place) => away(place) < REACH,
    );
    const [{ at, name, kind } = { at: view.point(pixel), name: null, kind: null }] = near.sort(
      (a, b) => away(a) - away(b),
    );

    /** @type {(end: "from" | "to", text: string) => HTMLElement} */
    const choice = (end, text) => {
      const button = make("button", { type: "button" }, text);
      button.addEventListener("click", () => {
        this.#closePopup();
        this.#listener.movedEnd(end, at);
      });
      return button;
    };
    const start = choice("from", "Start here");
    this.#popup.replaceChildren(
      make("b", {}, name ?? units.point(at, view.planar)),
      make("small", {}, kind ?? ""),
      make("div", { class: "choices" }, start, choice("to", "End here")),
    );
    this.#popup.hidden = false;
    const [{ offsetWidth, offsetHeight }, [x, y]] = [this.#popup, view.pixel(at)];
    const left = clamp(x - offsetWidth / 2, 6, view.width - offsetWidth - 6);
    this.#popup.style.translate = `${left}px ${y > offsetHeight + 20 ? y - offsetHeight - 14 : y + 14}px`;
    start.focus({ preventScroll: true });
  }

  #closePopup() {
    this.#popup.hidden = true;
    this.#canvas.focus({ preventScroll: true });
  }
}

/** @param {Answer | undefined} answer */
function geometry(answer) {
  return answer?.legs.flatMap((leg) => leg.geometry) ?? [];
}
