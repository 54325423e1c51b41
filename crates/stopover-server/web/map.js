/** @file The map: the background, the route and its markers, and where the view is. */

import { Latest, pause, xy } from "./api.js";
import { Background } from "./background.js";
import { drawRoute, keptRight } from "./course.js";
import { colour, find, freshContext } from "./dom.js";
import { steer } from "./gestures.js";
import { Markers } from "./markers.js";
import { Room, WORTH_OF_TEXT, along, dot, drawScale, stroke } from "./overlay.js";
import { Popup } from "./popup.js";
import { Tiles } from "./tiles.js";
import { View, distance } from "./view.js";

/**
 * @import { Answer, End, Setup, Stop, XY } from "./api.js"
 * @import { Candidate } from "./planner.js"
 * @typedef {object} Listener
 * @property {(end: "from" | "to", point: XY) => void} movedEnd
 * @property {(place: End | Stop | Candidate) => HTMLElement[]} picked Gives the popup's content.
 */

/** A click this many pixels from a place picks it. */
const REACH = matchMedia("(pointer: coarse)").matches ? 20 : 12;
/** Milliseconds that the map must rest before a new background is asked for. */
const PACE = 100;
const HIGHLIGHT = "#ffd21f";

export class TripMap {
  #canvas = find("#canvas", HTMLCanvasElement);
  #popup = new Popup();
  #fetching = new Latest();
  #view;
  #listener;
  #tiles;
  #frame = 0;
  /** Whether the visitor has moved the map since it was last fitted to the route. */
  #isSteered = false;
  /** @type {Background | undefined} */
  #background;
  /** @type {Answer | undefined} */
  #answer;
  /** @type {Answer | undefined} */
  #rival;
  /** @type {Candidate[]} */
  #candidates = [];
  /** @type {XY[]} A stretch of the route, or one place. */
  #highlighted = [];
  #markers;
  /** The corners of the data, unless tiles show the whole world. */
  #bounds;

