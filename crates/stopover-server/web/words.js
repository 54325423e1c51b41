/** @file The service's sentences and places, in the page's words. */

/**
 * @import { End, Notice } from "./api.js"
 * @import { Trip, Wish } from "./trip.js"
 */

/** @param {string} text A reason or an error. */
export function sentence(text) {
  return capitalized(text) + (/[.?!]$/.test(text) ? "" : ".");
}

/** @param {string} text */
export function capitalized(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** @param {Wish} wish */
export function quoted({ label, name, query }) {
  return `“${label || name || query}”`;
}

/**
 * The notices whose messages name a flag, or a stop by its number in the list, where the route
 * numbers the stops as they are visited. Those with no words are shown elsewhere, or are about what
 * only the page asked for.
 * @type {Record<string, ((details: Record<string, string>, subject: string) => string) | undefined>}
 */
const NOTICES = {
  long_wait: () => "",
  ends_early: () => "",
  no_choices: () => "",
  choices_cut: () => "",
  left_out: ({ why }, stop) => `${stop} is left out: ${why}`,
  most_visits: () =>
    "A route has at most 64 visits, and one with more may be better; shorten the trip",
  same_place: ({ place }) =>
    `${place} serves two stops; to avoid that, choose “A different place for each stop”, under More options`,
  address_has_no_hours: (_, stop) => `${stop} is an address, so no opening hours were kept for it`,
  other_time_zone: ({ zone }, stop) =>
    `${stop} is in another time zone, but all times and hours are those of ${zone}`,
  unmapped_way: ({ length }, place) =>
    `${length} of the way to ${place} is a straight line, since the map has no public path there; check that it can be walked`,
  moved_end: ({ length }, place) =>
    `${place} was moved ${length} to the nearest street, and that way is not in the route`,
  kind_as_name: ({ typed }) => `“${typed}” was taken as one place's name`,
  opening_time: ({ text }) =>
    `“${text}” was passed over; to leave out what is closed, choose when to leave`,
  no_heights: () =>
    "The data has no heights, so only steps and ways that are marked as steep are kept off",
  timed_way: ({ ways }) => `The route uses ways that keep hours; check that they are open: ${ways}`,
  dangerous_way: ({ length }) =>
    `${length} of this route may be dangerous, such as a fast road, a tunnel or a ford; “Keep low: effort”, under More options, keeps off them where it can`,
  slow_way: ({ takes, quickest }) =>
    `The shortest way takes ${takes}, where ${quickest} would do; choose “Keep low: time”, under More options`,
};

/** @type {Record<string, string | undefined>} */
const FIELDS = { from: "the start", to: "the end", park: "the place to park" };

/**
 * The notices to list, in the page's own words where it has any for their code.
 * @param {Notice[]} all
 * @param {Trip} trip
 */
export function notes(all, trip) {
  const texts = all.map(({ code, message, via, field = "", details = {} }) => {
    const subject = via ? quoted(trip.stops[via - 1]) : (FIELDS[field] ?? "");
    return NOTICES[code]?.(details, subject) ?? message;
  });
  return texts.filter(Boolean).map(sentence);
}

/**
 * What to call a place.
 * @param {End & {at?: string}} place With `at` it is a house, whichever business marks that.
 * @param {string} otherwise
 */
export function title({ at, name, address, kind }, otherwise) {
  return at ?? name ?? (kind ? capitalized(kind) : (address ?? otherwise));
}

/**
 * Which wish a place serves, unless its own words show that.
 * @param {End} place
 * @param {string} query
 */
export function purpose({ name, kind, address }, query) {
  const shows = [name, kind, address].join(" ").toLowerCase().includes(query.toLowerCase());
  return shows ? "" : `for “${query}”`;
}
