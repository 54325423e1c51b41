/** @file What the visitor asks for, and how the address of the page holds it. */

/**
 * @typedef {{name: string, at: string}} Spot One certain place: its words, and its id or point.
 * @typedef {typeof BLANK_STOP} Wish One stop.
 * @typedef {typeof BLANK} Trip
 */

export const BLANK_STOP = {
  /** Kept while one place is chosen, so that the choice can be taken back. */
  query: "",
  name: "",
  at: "",
  stay: "",
  window: "",
  /** How many places serve it, such as "3", or "0-" for as many as fit. */
  count: "",
  label: "",
  optional: false,
  last: false,
};

/** The values that are one field each, and what an address that lacks them means. */
export const SETTINGS = {
  by: "",
  goal: "shortest",
  limit: "+20%",
  within: "",
  stay: "10 min",
  minimize: "",
  speed: "",
  score_by: "",
  open_at: "",
  park: false,
  park_at: "",
  park_time: "",
  avoid: /** @type {string[]} */ ([]),
  open_end: false,
  known_hours: false,
  in_order: false,
  distinct: false,
  loose: false,
};

export const BLANK = {
  ...SETTINGS,
  /** @type {Spot} With no `at`, the name is as it was typed. */
  from: { name: "", at: "" },
  /** @type {Spot} */
  to: { name: "", at: "" },
  stops: /** @type {Wish[]} */ ([]),
  exclude: /** @type {Spot[]} */ ([]),
  /** Nothing for any time, "now", or a local time. */
  depart: "",
  /** A local time, in place of a departure. */
  arrive_by: "",
  /** The heuristic to lay over the route, if any. */
  compare: "",
};

/**
 * What follows from a trip's settings, of which some rule others out.
 * @param {Trip} trip
 */
export function traits({ by, park, depart, arrive_by, open_end, stops }) {
  const mayPark = by === "car" || by === "bike";
  const parks = mayPark && park;
  const mayEndOpen = !parks && !arrive_by;
  return {
    mayPark,
    parks,
    mayEndOpen,
    endsOpen: mayEndOpen && open_end,
    isTimed: Boolean(depart || arrive_by),
    /** Whether the best places are sought that fit in the trip's limit, however many those are. */
    fills: stops.some((stop) => stop.count.endsWith("-")),
  };
}

/**
 * Named values, as a form or an address holds them, in the shape of `blank`.
 * @template {Record<string, string | boolean | string[]>} T
 * @param {T} blank
 * @param {FormData | URLSearchParams} values
 * @param {string | number} suffix Follows each name.
 * @returns {T}
 */
export function read(blank, values, suffix = "") {
  const entries = Object.entries(blank).map(([key, standard]) => {
    if (Array.isArray(standard)) return [key, values.getAll(key).map(String)];
    if (typeof standard === "boolean") return [key, values.has(key + suffix)];
    return [key, String(values.get(key + suffix) ?? standard).trim()];
  });
  return Object.fromEntries(entries);
}

/**
 * The trip as a URL's fragment, which unlike a query string never reaches a proxy's log.
 * @param {Trip} trip
 */
export function fragment({ from, to, stops, exclude, ...settings }) {
  const values = new URLSearchParams({ from: from.name });
  /** @type {(values: object, blank: Record<string, unknown>, suffix?: number) => void} */
  const add = (changed, blank, suffix) => {
    for (const [key, value] of Object.entries(changed)) {
      const all = value === blank[key] ? [] : [value].flat();
      for (const each of all) values.append(key + (suffix ?? ""), each);
    }
  };
  add({ from_at: from.at, to: to.name, to_at: to.at }, { from_at: "", to: "", to_at: "" });
  stops.forEach(({ query, ...terms }, at) => {
    values.append("via", query);
    add(terms, BLANK_STOP, at + 1);
  });
  for (const { at, name } of exclude) add({ exclude: at, excluded: name }, {});
  add(settings, BLANK);
  return `#${values}`.replace(/%(2C|2F|3A)/g, decodeURIComponent);
}

/**
 * The trip that a fragment holds, if it holds one.
 * @param {string} fragment
 * @returns {Trip | undefined}
 */
export function parse(fragment) {
  const values = new URLSearchParams(fragment.slice(1));
  if (!values.has("from")) return undefined;
  /** @param {string} end */
  const spot = (end) => ({ name: values.get(end) ?? "", at: values.get(`${end}_at`) ?? "" });
  const names = values.getAll("excluded");
  return {
    ...read({ ...SETTINGS, depart: "", arrive_by: "", compare: "" }, values),
    from: spot("from"),
    to: spot("to"),
    stops: values
      .getAll("via")
      .map((query, at) => ({ ...read(BLANK_STOP, values, at + 1), query })),
    exclude: values.getAll("exclude").map((at, index) => ({ at, name: names[index] ?? at })),
  };
}
