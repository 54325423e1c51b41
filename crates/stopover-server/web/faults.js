/** @file What is wrong with a field, shown beside it. */

import { xy } from "./api.js";
import { button, caption, make } from "./dom.js";
import { spot } from "./edits.js";
import * as units from "./units.js";

/**
 * @import { Answer, End } from "./api.js"
 * @import { PlaceField } from "./suggest.js"
 */

/** @type {Record<string, string | undefined>} The key of the request that each reason is about. */
const REASONS = {
  start_cut_off: "from",
  end_cut_off: "to",
  over_limit: "limit",
  no_parking: "park",
  closed: "depart",
  window_missed: "window",
};

/** @param {Answer} answer What to change so that it has a route, if that is known. */
export function culprit({ reason_code = "", reason_via: via }) {
  const field = REASONS[reason_code];
  return field || via ? { field, via } : undefined;
}

export function clearFault() {
  document.querySelector("#fault")?.remove();
  const input = document.querySelector('[aria-describedby="fault"]');
  input?.removeAttribute("aria-invalid");
  input?.removeAttribute("aria-describedby");
}

/**
 * @param {HTMLElement} input
 * @param {HTMLElement} fault
 */
function attach(input, fault) {
  clearFault();
  fault.id = "fault";
  input.setAttribute("aria-describedby", fault.id);
  input.closest(".field")?.append(fault);
  input.closest("details")?.setAttribute("open", "");
  input.closest(".timing")?.removeAttribute("hidden");
}

/**
 * @param {HTMLElement} input
 * @param {string} message
 */
export function showFault(input, message) {
  attach(input, make("p", { class: "error", role: "alert" }, message));
  if (input.matches("input:not([type=radio]), select")) input.ariaInvalid = "true";
}

/**
 * Asks which of several places a field means.
 * @param {PlaceField} field
 * @param {import("./planner.js").Meanings} meanings
 */
export function showChoices(field, { places, isCut }) {
  const options = places.map((place) => {
    const point = units.point(xy(place), "x" in place);
    /** @param {(other: End) => unknown} key */
    const isShared = (key) => places.some((other) => other !== place && key(other) === key(place));
    const looksAlike = isShared(({ name, kind, address }) => [name, kind, address].join());
    const meant = { ...spot(place), ...(isShared(({ id }) => id) && { at: point }) };
    const choose = () => {
      field.pick(meant);
      field.input.focus();
    };
    return button(
      { class: "option" },
      choose,
      caption(meant.name, place.kind, place.address, looksAlike ? point : ""),
    );
  });
  const question = `Which “${field.spot.name}” do you mean?`;
  attach(
    field.input,
    make(
      "div",
      { class: "question", role: "group", "aria-label": question },
      make("p", { role: "alert" }, question),
      ...options,
      ...(isCut
        ? [make("p", { class: "hint" }, "More places fit. Type more of the name, or the street.")]
        : []),
    ),
  );
}
