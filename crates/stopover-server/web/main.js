/** @file Joins the parts: a change of the trip becomes a request, and its answer is shown. */

import { Algorithms } from "./algorithms.js";
import { Latest, Refusal, get, pause, route } from "./api.js";
import { find } from "./dom.js";
import { offerDownloads } from "./downloads.js";
import { addSights, moveEnd, takeStops } from "./edits.js";
import { clearFault, culprit, showFault } from "./faults.js";
import { Form } from "./form.js";
import { follow, remember } from "./history.js";
import { Itinerary } from "./itinerary.js";
import { TripMap } from "./map.js";
import { offers } from "./offers.js";
import { example, meanings, passedOver, plan } from "./planner.js";
import * as progress from "./progress.js";
import * as result from "./result.js";
import { acceptSheets } from "./sheet.js";
import { PlaceField } from "./suggest.js";
import { Tradeoff } from "./tradeoff.js";
import { BLANK, fragment, parse } from "./trip.js";
import * as units from "./units.js";
import { warn } from "./warnings.js";
import { sentence } from "./words.js";

/**
 * @import { Answer, Setup } from "./api.js"
 * @import { Edit } from "./edits.js"
 * @import { Plan } from "./planner.js"
 * @import { Trip } from "./trip.js"
 */

/** @type {Setup} */
const setup = await Promise.all([get("v1/info"), get("page/setup")]).then(
  ([info, own]) => ({ ...info, ...own }),
  (error) => {
    result.showMessage("No data", error.message);
    progress.end();
    throw error;
  },
);

/** @type {{trip: Trip, answer?: Answer}} What is on show. */
let shown = { trip: BLANK };
/** The trip that is shown or on its way, so that one change is not asked about twice. */
let wanted = "";
/** The ends that the map is set for. Others, once typed, move it. */
let endsInView = "";

const [routing, algorithms] = [new Latest(), new Algorithms()];
/** @type {Form} */
const form = new Form(setup, algorithms, {
  typed: (field) => remember(form.trip, field),
  changed(field) {
    remember(form.trip, field);
    update();
  },
});
const tradeoff = new Tradeoff((percent) => form.allow(percent));
const map = new TripMap(setup, {
  movedEnd(end, point) {
    const at = units.point(point, setup.planar);
    edit(moveEnd(end, { name: at, at }));
  },
  picked(place) {
    if ("via" in place) itinerary.reveal(place);
    return offers(place, { ...shown, edit });
  },
});
const itinerary = new Itinerary({ edit, highlight: (...stretch) => map.highlight(...stretch) });

/** @param {Trip} trip */
function ends({ from, to }) {
  return JSON.stringify([from, to]);
}

/** @param {Edit} change */
function edit(change) {
  form.trip = change(form.trip);
  endsInView = ends(form.trip);
  remember(form.trip);
  update();
}

function update() {
  const trip = { ...form.trip, stops: form.trip.stops.filter(({ query, at }) => query || at) };
  const { flaw } = form;
  if (flaw) {
    routing.cancel();
    wanted = "";
    showNothing(trip, "No route yet", flaw.message);
    showFault(flaw.input, flaw.message);
    return pointAt(flaw.input);
  }
  if (fragment(trip) === wanted) return;
  wanted = fragment(trip);
  progress.begin();
  routing.run(
    (signal) => solve(trip, signal),
    (error) => fail(error, trip),
  );
}

/**
 * @param {Trip} trip
 * @param {AbortSignal} signal
 */
