/** @file A trip as the service takes it. */

import { traits } from "./trip.js";

/** @import { Trip } from "./trip.js" */

/** @type {Record<string, string | undefined>} What is kept low unless the visitor says otherwise. */
const USUAL = { foot: "effort", bike: "effort", car: "time" };

/** @param {Record<string, unknown>} values */
function given(values) {
  const isSet = (/** @type {unknown} */ value) => (Array.isArray(value) ? value.length : value);
  return Object.fromEntries(Object.entries(values).filter(([, value]) => isSet(value)));
}

/** @param {string} time People mean minutes. */
function minutes(time) {
  return /^[\d.]+$/.test(time) ? `${time}min` : time;
}

/**
 * The request for a trip, with only the values that are set.
 * @param {Trip} trip
 * @param {boolean} planar
 * @returns {Record<string, unknown> & {via: Record<string, unknown>[]}}
 */
export function request(trip, planar) {
  const { from, to, stops, exclude, by, depart, arrive_by, open_at, in_order, distinct } = trip;
  const { parks, endsOpen, isTimed, fills } = traits(trip);
  const via = stops.map(({ query, name, at, stay, window, count, label, optional }) =>
    given({
      ...(at ? { at } : { query, count }),
      ...(isTimed && { stay: minutes(stay), window }),
      // The service's sentences then call a chosen place by its name, and not by its id.
      label: label || (name !== at && name),
      optional,
    }),
  );
  const within = isTimed && !planar ? minutes(trip.within) : trip.within;
  const needsPace = isTimed && by === "straight" && !planar;
  const goal = fills
    ? { goal: "profitable", most: "score", limit: within, score_by: trip.score_by || "fame" }
    : { goal: trip.goal, limit: trip.goal === "shortest" ? within : trip.limit };
  const isAgainstTime = parks || fills || arrive_by !== "";
  return {
    from: from.at || from.name,
    via,
    ...given({
      ...{ by, depart, arrive_by, in_order, distinct, loose: trip.loose, score_by: trip.score_by },
      ...goal,
      ...(parks && { park: trip.park_at || "parking", park_time: minutes(trip.park_time) }),
      to: !endsOpen && (to.at || to.name),
      open_end: endsOpen && via.length > 0,
      last: stops.findIndex((stop) => stop.last) + 1,
      exclude: exclude.map((place) => place.at),
      stay: isTimed && minutes(trip.stay),
      open_at: !isTimed && open_at,
      known_hours: trip.known_hours && (isTimed || open_at !== ""),
      avoid: by !== "straight" && trip.avoid,
      minimize: trip.minimize || (!isAgainstTime && USUAL[by]),
      speed: (by !== "car" || parks) && (trip.speed || (needsPace && "5km/h")),
    }),
  };
}
