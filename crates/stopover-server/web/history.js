/** @file The page's address holds the trip, so that Back undoes an edit. */

import { find } from "./dom.js";
import { fragment, parse } from "./trip.js";

/** @import { Trip } from "./trip.js" */

const undo = find("#undo", HTMLButtonElement);
let isOpening = true;

/** How many of the entries before this one are this page's own. */
function depth() {
  return Number(history.state?.depth ?? 0);
}

/** @param {Trip} trip */
export function remember(trip) {
  const [address, before] = [location.pathname + fragment(trip), parse(location.hash)];
  // A slider's whole slide is one edit.
  const isSlide =
    before !== undefined &&
    before.limit !== trip.limit &&
    fragment({ ...before, limit: trip.limit }) === fragment(trip);
  const isSame = before !== undefined && fragment(before) === fragment(trip);
  if (isOpening || isSame || (isSlide && history.state?.isSlide))
    history.replaceState(history.state, "", address);
  else history.pushState({ depth: depth() + 1, isSlide }, "", address);
  isOpening = false;
  undo.disabled = depth() === 0;
}

/** @param {() => void} open Shows the trip of the address. */
export function follow(open) {
  undo.addEventListener("click", () => history.back());
  addEventListener("popstate", () => {
    isOpening = true;
    open();
  });
}
