/** @file What a place on the map offers: to use it, to refuse it, or to stop there. */

import { button, make } from "./dom.js";
import * as edits from "./edits.js";
import { hours } from "./itinerary.js";
import * as units from "./units.js";
import { purpose, title } from "./words.js";

/**
 * @import { Answer, End, Stop } from "./api.js"
 * @import { Edit } from "./edits.js"
 * @import { Candidate } from "./planner.js"
 * @import { Trip } from "./trip.js"
 */

/**
 * The content of a place's popup.
 * @param {End | Stop | Candidate} place
 * @param {{trip: Trip, answer?: Answer, edit: (edit: Edit) => void}} context
 */
export function offers(place, { trip, answer, edit }) {
  const spot = edits.spot(place);
  /** @type {(text: string, change: Edit, kind?: string) => HTMLElement} */
  const offer = (text, change, kind = "") => button({ class: kind }, () => edit(change), text);
  const [name, about] = [title(place, spot.name), [place.name && place.kind, place.address]];
  const head = [
    make("b", {}, name),
    make("small", {}, about.filter((text) => text && text !== name).join(" · ")),
  ];
  const stopHere = offer("Stop here", edits.stopAt(spot), "via" in place ? "" : "main");
  if (!("via" in place)) {
    const ends = [
      offer("Start here", edits.moveEnd("from", spot)),
      offer("End here", edits.moveEnd("to", spot)),
    ];
    return [...head, make("div", { class: "buttons" }, stopHere, ...ends)];
  }

  const wish = trip.stops[place.via - 1];
  const { query, at, count } = wish;
  const served = answer?.stops.filter((stop) => stop.via === place.via) ?? [];
  const choice = served.at(0)?.choices?.find((choice) => choice.id === place.id);
  const cost = choice && answer ? ` (${units.extra(choice, answer)})` : "";
  const refusal = offer("Not this one", edits.refuse(spot));
  // One place cannot stand for a stop that has several.
  const use = (/** @type {string} */ text, kind = "") =>
    count ? [] : [offer(text, edits.use(wish, spot), kind)];
  const actions = served.some((stop) => stop.id === place.id)
    ? [
        ...(query ? [refusal] : []),
        ...(at ? [] : use("Keep this one")),
        ...(count ? [] : [offer("Remove stop", edits.remove(wish))]),
      ]
    : [...use(`Use this one${cost}`, "main"), refusal, stopHere];
  return [
    ...head,
    make("small", {}, purpose(place, query)),
    ...hours(place),
    make("div", { class: "buttons" }, ...actions),
  ];
}
