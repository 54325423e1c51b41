/** @file The ways of overruling a route, each as a change of the trip. */

import { xy } from "./api.js";
import { BLANK_STOP } from "./trip.js";
import * as units from "./units.js";

/**
 * @import { End } from "./api.js"
 * @import { Spot, Trip } from "./trip.js"
 * @typedef {(trip: Trip) => Trip} Edit
 */

/**
 * @param {End} place
 * @returns {Spot}
 */
export function spot(place) {
  const point = units.point(xy(place), "x" in place);
  return { name: place.name ?? place.address ?? place.kind ?? point, at: place.id ?? point };
}

/**
 * Serves a stop with this very place. A blank spot leaves the choice to the search again.
 * @param {number} via The stop's number.
 * @param {Spot} place
 * @returns {Edit}
 */
export function use(via, place) {
  return (trip) => ({
    ...trip,
    stops: trip.stops.with(via - 1, { ...trip.stops[via - 1], ...place }),
    exclude: trip.exclude.filter((other) => other.at !== place.at),
  });
}

/**
 * Keeps the route from a place. A stop that was nothing but that place goes with it.
 * @param {Spot} place
 * @returns {Edit}
 */
export function refuse(place) {
  return (trip) => {
    const freed = trip.stops.map((stop) =>
      stop.at === place.at ? { ...stop, name: "", at: "" } : stop,
    );
    const stops = freed.filter((stop) => stop.query || stop.at);
    const others = trip.exclude.filter((other) => other.at !== place.at);
    return { ...trip, stops, exclude: stops.length < freed.length ? others : [...others, place] };
  };
}

/**
 * @param {number} via
 * @returns {Edit}
 */
export function remove(via) {
  return (trip) => ({ ...trip, stops: trip.stops.toSpliced(via - 1, 1) });
}

/**
 * @param {Spot} place
 * @returns {Edit}
 */
export function stopAt(place) {
  return (trip) => ({
    ...trip,
    stops: [...trip.stops, { ...BLANK_STOP, ...place }],
    exclude: trip.exclude.filter((other) => other.at !== place.at),
  });
}

/**
 * @param {"from" | "to"} end
 * @param {Spot} place
 * @returns {Edit}
 */
export function moveEnd(end, place) {
  return (trip) => ({ ...trip, [end]: place, open_end: trip.open_end && end === "from" });
}
