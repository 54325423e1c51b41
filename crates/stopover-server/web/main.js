/** @file Joins the parts: a change of the trip becomes a request, and its answer is shown. */

import { Algorithms } from "./algorithms.js";
import { Latest, Refusal, get, pause, route, routeAs } from "./api.js";
import { find, make } from "./dom.js";
import { moveEnd } from "./edits.js";
import { clearFault } from "./faults.js";
import { Form } from "./form.js";
import { follow, remember } from "./history.js";
import { Itinerary } from "./itinerary.js";
import { TripMap } from "./map.js";
import { offers } from "./offers.js";
import { example, meanings, passedOver, plan } from "./planner.js";
import * as result from "./result.js";
import { PlaceField } from "./suggest.js";
import { Tradeoff } from "./tradeoff.js";
import { BLANK, fragment, parse } from "./trip.js";
import * as units from "./units.js";
import { sentence } from "./words.js";

/**
 * @import { Answer, Setup } from "./api.js"
 * @import { Edit } from "./edits.js"
 * @import { Trip } from "./trip.js"
 */

/** @type {Setup} */
const setup = await Promise.all([get("v1/info"), get("page/setup")]).then(
  ([info, own]) => ({ ...info, ...own }),
  (error) => {
    result.showMessage("No data", error.message);
    throw error;
  },
);

/** @type {{trip: Trip, asked?: Record<string, unknown>, answer?: Answer}} What is on show. */
let shown = { trip: BLANK };
/** The trip that is shown or on its way, so that one change is not asked about twice. */
let wanted = "";
/** The ends that the map is set for. Others, once typed, move it. */
let endsInView = "";

const [routing, algorithms] = [new Latest(), new Algorithms()];
const form = new Form(setup, algorithms, update);
const tradeoff = new Tradeoff((percent) => form.allow(percent));
const map = new TripMap(setup, {
  movedEnd(end, point) {
    const at = units.point(point, setup.planar);
    edit(moveEnd(end, { name: at, at }), form.trip);
  },
  picked(place) {
    if ("via" in place) itinerary.reveal(place.via);
    return offers(place, { ...shown, edit });
  },
});
const itinerary = new Itinerary({ edit, highlight: (...stretch) => map.highlight(...stretch) });

/** @param {Trip} trip */
function ends({ from, to }) {
  return JSON.stringify([from, to]);
}

/**
 * @param {Edit} change
 * @param {Trip} trip The one whose stops the change counts.
 */
function edit(change, trip = shown.trip) {
  form.trip = change(trip);
  endsInView = ends(form.trip);
  update();
}

function update() {
  const trip = form.trip;
  if (fragment(trip) === wanted) return;
  wanted = fragment(trip);
  result.showBusy();
  routing.run(
    async (signal) => {
      // A slider in motion asks only when it rests for a moment.
      await pause(25, signal);
      remember(trip);
      if (!trip.from.name)
        return showNothing(trip, "Where from?", "Type a start, or pick one on the map.");
      const planned = await plan(trip, setup, signal).catch(async (error) => {
        if (!(error instanceof Refusal)) throw error;
        fail(error, trip, await meanings(error, trip, PlaceField.near(), signal));
      });
      if (!planned) return;
      const { asked, answer } = planned;
      shown = { trip, asked, answer };
      clearFault();
      form.number(answer);
      result.showAnswer(answer, trip);
      itinerary.show(answer, trip);
      algorithms.show(answer);
      map.show(answer, ends(trip) !== endsInView);
      endsInView = ends(trip);
      tradeoff.show(asked, answer);
      const others = passedOver(trip, answer, signal).then((places) => map.showCandidates(places));
      await Promise.all([others, showRival(trip.compare, asked, answer, signal)]);
    },
    (error) => fail(error, trip),
  );
}

/**
 * @param {Trip} trip
 * @param {string} title
 * @param {string} text
 */
function showNothing(trip, title, text) {
  shown = { trip };
  clearFault();
  form.number();
  result.showMessage(title, text);
  itinerary.show(undefined, trip);
  algorithms.show();
  map.show(undefined);
  tradeoff.clear();
}

/**
 * @param {Error} error
 * @param {Trip} trip
 * @param {import("./planner.js").Meanings} [meant]
 */
function fail(error, trip, meant) {
  // What the service has refused once, it would refuse again.
  if (!(error instanceof Refusal && error.field)) wanted = "";
  if (meant?.places.length)
    showNothing(trip, "Which place?", "Choose one of the places under its field.");
  else showNothing(trip, "No route yet", sentence(error.message, trip));
  const field = form.blame(error, meant);
  if (field) showPane("trip");
  field?.scrollIntoView({ block: "nearest" });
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

/** @param {string} format */
async function download(format) {
  const response = await routeAs(shown.asked ?? {}, format);
  const href = URL.createObjectURL(await response.blob());
  make("a", { href, download: `route.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function openAddress() {
  form.trip = parse(location.hash) ?? (await example(setup));
  update();
}

for (const tab of find("#panes", HTMLElement).querySelectorAll("button"))
  tab.addEventListener("click", () => showPane(tab.value));
for (const button of find("#downloads", HTMLElement).querySelectorAll("button")) {
  button.hidden = setup.planar && button.value !== "svg";
  button.addEventListener("click", () =>
    download(button.value).catch((error) => fail(error, shown.trip)),
  );
}
PlaceField.near = () => units.point(map.middle, setup.planar);
find("#credit", HTMLElement).textContent = [
  ...setup.credits,
  ...(setup.tiles ? [setup.tiles.credit] : []),
].join(" · ");
follow(openAddress);
await openAddress();
