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

  const { query, at } = trip.stops[place.via - 1];
  const served = answer?.stops.find((stop) => stop.via === place.via);
  const choice = served?.choices?.find((choice) => choice.id === place.id);
  const cost = choice && answer ? ` (${units.extra(choice, answer)})` : "";
  const refusal = offer("Not this one", edits.refuse(spot));
  const actions =
    served?.id !== place.id
      ? [offer(`Use this one${cost}`, edits.use(place.via, spot), "main"), refusal, stopHere]
      : [
          ...(query ? [refusal] : []),
          ...(at ? [] : [offer("Keep this one", edits.use(place.via, spot))]),
          offer("Remove stop", edits.remove(place.via)),
        ];
  return [
    ...head,
    make("small", {}, purpose(place, query)),
    ...hours(place),
    make("div", { class: "buttons" }, ...actions),
  ];
}
