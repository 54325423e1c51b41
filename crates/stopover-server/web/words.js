/** @file The service's sentences and places, in the page's words. */

/**
 * @import { End, Notice } from "./api.js"
 * @import { Trip } from "./trip.js"
 */

/** @type {[RegExp, string][]} The command line's flags, and the page's own ways to the same. */
const FLAGS = [
  [/--minimize (\w+)/g, "“Keep low: $1”, under More options,"],
  [/use --via/g, "type it and press Enter"],
  [/go straight$/, "travel “Straight”"],
];

/**
 * A reason or an error. The service numbers stops as listed, where the map numbers them as visited,
 * so they go by name.
 * @param {string} text
 * @param {Trip} trip
 */
export function sentence(text, trip) {
  trip.stops.forEach(({ query, name, at }, index) => {
    text = text.replaceAll(`stop ${index + 1} (${at || query})`, () => `“${name || query}”`);
  });
  for (const [flag, words] of FLAGS) text = text.replace(flag, words);
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?!]$/.test(text) ? "" : ".");
}

/** @type {Record<string, (details: Record<string, string>) => string>} Notices that name flags. */
const NOTICES = {
  opening_time: ({ text }) =>
    `“${text}” was passed over; to leave out what is closed, choose when to leave`,
  long_time_limit: ({ typed }) =>
    `A time limit of ${typed} bounds the search, not the trip; for the trip, fill in “Trip at most”`,
  time_limit_lowered: ({ most }) => `The search was cut to ${most}, the most that is allowed here`,
  slow_way: ({ takes, quickest }) =>
    `The shortest way takes ${takes}, where ${quickest} would do; choose “Keep low: time”, under More options`,
};

/**
 * A notice, in the page's own words where it has any for that code.
 * @param {Notice} notice
 * @param {Trip} trip
 */
export function notice({ code, message, details = {} }, trip) {
  return sentence(NOTICES[code]?.(details) ?? message, trip);
}

/**
 * What to call a place.
 * @param {End} place
 * @param {string} otherwise
 */
export function title({ name, address, kind }, otherwise) {
  return name ?? (kind ? kind.charAt(0).toUpperCase() + kind.slice(1) : (address ?? otherwise));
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
