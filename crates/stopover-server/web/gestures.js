/** @file Mouse, touch and keys, turned into pans, zooms and picks. */

import { distance } from "./view.js";

/** @import { XY } from "./api.js" */

/** A press that moves fewer pixels than this is a click. */
const SLOP = 5;

/** @type {Record<string, XY | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {Record<string, number | undefined>} */
const ZOOMS = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 };

/**
 * @param {HTMLElement} canvas
 * @param {import("./view.js").View} view
 * @param {{moved: () => void, picked: (pixel: XY) => void}} on
 */
export function steer(canvas, view, { moved, picked }) {
  /** @type {Map<number, XY>} */
  const pointers = new Map();
  let travelled = 0;

  /** @type {(event: MouseEvent) => XY} */
  const pixel = (event) => {
    const { left, top } = canvas.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  /** The middle of the fingers, and how far apart the first two are. */
  const grip = () => {
    const [a, b = a] = pointers.values();
    return { x: (a[0] + b[0]) / 2, y: (a[1] + b[1]) / 2, spread: distance(a, b) };
  };

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixel(event));
    travelled = pointers.size > 1 ? Infinity : 0;
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = grip();
    pointers.set(event.pointerId, pixel(event));
    const { x, y, spread } = grip();
    travelled += Math.hypot(x - before.x, y - before.y);
    view.pan([x - before.x, y - before.y]);
    if (before.spread > 0 && spread > 0) view.zoom(spread / before.spread, [x, y]);
    moved();
  });
  canvas.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("click", (event) => travelled < SLOP && picked(pixel(event)));
  canvas.addEventListener("dblclick", (event) => {
    view.zoom(2, pixel(event));
    moved();
  });
  // On the parent, so that the wheel also works over a marker.
  canvas.parentElement?.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      // A pinch on a touchpad comes as a wheel with the control key, in small steps.
      const step = event.deltaMode ? 0.06 : event.ctrlKey ? 0.012 : 0.0025;
      view.zoom(Math.exp(-event.deltaY * step), pixel(event));
      moved();
    },
    { passive: false },
  );
  canvas.addEventListener("keydown", (event) => {
    const [arrow, zoom] = [ARROWS[event.key], ZOOMS[event.key]];
    if (event.ctrlKey || event.metaKey || event.altKey || !(arrow || zoom || event.key === "Enter"))
      return;
    event.preventDefault();
    if (arrow) view.pan([-80 * arrow[0], -80 * arrow[1]]);
    else if (zoom) view.zoom(zoom);
    else return picked([view.width / 2, view.height / 2]);
    moved();
  });
}

/**
 * Lets a marker be dragged, or nudged with the arrow keys.
 * @param {HTMLElement} marker
 * @param {{shifted: (by: XY) => void, dropped: () => void}} on
 */
export function draggable(marker, { shifted, dropped }) {
  /** @type {XY | undefined} */
  let last;
  let hasMoved = false;
  marker.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    marker.setPointerCapture(event.pointerId);
    [last, hasMoved] = [[event.clientX, event.clientY], false];
  });
  marker.addEventListener("pointermove", ({ clientX, clientY }) => {
    if (!last || (!hasMoved && distance(last, [clientX, clientY]) < SLOP)) return;
    shifted([clientX - last[0], clientY - last[1]]);
    [last, hasMoved] = [[clientX, clientY], true];
  });
  marker.addEventListener("lostpointercapture", () => {
    last = undefined;
    if (hasMoved) dropped();
  });
  marker.addEventListener("keydown", (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    shifted([16 * arrow[0], 16 * arrow[1]]);
    dropped();
  });
}
