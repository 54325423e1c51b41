/** @file Joins the parts: a change of the form becomes a request, and its answer is shown. */

import { Latest, get, pause, route, routeAs, xy } from "./api.js";
import { find, make } from "./dom.js";
import { Form } from "./form.js";
import { TripMap } from "./map.js";
import * as result from "./result.js";
import { Tradeoff } from "./tradeoff.js";
import { fragment, opening, request } from "./trip.js";
import * as units from "./units.js";

/**
 * @import { Answer, Place, Setup } from "./api.js"
 * @import { Trip } from "./trip.js"
 */

/** How many of each stop's places are shown: those nearest to where the route serves it. */
const CANDIDATES = 60;

/** @type {Setup} */
const setup = await get("page/setup").catch((error) => {
  result.showMessage("No data", error.message);
  throw error;
});

const [routing, tradeoff] = [new Latest(), new Tradeoff()];
const form = new Form(setup, update);
const map = new TripMap(setup.planar, setup.example.ends, {
  movedEnd(end, point) {
    form.moveEnd(end, point);
    endsInView = ends(form.trip);
  },
  pickedStop: result.reveal,
});

/** The ends that the map is set for. Others, once typed, move it. */
let endsInView = "";
/** The trip that is shown or on its way, so that one change is not asked about twice. */
let asked = "";

/** @param {Trip} trip */
function ends({ from, to }) {
  return JSON.stringify([from, to]);
}

function update() {
  const trip = form.trip;
  if (fragment(trip) === asked) return;
  asked = fragment(trip);
  result.showBusy();
  routing.run(async (signal) => {
    // A slider in motion asks only when it rests for a moment.
    await pause(25, signal);
    history.replaceState(null, "", location.pathname + asked);
    const answer = await route({ from: "", ...request(trip) }, signal);
    form.clearError();
    result.showAnswer(answer);
    result.showComparison("");
    map.show(answer, ends(trip) !== endsInView);
    endsInView = ends(trip);
    tradeoff.show(request(trip), answer);
    await Promise.all([showRival(trip, answer, signal), showCandidates(trip, answer, signal)]);
  }, fail);
}

/** @param {Error} error */
function fail(error) {
  asked = "";
  const isBesideField = form.showError(error);
  result.showMessage("No route yet", isBesideField ? "Mend the marked field." : error.message);
  map.show(undefined);
  tradeoff.clear();
}

/**
 * @param {Trip} trip
 * @param {Answer} answer
 * @param {AbortSignal} signal
 */
async function showRival(trip, answer, signal) {
  if (!trip.compare || answer.length === undefined) return;
  try {
    const rival = await route({ ...request(trip), algorithm: trip.compare }, signal);
    result.showComparison(result.compare(rival, answer));
    map.showRival(rival);
  } catch (error) {
    if (!signal.aborted) result.showComparison(/** @type {Error} */ (error).message);
  }
}

/**
 * @param {Trip} trip
 * @param {Answer} answer
 * @param {AbortSignal} signal
 */
async function showCandidates({ via, score_by, loose, open_at }, answer, signal) {
  const searches = [...new Set(via.map((query) => query.trim()).filter(Boolean))].map((query) => {
    const near = units.point(
      xy(answer.stops.find((stop) => stop.query === query) ?? answer.from),
      setup.planar,
    );
    return get("v1/search", { query, near, top: CANDIDATES, score_by, loose, open_at }, signal);
  });
  // The route stands without them, so a failed search only leaves its dots out.
  const found = await Promise.allSettled(searches);
  signal.throwIfAborted();
  map.showCandidates(
    found.flatMap(
      (each) => /** @type {Place[]} */ (each.status === "fulfilled" ? each.value.places : []),
    ),
  );
}

/** @param {string} format */
async function download(format) {
  const response = await routeAs(request(form.trip), format);
  const href = URL.createObjectURL(await response.blob());
  make("a", { href, download: `route.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function openAddress() {
  form.trip = opening(setup);
  update();
}

for (const button of find(".downloads", HTMLElement).querySelectorAll("button")) {
  button.hidden = setup.planar && button.value !== "svg";
  button.addEventListener("click", () => download(button.value).catch(fail));
}
find("#credit", HTMLElement).textContent = setup.credits.join(" · ");
addEventListener("hashchange", openAddress);
openAddress();
