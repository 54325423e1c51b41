/** @file The service's sentences and places, in the page's words. */

/**
 * @import { End } from "./api.js"
 * @import { Trip } from "./trip.js"
 */

/** @type {[RegExp, string][]} The command line's flags, and the page's own ways to the same. */
const FLAGS = [
  [/--minimize (\w+)/g, "“Keep low: $1”, under More options,"],
  [/use --open-at/g, "choose when to leave"],
  [/use --limit/g, "fill in “Trip at most”"],
  [/use --via/g, "type it and press Enter"],
  [/go straight$/, "travel “Straight”"],
];

/**
 * A note or a reason. The service numbers stops as listed, where the map numbers them as visited,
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
