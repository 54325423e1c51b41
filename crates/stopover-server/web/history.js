/** @file The page's address holds the trip, so that Back undoes one edit and Forward makes it again. */

import { find } from "./dom.js";
import { fragment } from "./trip.js";

/** @import { Trip } from "./trip.js" */

const [undo, redo] = [find("#undo", HTMLButtonElement), find("#redo", HTMLButtonElement)];

/** The trip of the current entry. */
let current = "";
/** @type {EventTarget | undefined} The field whose further changes belong to the current entry. */
let editing;
/** The depth of the last entry that Forward leads to. */
let deepest = 0;

/** How many of the entries before this one are this page's own. */
function depth() {
  return Number(history.state?.depth ?? 0);
}

/**
 * @param {Trip} trip
 * @param {boolean} isNew
 */
function write(trip, isNew) {
  const address = location.pathname + fragment(trip);
  try {
    if (isNew) history.pushState({ depth: depth() + 1 }, "", address);
    else history.replaceState(history.state, "", address);
  } catch {
    // Safari allows only so many a second. The next change, or the end of this one, tries again.
    return;
  }
  [current, deepest] = [fragment(trip), isNew ? depth() : Math.max(deepest, depth())];
  [undo.disabled, redo.hidden] = [depth() === 0, depth() === deepest];
}

/**
 * Keeps an edit, even one that is only half typed.
 * @param {Trip} trip
 * @param {EventTarget} [field] One that is typed in or slid, all of which is one edit.
 */
export function remember(trip, field) {
  if (fragment(trip) === current) return;
  write(trip, !field || field !== editing);
  editing = field;
}

/** @param {() => Promise<Trip>} open Shows the trip of the address, and gives it as the form has it. */
export async function follow(open) {
  const opened = async () => {
    editing = undefined;
    write(await open(), false);
  };
  undo.addEventListener("click", () => history.back());
  redo.addEventListener("click", () => history.forward());
  addEventListener("popstate", opened);
  const finish = () => (editing = undefined);
  addEventListener("focusout", finish);
  addEventListener("pointerdown", ({ target }) => isSlider(target) && finish());
  addEventListener("keyup", ({ key }) => key === "Enter" && finish());
  await opened();
}

/** @param {EventTarget | null} target */
function isSlider(target) {
  return target instanceof HTMLInputElement && target.type === "range";
}