  /**
   * @param {Setup} setup
   * @param {Listener} listener
   */
  constructor({ planar, example, tiles, bounds }, listener) {
    const view = (this.#view = new View(planar));
    this.#listener = listener;
    this.#tiles = tiles && new Tiles(tiles.template, () => this.#redraw());
    this.#bounds = tiles ? [] : (bounds ?? []).map(xy);
    this.#markers = new Markers(view, {
      shifted: () => this.#redraw(),
      dropped: listener.movedEnd,
      picked: (place) => this.#popup.open(listener.picked(place), view.pixel(xy(place))),
    });
    const moved = () => {
      this.#isSteered = true;
      view.confine();
      this.#moved();
    };
    steer(this.#canvas, view, this.#markers.handles, {
      moved,
      picked: (pixel) => this.#pick(pixel),
    });
    for (const [id, factor] of Object.entries({ "#zoom-in": 2, "#zoom-out": 0.5 })) {
      find(id, HTMLElement).addEventListener("click", () => {
        view.zoom(factor);
        moved();
      });
    }
    find("#fit", HTMLElement).addEventListener("click", () => this.#fit());

    const measure = () =>
      ([view.width, view.height] = [this.#canvas.clientWidth || 1, this.#canvas.clientHeight || 1]);
    measure();
    view.roam(this.#bounds);
    view.fit(example.ends);
    new ResizeObserver(() => {
      measure();
      if (this.#isSteered) this.#moved();
      else this.#fit();
    }).observe(this.#canvas);
  }

  get middle() {
    return this.#view.point([this.#view.width / 2, this.#view.height / 2]);
  }

  /**
   * Shows a route, and brings it into view if it is not, unless the visitor has set the view.
   * @param {Answer | undefined} answer Without one, only the ends stay.
   * @param {boolean} isElsewhere Whether the ends were typed anew, which overrides the visitor's view.
   */
  show(answer, isElsewhere = false) {
    [this.#answer, this.#rival, this.#candidates, this.#highlighted] = [answer, undefined, [], []];
    this.#popup.close();
    this.#markers.show(answer);
    if (this.#bounds.length > 0) this.#view.roam([...this.#bounds, ...this.#extent()]);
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

  /** @param {Candidate[]} candidates */
  showCandidates(candidates) {
    this.#candidates = candidates;
    this.#redraw();
  }

  /**
   * @param {XY[]} points A stretch of the route, one place, or nothing.
   * @param {boolean} isChosen Whether to move the map there.
   */
  highlight(points, isChosen) {
    this.#highlighted = points;
    if (!isChosen) return this.#redraw();
    this.#view.fit(points);
    this.#view.zoom(0.75);
    this.#isSteered = true;
    this.#moved();
  }

  /** The points that must be in view for the whole answer to be. */
  #extent() {
    if (!this.#answer) return [];
    return [
      this.#markers.all.map((marker) => marker.at),
      geometry(this.#answer),
      geometry(this.#rival),
    ].flat();
  }

  #fit() {
    if (this.#answer) this.#view.fit(this.#extent());
    this.#isSteered = false;
    this.#moved();
  }

  #moved() {
    this.#popup.close();
    this.#redraw();
    /** @param {string} text */
    const note = (text) =>
      Object.assign(find("#map-note", HTMLElement), { textContent: text, hidden: !text });
    this.#fetching.run(
      async (signal) => {
        this.#canvas.ariaBusy = String(!this.#background?.serves(this.#view));
        if (this.#canvas.ariaBusy === "false") return;
        await pause(this.#background ? PACE : 0, signal);
        this.#background = await Background.fetch(this.#view, signal);
        this.#canvas.ariaBusy = "false";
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

  #draw() {
    const [context, view, room] = [freshContext(this.#canvas), this.#view, new Room()];
    const [ink, orange, purple] = [colour("ink"), colour("stop"), colour("rival")];
    /** @param {XY[]} points */
    const inPixels = (points) => points.map((point) => view.pixel(point));
    const [route, rival] = [geometry(this.#answer), geometry(this.#rival)].map(inPixels);
    /** @type {XY[]} Where the zoom buttons are. */
    const controls = [22, 43, 64, 85, 106].map((top) => [view.width - 30, top]);
    const ends = inPixels(this.#markers.all.slice(0, 2).map(({ at }) => at));
    const candidates = inPixels(this.#candidates.map(xy));
    for (const line of [route, rival])
      for (const { pixel } of along(line, 8, view)) room.take(pixel, 5);
    for (const spot of controls) room.take(spot, 12, WORTH_OF_TEXT);

    this.#background?.draw(context, view);
    const isTiled = this.#tiles?.draw(context, view);
    for (const pixel of candidates) dot(context, pixel, 3.2, "#fff", `${orange}b3`);
    stroke(context, rival, "#fff", 5.5, [5, 8]);
    stroke(context, rival, purple, 3.5, [5, 8]);
    drawRoute(context, this.#answer?.legs ?? [], view);
    for (const pixel of inPixels((this.#rival?.stops ?? []).map(xy)))
      dot(context, pixel, 6.5, purple, "#fff");
    const stretch = keptRight(this.#highlighted, view);
    stroke(context, stretch, ink, 10);
    stroke(context, stretch, HIGHLIGHT, 7);
    if (stretch.length > 0) dot(context, stretch[0], 6.5, HIGHLIGHT, ink);

    // An end that is given as coordinates may lie off the street.
    const touches = this.#answer?.open_end ? [route.at(0)] : [route.at(0), route.at(-1)];
    touches.forEach((touch, at) => touch && stroke(context, [ends[at], touch], ink, 1.5, [0.1, 4]));
    this.#markers.draw(context, room, controls);
    // Tiles have names of their own.
    const isNamed = isTiled || this.#background?.names.draw(context, view, room);
    const near = isNamed ? undefined : this.#background?.near;
    Object.assign(find("#near", HTMLElement), {
      textContent: near ? `Near ${near}` : "",
      hidden: !near,
    });
    drawScale(context, view);
    find("#key", HTMLElement).hidden = !candidates.some((pixel) => view.holds(pixel, 0));
  }

  /**
   * Opens the place at a pixel, or else the point.
   * @param {XY} pixel
   */
  #pick(pixel) {
    if (this.#popup.isOpen) return this.#popup.close();
    const view = this.#view;
    /** @param {XY} point */
    const position = ([x, y]) => (view.planar ? { x, y } : { lat: y, lon: x });
    const landmarks = (this.#background?.names.shown ?? []).map(({ at, ...names }) => ({
      ...position(at),
      ...names,
    }));
    /** @param {End} place */
    const away = (place) => distance(view.pixel(xy(place)), pixel);
    /** @param {End[]} places */
    const nearest = (places) =>
      places
        .filter((place) => away(place) < REACH)
        .sort((a, b) => away(a) - away(b))
        .at(0);
    const place = nearest(this.#candidates) ?? nearest(landmarks) ?? position(view.point(pixel));
    this.#popup.open(this.#listener.picked(place), view.pixel(xy(place)));
  }
}

/** @param {Answer | undefined} answer */
function geometry(answer) {
  return answer?.legs.flatMap((leg) => leg.geometry) ?? [];
}
