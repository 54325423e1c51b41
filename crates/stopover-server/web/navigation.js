/** @file Links that hand a route's stops, in their order, to a navigation app. */

import { xy } from "./api.js";
import { make } from "./dom.js";
import * as units from "./units.js";

/** @import { Answer } from "./api.js" */

/** @type {Record<string, [google: string, apple: string] | undefined>} */
const MODES = {
  foot: ["walking", "walking"],
  bike: ["bicycling", "cycling"],
  car: ["driving", "driving"],
};

/** Google Maps drops the stops beyond these, on a phone and elsewhere. */
const MAX_WAYPOINTS = matchMedia("(pointer: coarse)").matches ? 3 : 9;

/** @param {Answer} answer */
export function navigationLinks(answer) {
  if ("x" in answer.from || answer.legs.length === 0) return [];
  const visits = [answer.from, ...answer.stops, ...(answer.open_end ? [] : [answer.to])];
  const points = visits.map((visit) => units.point(xy(visit), false));
  const [travelmode, mode] = MODES[answer.by] ?? ["walking", "walking"];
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
    const text = parts.length > 1 ? `Google Maps, part ${index + 1}` : "Open in Google Maps";
    return link(text, "https://www.google.com/maps/dir/", Object.entries(values), "main");
  });
  const between = points.slice(1, -1).map((point) => ["waypoint", point]);
  const ends = Object.entries({ source: points[0], destination: points[points.length - 1], mode });
  return [
    ...google,
    link("Apple Maps", "https://maps.apple.com/directions", [...ends, ...between]),
  ];
}
