/** @file The map: a canvas, with buttons over it for the markers so that keys reach them. */

import { Latest, pause, xy } from "./api.js";
import { Background } from "./background.js";
import { drawRoute, keptRight } from "./course.js";
import { button, colour, find, freshContext, make } from "./dom.js";
import { draggable, steer } from "./gestures.js";
import { Room, WORTH_OF_TEXT, along, dot, drawName, drawScale, spread, stroke } from "./overlay.js";
import { Popup } from "./popup.js";
import { Tiles } from "./tiles.js";
import { View, distance } from "./view.js";
import { title } from "./words.js";

/**
 * @import { Answer, End, Setup, Stop, XY } from "./api.js"
 * @import { Candidate } from "./planner.js"
 * @typedef {{element: HTMLElement, at: XY, name: string}} Marker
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
  /** @type {Marker[]} The start and the end. */
  #ends;
  /** @type {Marker[]} */
  #stops = [];

  /**
   * @param {Setup} setup
   * @param {Listener} listener
   */
  constructor({ planar, example, tiles }, listener) {
    const view = (this.#view = new View(planar));
    this.#listener = listener;
    this.#tiles = tiles && new Tiles(tiles.template, () => this.#redraw());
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

    const measure = () =>
      ([view.width, view.height] = [this.#canvas.clientWidth || 1, this.#canvas.clientHeight || 1]);
    measure();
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
    this.#stops.forEach(({ element }) => element.remove());
    this.#stops = (answer?.stops ?? []).map((stop, index) => {
      const name = title(stop, "");
      const open = () => this.#popup.open(this.#listener.picked(stop), this.#view.pixel(xy(stop)));
      const element = button(
        { class: "badge", "aria-label": `${index + 1}: ${name || stop.query}` },
        open,
        String(index + 1),
      );
      find("#markers", HTMLElement).append(element);
      return { element, at: xy(stop), name };
    });
    for (const end of this.#ends) end.name = "";
    if (answer) {
      const isRound = distance(xy(answer.from), xy(answer.to)) === 0;
      [answer.from, answer.to].forEach((end, at) => {
        Object.assign(this.#ends[at], {
          at: xy(end),
          name: at === 1 && isRound ? "" : title(end, ""),
        });
        this.#ends[at].element.hidden = at === 1 && answer.open_end === true;
      });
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

  /**
   * @param {"from" | "to"} end
   * @param {string} sign
   * @param {string} role
   */
  #end(end, sign, role) {
    const label = `${sign}, the ${role.toLowerCase()}: drag it, or move it with the arrow keys`;
    const element = make(
      "button",
      { class: `badge ${end}`, title: label, "aria-label": label, hidden: "" },
      sign,
    );
    /** @type {Marker} */
    const marker = { element, at: [0, 0], name: "" };
    draggable(element, {
      shifted: ([right, down]) => {
        const [x, y] = this.#view.pixel(marker.at);
        [marker.at, marker.name] = [this.#view.point([x + right, y + down]), ""];
        this.#redraw();
      },
      dropped: () => this.#listener.movedEnd(end, marker.at),
    });
    find("#markers", HTMLElement).append(element);
    return marker;
  }

  #markers() {
    return [...this.#ends, ...this.#stops].filter(({ element }) => !element.hidden);
  }

  /** The points that must be in view for the whole answer to be. */
  #extent() {
    if (!this.#answer) return [];
    return [
      this.#markers().map((marker) => marker.at),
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
    const markers = this.#markers();
    /** @type {XY[]} Where the zoom buttons are. */
    const controls = [22, 43, 64, 85, 106].map((top) => [view.width - 30, top]);
    const pixels = inPixels(markers.map(({ at }) => at));
    const [spots, candidates] = [spread(pixels, controls), inPixels(this.#candidates.map(xy))];
    for (const line of [route, rival])
      for (const { pixel } of along(line, 8, view)) room.take(pixel, 5);
    for (const spot of spots) room.take(spot, 8, WORTH_OF_TEXT);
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
    touches.forEach(
      (touch, at) => touch && stroke(context, [pixels[at], touch], ink, 1.5, [0.1, 4]),
    );
    markers.forEach(({ element, name }, index) => {
      stroke(context, [pixels[index], spots[index]], ink, 1.5);
      dot(context, pixels[index], 3, ink, "#fff");
      element.style.translate = `${spots[index][0]}px ${spots[index][1]}px`;
      if (name) drawName(context, name, spots[index], view, room);
    });
    for (const spot of spots) room.take(spot, 14);
    // Tiles have names of their own.
    if (!isTiled) this.#background?.names.draw(context, view, room);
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
