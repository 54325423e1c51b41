/** @file A route that stands for hours at a door: the warning, and what can be done about it. */

import { route } from "./api.js";
import { button, find, make } from "./dom.js";
import { leaveAt, makeOptional } from "./edits.js";
import { iso, timetable } from "./timetable.js";
import * as units from "./units.js";
import { quoted, title } from "./words.js";

/**
 * @import { Answer } from "./api.js"
 * @import { Edit } from "./edits.js"
 * @import { Trip } from "./trip.js"
 */

const warning = find("#warning", HTMLElement);

/** A departure that is more minutes earlier than this is another trip. */
const EARLIEST = 12 * 60;

/** @param {Answer} answer The waits that the service has a notice for, in their order. */
export function longWaits(answer) {
  const vias = answer.notices.filter(({ code }) => code === "long_wait").map(({ via }) => via);
  const halts = vias.length > 0 ? timetable(answer).halts : [];
  return halts.flatMap((halt) => {
    const minutes = halt.begin - halt.arrive;
    if (halt.role !== "stop" || !vias.includes(halt.place.via) || minutes < 60) return [];
    const isOvernight = units.weekday(iso(halt.begin), answer.depart) !== "";
    return [
      {
        ...halt,
        minutes,
        isOvernight,
        departure: halts[0].leave,
        finish: halts[halts.length - 1].leave,
      },
    ];
  });
}

export function clearWarning() {
  warning.replaceChildren();
}

/**
 * Warns of the first long wait, and gives the gist of that.
 * @param {{trip: Trip, asked: Record<string, unknown>, answer: Answer}} shown
 * @param {(edit: Edit) => void} edit
 * @param {AbortSignal} signal
 */
export function warn({ trip, asked, answer }, edit, signal) {
  const [wait, early] = [
    longWaits(answer).at(0),
    answer.notices.find(({ code }) => code === "ends_early"),
  ];
  clearWarning();
  if (!wait) {
    const gist = early ? `This trip ends ${early.details?.spare} early` : "";
    const why =
      "Opening hours or your times allow no later one. Choose another time, or remove a stop.";
    if (early) warning.append(make("b", {}, gist), make("p", {}, why));
    return gist;
  }
  const { place, begin, minutes, isOvernight, departure, finish } = wait;
  const wish = trip.stops[place.via - 1];
  /** @param {number} minute */
  const when = (minute) =>
    `${units.weekday(iso(minute), answer.depart)} ${units.clock(iso(minute))}`.trim();
  const gist = `This trip waits ${isOvernight ? "overnight" : units.minutes(minutes)}`;
  const cause = `${title(place, quoted(wish))} ${wish.window ? "cannot be visited" : "is closed"} until ${when(begin)}.`;
  const mayDrop = !wish.optional && !trip.arrive_by && (isOvernight || !wish.window);
  const move = trip.arrive_by
    ? "Choose another time"
    : isOvernight
      ? "Leave earlier"
      : "Leave later";
  /** @param {number} minute */
  const leave = (minute) =>
    button({}, () => edit(leaveAt(iso(minute))), `Leave at ${when(minute)}`);
  const mends = make("div", { class: "buttons" });
  if (mayDrop)
    mends.append(button({}, () => edit(makeOptional(wish)), `Make ${quoted(wish)} optional`));
  if (!trip.arrive_by) mends.append(leave(departure + minutes));
  const advice = `${move}, or ${mayDrop ? "make the stop optional" : "remove the stop"}.`;
  warning.append(make("b", {}, gist), make("p", {}, `${cause} ${advice}`), mends);

  if (isOvernight && !trip.arrive_by && trip.depart !== "now") {
    const backwards = {
      depart: undefined,
      open_end: undefined,
      minimize: "time",
      geometry: "none",
    };
    route({ ...asked, ...backwards, arrive_by: iso(finish - minutes) }, signal).then(
      (other) => {
        if (other.length === undefined || longWaits(other).length > 0) return;
        const earlier = timetable(other).halts[0].leave;
        if (earlier < departure && earlier > departure - EARLIEST) mends.prepend(leave(earlier));
      },
      // The warning stands without that time.
      () => {},
    );
  }
  return gist;
}
