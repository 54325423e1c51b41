/** @file What the visitor asks for, as a request and as the address of the page. */

const DEFAULTS = {
  from: "",
  to: "",
  via: /** @type {string[]} */ ([]),
  by: "",
  goal: "shortest",
  limit: "+20%",
  minimize: "",
  score_by: "",
  open_at: "",
  in_order: false,
  distinct: false,
  loose: false,
  /** The heuristic to lay over the route, if any. */
  compare: "",
};

/** @typedef {typeof DEFAULTS} Trip */

/**
 * A trip from named values, as a form or an address holds them.
 * @param {FormData | URLSearchParams} values
 * @returns {Trip}
 */
export function read(values) {
  const entries = Object.entries(DEFAULTS).map(([key, standard]) => {
    if (Array.isArray(standard)) return [key, values.getAll(key).map(String)];
    if (typeof standard === "boolean") return [key, values.has(key)];
    return [key, String(values.get(key) ?? standard).trim()];
  });
  return Object.fromEntries(entries);
}

/**
 * The request for a trip, with only the values that are set.
 * @param {Trip} trip
 */
export function request(trip) {
  const via = trip.via.map((query) => query.trim()).filter(Boolean);
  const all = { ...trip, via, limit: trip.goal === "shortest" ? "" : trip.limit, compare: "" };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value));
}

/**
 * The trip as a URL's fragment, which unlike a query string never reaches a proxy's log.
 * @param {Trip} trip
 */
export function fragment(trip) {
  const pairs = Object.entries({ ...request(trip), compare: trip.compare || [] });
  const flat = pairs.flatMap(([key, value]) => [value].flat().map((each) => [key, String(each)]));
  return `#${new URLSearchParams(flat)}`.replaceAll("%2C", ",");
}

/**
 * The trip that the page's address holds, or else the example.
 * @param {import("./api.js").Setup} setup
 * @returns {Trip}
 */
export function opening({ example, streets }) {
  const values = new URLSearchParams(location.hash.slice(1));
  const { from, to, via, by = "" } = example.request;
  const trip = values.has("from") ? read(values) : { ...DEFAULTS, from, to, via, by };
  return { ...trip, by: trip.by || (streets ? "foot" : "straight") };
}
