/** @file The requests that a trip takes: its route, and the places that were passed over. */

import { get, route, xy } from "./api.js";
import { request } from "./request.js";
import { iso, longWaits } from "./timetable.js";
import { BLANK, BLANK_STOP } from "./trip.js";
import * as units from "./units.js";

/**
 * @import { Answer, End, Place, Refusal, Setup } from "./api.js"
 * @import { Trip } from "./trip.js"
 * @typedef {Place & {via: number}} Candidate
 * @typedef {{asked: ReturnType<typeof request>, answer: Answer}} Plan An answer, and the request that gave it.
 * @typedef {{places: End[], isCut: boolean}} Meanings
 */

const CHOICES = 3;
/** A longer list gets no choices, each of which is a search of its own. */
const MAX_STOPS_WITH_CHOICES = 12;
const MEANINGS = 8;
/** How many of each stop's places are shown: those nearest to where the route serves it. */
const [CANDIDATES, CANDIDATES_IN_ALL] = [25, 100];
/** Seconds. */
const [LONG_WAIT, LONGEST_DETOUR] = [300, 3600];
/** The seconds of a first search, and the most of a second, if the first proves nothing. */
const [QUICK, PATIENT] = [0.5, 10];

/** @param {Answer} answer */
function waiting(answer) {
  return answer.stops.reduce((sum, stop) => sum + (stop.wait ?? 0), 0);
}

/**
 * The best route for a trip.
 * @param {Trip} trip
 * @param {Setup} setup
 * @param {AbortSignal} signal
 * @param {(sofar: Plan, seconds: number) => void} searching Is told if the search goes on for so long.
 * @returns {Promise<Plan>}
 */
export async function plan(trip, { planar, limits }, signal, searching) {
  const choices =
    trip.stops.length > MAX_STOPS_WITH_CHOICES ? 0 : Math.min(CHOICES, limits.max_choices);
  const [quick, patient] = [QUICK, PATIENT].map((time) => Math.min(time, limits.max_time_limit));
  const first = request(trip, planar);
  /** @type {(asked: Plan["asked"], time_limit?: number) => Promise<Plan>} */
  const solve = async (asked, time_limit = quick) => {
    const answer = await route({ ...asked, steps: true, choices, time_limit }, signal);
    return { asked, answer: asOf(first, asked, answer) };
  };
  const sofar = await withoutLongWaits(trip, await solve(first), solve);
  if (["optimal", "infeasible"].includes(sofar.answer.status) || patient <= quick) return sofar;
  searching(sofar, patient);
  const second = await solve(sofar.asked, patient);
  return isWorse(second.answer, sofar.answer) ? sofar : second;
}

/**
 * Asks again in ways that spare the visitor a wait that they would not choose.
 * @param {Trip} trip
 * @param {Plan} best
 * @param {(asked: Plan["asked"]) => Promise<Plan>} solve
 */
async function withoutLongWaits(trip, best, solve) {
  // Waiting costs neither effort nor distance, so the best trip may stand all night at a door.
  if (!trip.minimize && best.answer.minimize !== "time" && waiting(best.answer) >= LONG_WAIT) {
    const quick = await solve({ ...best.asked, minimize: "time" });
    if ((quick.answer.elapsed ?? Infinity) < (best.answer.elapsed ?? 0) - LONG_WAIT) best = quick;
  }
  // The service serves an optional stop whenever it can, even on the next day. A window that ends
  // before the wait does leaves the choice between sooner and not at all.
  for (const bounded = new Set(); trip.depart;) {
    const wait = longWaits(best.answer).find(({ place: { via }, isOvernight }) => {
      const { optional, window } = trip.stops[via - 1];
      return optional && (isOvernight || !window) && !bounded.has(via);
    });
    if (!wait) break;
    const [at, { via }] = [wait.place.via - 1, best.asked];
    // A window of the visitor's own lies wholly after the wait, so that stop must go.
    const end = trip.stops[at].window ? wait.start - 1 : wait.arrive + 59;
    bounded.add(at + 1);
    const other = await solve({
      ...best.asked,
      via: via.with(at, { ...via[at], window: `/${iso(end)}` }),
    });
    if (other.answer.length !== undefined) best = other;
  }
  // The best trip through a choice may wait too. This limit keeps the route, and rules those out.
  const { elapsed, minimize, stops } = best.answer;
  const limit = Math.ceil((elapsed ?? Infinity) + LONGEST_DETOUR);
  const isSlow = stops.some((stop) =>
    stop.choices?.some((choice) => (choice.elapsed ?? 0) > limit),
  );
  if (!isSlow || minimize === "time" || "limit" in best.asked) return best;
  const { answer } = await solve({ ...best.asked, limit: `${limit}s` });
  return answer.status === "optimal" ? { ...best, answer } : best;
}

/**
 * The answer without the traces of windows that were `asked` for but that the visitor did not give.
 * @param {Plan["asked"]} first
 * @param {Plan["asked"]} asked
 * @param {Answer} answer
 * @returns {Answer}
 */
function asOf(first, asked, answer) {
  const isAdded = (via = 0) => first.via[via - 1]?.window !== asked.via[via - 1]?.window;
  const why = "it would mean a long wait";
  return {
    ...answer,
    stops: answer.stops.map((stop) => (isAdded(stop.via) ? { ...stop, window: undefined } : stop)),
    notices: answer.notices.map((notice) =>
      notice.code === "left_out" && isAdded(notice.via)
        ? { ...notice, message: `it is left out: ${why}`, details: { ...notice.details, why } }
        : notice,
    ),
  };
}

/**
 * Whether a longer search has ended on a poorer route than a shorter one did.
 * @param {Answer} late
 * @param {Answer} early
 */
function isWorse(late, early) {
  if (early.length === undefined || late.status === "optimal") return false;
  if (late.length === undefined) return true;
  if (late.goal === "profitable") return (late.total_score ?? 0) < (early.total_score ?? 0);
  if (late.stops.length !== early.stops.length) return late.stops.length < early.stops.length;
  if (late.goal === "reliable") return (late.min_score ?? 0) < (early.min_score ?? 0);
  return units.costOf(late, late) > units.costOf(early, early);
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
    const top = Math.min(CANDIDATES, Math.ceil(CANDIDATES_IN_ALL / stops.length));
    const asked = { query, near, top, score_by, loose, open_at: time };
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
