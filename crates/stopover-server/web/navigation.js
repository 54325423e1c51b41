/** @file Links that hand a route's stops, in their order, to a navigation app. */

import { xy } from "./api.js";
import { make } from "./dom.js";
import * as units from "./units.js";

/** @import { Answer, End } from "./api.js" */

/** @type {Record<string, [google: string, apple: string] | undefined>} */
const MODES = {
  foot: ["walking", "walking"],
  bike: ["bicycling", "cycling"],
  car: ["driving", "driving"],
};

/** Google Maps drops the stops beyond these, on a phone and elsewhere. */
const MAX_WAYPOINTS = matchMedia("(pointer: coarse)").matches ? 3 : 9;

/** @param {Answer} answer */
export function navigationLinks({ from, to, stops, parking, by, legs, open_end }) {
  if ("x" in from || legs.length === 0) return [];
  if (!parking) return links([from, ...stops, ...(open_end ? [] : [to])], by, "");
  // An app follows one way of travelling at a time.
  return [
    ...links([from, parking], by, "to park"),
    ...links([parking, ...stops, parking], "foot", "the walk"),
    ...links([parking, to], by, "to the end"),
  ];
}

/**
 * @param {End[]} visits
 * @param {string} by
 * @param {string} stretch Its name, unless it is the whole route.
 */
function links(visits, by, stretch) {
  const points = visits.map((visit) => units.point(xy(visit), false));
  const [travelmode, mode] = MODES[by] ?? ["walking", "walking"];
  /** @type {(text: string, address: string, values: string[][], kind?: string) => HTMLElement} */
  const link = (text, address, values, kind = "") =>
    make(
      "a",
      {
        href: `${address}?${new URLSearchParams(values)}`,
        target: "_blank",
        rel: "noreferrer",
        class: kind,
      },
      text,
    );

  const parts = [];
  for (let at = 0; at < points.length - 1; at += MAX_WAYPOINTS + 1)
    parts.push(points.slice(at, at + MAX_WAYPOINTS + 2));
  const google = parts.map((part, index) => {
    const waypoints = part.slice(1, -1).join("|");
    const values = {
      api: "1",
      origin: part[0],
      destination: part[part.length - 1],
      travelmode,
      ...(waypoints && { waypoints }),
    };
    const which = [stretch, parts.length > 1 && `part ${index + 1}`].filter(Boolean).join(", ");
    const text = which ? `Google Maps, ${which}` : "Open in Google Maps";
    return link(
      text,
      "https://www.google.com/maps/dir/",
      Object.entries(values),
      which ? "" : "main",
    );
  });
  const between = points.slice(1, -1).map((point) => ["waypoint", point]);
  const ends = Object.entries({ source: points[0], destination: points[points.length - 1], mode });
  return [
    ...google,
    link(stretch ? `Apple Maps, ${stretch}` : "Apple Maps", "https://maps.apple.com/directions", [
      ...ends,
      ...between,
    ]),
  ];
}
