/** @file The requests that a trip takes: its route, and the places that were passed over. */

import { get, route, xy } from "./api.js";
import { BLANK, BLANK_STOP, request } from "./trip.js";
import * as units from "./units.js";

/**
 * @import { Answer, End, Place, Refusal, Setup } from "./api.js"
 * @import { Trip } from "./trip.js"
 * @typedef {Place & {via: number}} Candidate
 * @typedef {{places: End[], isCut: boolean}} Meanings
 */

const CHOICES = 3;
const MEANINGS = 8;
/** How many of each stop's places are shown: those nearest to where the route serves it. */
const CANDIDATES = 25;
/** Seconds. */
const [LONG_WAIT, LONGEST_DETOUR] = [300, 3600];

/** @param {Answer} answer */
function waiting(answer) {
  return answer.stops.reduce((sum, stop) => sum + (stop.wait ?? 0), 0);
}

/**
 * The answer for a trip, and the request that gave it.
 * @param {Trip} trip
 * @param {Setup} setup
 * @param {AbortSignal} signal
 */
export async function plan(trip, { planar, limits }, signal) {
  const extras = { steps: true, choices: Math.min(CHOICES, limits.max_choices) };
  const asked = request(trip, planar);
  let answer = await route({ ...asked, ...extras }, signal);
  const { minimize, elapsed } = answer;
  if (elapsed === undefined || minimize === "time") return { asked, answer };

  // Waiting costs neither effort nor distance, so the best trip may stand all night at a door.
  if (!trip.minimize && waiting(answer) >= LONG_WAIT) {
    const quick = await route({ ...asked, ...extras, minimize: "time" }, signal);
    if ((quick.elapsed ?? Infinity) < elapsed - LONG_WAIT)
      return { asked: { ...asked, minimize: "time" }, answer: quick };
  }
  // So may the best trip through a choice. This limit keeps the route, and rules those out.
  const limit = Math.ceil(elapsed + LONGEST_DETOUR);
  const choices = answer.stops.flatMap((stop) => stop.choices ?? []);
  if (!("limit" in asked) && choices.some((choice) => (choice.elapsed ?? 0) > limit)) {
    const bounded = await route({ ...asked, ...extras, limit: `${limit}s` }, signal);
    if (bounded.status === "optimal") answer = bounded;
  }
  return { asked, answer };
}

/**
 * The trip that the page opens on. It leaves now, unless its places are closed.
 * @param {Setup} setup
 * @returns {Promise<Trip>}
 */
export async function example({ example, streets, planar }) {
  const { from, to, via, by = streets ? "foot" : "straight" } = example.request;
  const stops = via.map((query) => ({ ...BLANK_STOP, query }));
  const [start, end] = [from, to].map((at, index) => ({ name: example.names[index] ?? at, at }));
  const trip = { ...BLANK, from: start, to: end, stops, by };
  const now = { ...trip, depart: "now" };
  const answer = planar ? undefined : await route(request(now, planar)).catch(() => undefined);
  return answer?.length !== undefined && waiting(answer) < LONG_WAIT ? now : trip;
}

/**
 * The places that fit a stop and are not on the route.
 * @param {Trip} trip
 * @param {Answer} answer
 * @param {AbortSignal} signal
 * @returns {Promise<Candidate[]>}
 */
export async function passedOver({ stops, exclude, score_by, loose, open_at }, answer, signal) {
  const searches = stops.map(async ({ query }, at) => {
    const served = answer.stops.find((stop) => stop.via === at + 1);
    const near = units.point(xy(served ?? answer.from), "x" in answer.from);
    const time = served?.arrive ?? answer.depart ?? open_at;
    const asked = { query, near, top: CANDIDATES, score_by, loose, open_at: time };
    // The route stands without them, so a failed search only leaves its dots out.
    const found = query ? await get("v1/search", asked, signal).catch(() => undefined) : undefined;
    /** @type {Place[]} */
    const places = [...(served?.choices ?? []), ...(found?.places ?? [])];
    return places.map((place) => ({ ...place, via: at + 1 }));
  });
  const all = (await Promise.all(searches)).flat();
  signal.throwIfAborted();
  const seen = new Set([
    ...answer.stops.map((stop) => stop.id),
    ...exclude.map((place) => place.at),
  ]);
  return all.filter(({ id }) => !seen.has(id) && seen.add(id));
}

/**
 * The places that an end may mean if it was refused as ambiguous or unknown: the service's own
 * choices, and then the nearest that its words find, as "hospital" does.
 * @param {Refusal} refusal
 * @param {Trip} trip
 * @param {string} near
 * @param {AbortSignal} signal
 * @returns {Promise<Meanings>}
 */
export async function meanings({ code, field, choices }, trip, near, signal) {
  const isVague = code === "ambiguous_place" || code === "unknown_place";
  const query = isVague && (field === "from" || field === "to") ? trip[field].name : "";
  const found = query
    ? await get("v1/search", { query, near, top: MEANINGS }, signal).catch(() => undefined)
    : undefined;
  signal.throwIfAborted();
  /** @type {Place[]} A search that mended or dropped a word would offer what was not asked for. */
  const fitting = found?.notes.length === 0 ? found.places : [];
  const others = fitting.filter(({ id }) => !choices.some((choice) => choice.id === id));
  return {
    places: [...choices, ...others],
    isCut: fitting.length > 0 && found.total > fitting.length,
  };
}
