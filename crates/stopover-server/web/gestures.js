/** @file Mouse, touch and keys, turned into pans, zooms and picks. */

import { distance } from "./view.js";

/**
 * @import { XY } from "./api.js"
 * @typedef {{shifted: (by: XY) => void, dropped: () => void, released: () => void}} Handle A marker that can be moved.
 */

/** A press that moves fewer pixels than this is a click. */
const SLOP = 5;

/** @type {Record<string, XY | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @type {Record<string, number | undefined>} */
const ZOOMS = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 };

/**
 * @param {HTMLElement} canvas
 * @param {import("./view.js").View} view
 * @param {Map<EventTarget | null, Handle>} handles
 * @param {{moved: () => void, picked: (pixel: XY) => void}} on
 */
export function steer(canvas, view, handles, { moved, picked }) {
  // It holds the markers too, and a finger or the wheel on one of those steers the map all the same.
  const map = /** @type {HTMLElement} */ (canvas.parentElement);
  /** @type {Map<number, XY>} */
  const pointers = new Map();
  let travelled = 0;
  /** @type {Handle | undefined} The marker that a lone pointer drags. */
  let held;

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

  map.addEventListener("pointerdown", (event) => {
    const { target } = event;
    if (event.button !== 0 || !(target instanceof Element && target.closest("#canvas, #markers")))
      return;
    target.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixel(event));
    held?.released();
    [held, travelled] = pointers.size > 1 ? [undefined, Infinity] : [handles.get(target), 0];
  });
  addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = grip();
    if (held && travelled === 0 && distance([before.x, before.y], pixel(event)) < SLOP) return;
    pointers.set(event.pointerId, pixel(event));
    const { x, y, spread } = grip();
    travelled += Math.hypot(x - before.x, y - before.y);
    if (held) return held.shifted([x - before.x, y - before.y]);
    view.pan([x - before.x, y - before.y]);
    if (before.spread > 0 && spread > 0) view.zoom(spread / before.spread, [x, y]);
    moved();
  });
  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    addEventListener(type, ({ pointerId }) => {
      if (!pointers.delete(pointerId)) return;
      if (type === "pointerup" && travelled > 0) held?.dropped();
      held?.released();
      held = undefined;
    });
  }
  // The end of a drag is no click on the marker under it. A key's click has no detail.
  map
    .querySelector("#markers")
    ?.addEventListener(
      "click",
      (event) =>
        /** @type {UIEvent} */ (event).detail > 0 && travelled >= SLOP && event.stopPropagation(),
      { capture: true },
    );
  canvas.addEventListener("click", (event) => travelled < SLOP && picked(pixel(event)));
  canvas.addEventListener("dblclick", (event) => {
    view.zoom(2, pixel(event));
    moved();
  });
  map.addEventListener(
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
  map.addEventListener("keydown", (event) => {
    const [arrow, handle] = [ARROWS[event.key], handles.get(event.target)];
    if (!arrow || !handle) return;
    event.preventDefault();
    handle.shifted([16 * arrow[0], 16 * arrow[1]]);
    handle.dropped();
  });
}
