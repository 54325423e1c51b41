/** @file The ways of overruling a route, each as a change of the trip. */

import { xy } from "./api.js";
import { BLANK_STOP } from "./trip.js";
import * as units from "./units.js";

/**
 * @import { End } from "./api.js"
 * @import { Spot, Trip, Wish } from "./trip.js"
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
 * Changes a stop of the route on show. The form may have moved on since, so its number will not do.
 * @param {Wish} wish
 * @param {(stop: Wish) => Wish[]} change
 * @returns {Edit}
 */
function amend(wish, change) {
  return (trip) => {
    const same = trip.stops.find((stop) => JSON.stringify(stop) === JSON.stringify(wish));
    const meant =
      same ?? trip.stops.find(({ query, at }) => query === wish.query && at === wish.at);
    return {
      ...trip,
      stops: trip.stops.flatMap((stop) => (stop === meant ? change(stop) : [stop])),
    };
  };
}

/**
 * Serves a stop with this very place. A blank spot leaves the choice to the search again.
 * @param {Wish} wish
 * @param {Spot} place
 * @returns {Edit}
 */
export function use(wish, place) {
  return (trip) => ({
    ...amend(wish, (stop) => [{ ...stop, ...place }])(trip),
    exclude: trip.exclude.filter((other) => other.at !== place.at),
  });
}

/**
 * @param {Wish[]} wishes
 * @returns {Edit}
 */
export function makeOptional(wishes) {
  const each = wishes.map((wish) => amend(wish, (stop) => [{ ...stop, optional: true }]));
  return (trip) => each.reduce((changed, edit) => edit(changed), trip);
}

/** @type {Edit} */
export function onlyKnownHours(trip) {
  return { ...trip, known_hours: true };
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
    const stops = freed.filter((stop, at) => stop.query || stop === trip.stops[at]);
    const others = trip.exclude.filter((other) => other.at !== place.at);
    return { ...trip, stops, exclude: stops.length < freed.length ? others : [...others, place] };
  };
}

/** @param {Wish} wish */
export function remove(wish) {
  return amend(wish, () => []);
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

/**
 * @param {string} depart
 * @returns {Edit}
 */
export function leaveAt(depart) {
  return (trip) => ({ ...trip, depart, arrive_by: "" });
}

/**
 * Adds the best sights that there is time for, and a time if the trip has none.
 * @param {number} seconds What the trip takes without them.
 * @returns {Edit}
 */
export function addSights(seconds) {
  const sights = { ...BLANK_STOP, query: "sights", count: "0-", stay: "20 min" };
  return (trip) => ({
    ...trip,
    stops: [...trip.stops, sights],
    depart: trip.depart || (trip.arrive_by ? "" : "now"),
    within: trip.within || `${3 + Math.floor(seconds / 3600)} h`,
  });
}

/**
 * Puts a sheet's stops in the place of the trip's. Their stays and windows need a time.
 * @param {Wish[]} stops
 * @returns {Edit}
 */
export function takeStops(stops) {
  const needsTime = stops.some((stop) => stop.stay || stop.window);
  return (trip) => ({
    ...trip,
    stops,
    depart: trip.depart || (needsTime && !trip.arrive_by ? "now" : ""),
  });
}