async function solve(trip, signal) {
  // A slider in motion asks only when it rests for a moment.
  await pause(25, signal);
  if (!trip.from.name)
    return showNothing(trip, "Where from?", "Type a start, or pick one on the map.");
  const planned = await plan(trip, setup, signal, (sofar, seconds) => {
    show(trip, sofar, false);
    progress.goOn(seconds);
  }).catch(async (error) => {
    if (!(error instanceof Refusal)) throw error;
    fail(error, trip, await meanings(error, trip, PlaceField.near(), signal));
  });
  if (!planned) return;
  const { asked, answer } = planned;
  show(trip, planned, true);
  result.addToHeadline(warn({ trip, ...planned }, edit, signal));
  const atFault = culprit(answer);
  if (atFault) form.blame(atFault, sentence(answer.reason ?? ""));
  progress.end();
  tradeoff.show({ trip, ...planned });
  const others = passedOver(trip, answer, signal).then((places) => map.showCandidates(places));
  await Promise.all([others, showRival(trip.compare, asked, answer, signal)]);
}

/**
 * @param {Trip} trip
 * @param {Plan} plan
 * @param {boolean} isLast Whether the search is over.
 */
function show(trip, { answer }, isLast) {
  shown = { trip, answer };
  clearFault();
  form.stops.number(answer);
  result.showAnswer(answer, trip, isLast);
  itinerary.show(answer, trip);
  algorithms.show(answer);
  map.show(answer, ends(trip) !== endsInView);
  endsInView = ends(trip);
}

/**
 * @param {Trip} trip
 * @param {string} title
 * @param {string} text
 */
function showNothing(trip, title, text) {
  shown = { trip };
  clearFault();
  form.stops.number();
  result.showMessage(title, text);
  itinerary.show(undefined, trip);
  algorithms.show();
  map.show(undefined);
  tradeoff.clear();
  progress.end();
}

/**
 * @param {Error} error
 * @param {Trip} trip
 * @param {import("./planner.js").Meanings} [meant]
 */
function fail(error, trip, meant) {
  if (meant?.places.length)
    showNothing(trip, "Which place?", "Choose one of the places under its field.");
  else showNothing(trip, "No route yet", sentence(error.message));
  if (error instanceof Refusal && error.isOfTheTrip)
    pointAt(form.blame(error, sentence(error.message), meant));
  // Only what the service has refused for good need not be asked again.
  else wanted = "";
}

/** @param {HTMLElement} field */
function pointAt(field) {
  showPane("trip");
  field.scrollIntoView({ block: "nearest" });
  document.querySelector("#fault")?.scrollIntoView({ block: "nearest" });
}

/**
 * @param {string} algorithm
 * @param {Record<string, unknown>} asked
 * @param {Answer} answer
 * @param {AbortSignal} signal
 */
async function showRival(algorithm, asked, answer, signal) {
  if (!algorithm || answer.length === undefined) return;
  try {
    const rival = await route({ ...asked, algorithm }, signal);
    algorithms.compare(rival, answer);
    map.showRival(rival);
  } catch (error) {
    if (!signal.aborted) algorithms.tell(/** @type {Error} */ (error).message);
  }
}

/** @param {string} pane The one to show where there is no room for both. */
function showPane(pane) {
  find("main", HTMLElement).dataset.pane = pane;
  for (const tab of find("#panes", HTMLElement).querySelectorAll("button"))
    tab.ariaPressed = String(tab.value === pane);
}

for (const tab of find("#panes", HTMLElement).querySelectorAll("button"))
  tab.addEventListener("click", () => showPane(tab.value));
find("#sights", HTMLElement).addEventListener("click", () =>
  edit(addSights(shown.answer?.elapsed ?? shown.answer?.duration ?? 0)),
);
offerDownloads(setup.planar, () => shown.answer);
acceptSheets(setup.planar, {
  taken(stops) {
    clearFault();
    edit(takeStops(stops));
    endsInView = "";
  },
  refused: () => pointAt(find("#pick", HTMLElement)),
});
PlaceField.near = () => units.point(map.middle, setup.planar);
find("#credit", HTMLElement).textContent = [
  ...setup.credits,
  ...(setup.tiles ? [setup.tiles.credit] : []),
].join(" · ");
await follow(async () => {
  form.trip = parse(location.hash) ?? (await example(setup));
  update();
  return form.trip;
});
