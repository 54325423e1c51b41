/** @file The look of the ground and the streets. */

import { clamp } from "./view.js";

/** @import { XY } from "./api.js" */

/** @type {Record<string, {colour: string, width?: number, edge?: string} | undefined>} Lines have a width. */
const LAYERS = {
  town: { colour: "#ece8df" },
  wood: { colour: "#cbdfbc" },
  park: { colour: "#d5e8c4" },
  sea: { colour: "#b3d6ec" },
  water: { colour: "#b3d6ec" },
  stream: { colour: "#b3d6ec", width: 1.2 },
  river: { colour: "#b3d6ec", width: 2.5 },
  building: { colour: "#e0dace", edge: "#d3ccbe" },
  track: { colour: "#c4c0b8", width: 0.8 },
  railway: { colour: "#a5a19a", width: 1.3 },
};

/** From the bottom up. */
const STREETS = [
  { name: "path", fill: "#d3ccbd", width: 1 },
  { name: "service", fill: "#fbfaf7", width: 2.5 },
  { name: "ferry", fill: "#86b5d6", width: 1.2 },
  { name: "local", fill: "#fff", edge: "#d8d2c5", far: "#d5cfc2", width: 6 },
  { name: "secondary", fill: "#fff", edge: "#cfc9bb", far: "#c2baa8", width: 8 },
  { name: "primary", fill: "#fdf0cf", edge: "#e3d2a6", far: "#e0c583", width: 8.5 },
  { name: "motorway", fill: "#fbdca8", edge: "#e2bd7f", far: "#e5a653", width: 9 },
];

/** A tunnel lies under the other streets, grey and with broken edges. */
const TUNNEL = { fill: "#e6e3dd", edge: "#a9a397" };

/** From so many metres to a pixel, a street is one thin line, in its colour for afar. */
const FAR = 20;

/** A browser strokes many short paths much faster than one long one. */
const LINES_TO_A_PATH = 100;

/**
 * @param {CanvasRenderingContext2D} context
 * @param {XY[][]} lines
 */
function trace(context, lines) {
  context.beginPath();
  for (const line of lines) {
    context.moveTo(line[0][0], line[0][1]);
    for (const [x, y] of line) context.lineTo(x, y);
  }
}

/** @type {(context: CanvasRenderingContext2D, lines: XY[][], colour: string, width: number) => void} */
function stroke(context, lines, colour, width) {
  [context.strokeStyle, context.lineWidth] = [colour, width];
  for (let at = 0; at < lines.length; at += LINES_TO_A_PATH) {
    trace(context, lines.slice(at, at + LINES_TO_A_PATH));
    context.stroke();
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {[string, XY[][]][]} ground
 * @param {Record<"open" | "tunnels", Map<string, XY[][]>>} streets
 * @param {import("./view.js").View} view
 */
export function paint(context, ground, { open: streets, tunnels }, view) {
  context.lineCap = context.lineJoin = "round";
  for (const [name, shapes] of ground) {
    const { colour, width, edge } = LAYERS[name] ?? { colour: "transparent" };
    if (width) {
      stroke(context, shapes, colour, width);
      continue;
    }
    // One path for all rings, since holes are rings of their own.
    trace(context, shapes);
    context.fillStyle = colour;
    context.fill();
    if (edge && view.resolution < 2)
      stroke(
        context,
        shapes.map((ring) => [...ring, ring[0]]),
        edge,
        0.7,
      );
  }
  if (!view.planar && view.resolution > FAR) {
    for (const { name, fill, far = fill, width } of STREETS)
      stroke(
        context,
        [streets, tunnels].flatMap((all) => all.get(name) ?? []),
        far,
        Math.max(width / 2 - 2.5, 0.7),
      );
    return;
  }
  const weight = view.planar ? 0.6 : clamp((1.5 / view.resolution) ** 0.6, 0.16, 2.5);
  context.save();
  for (const { name, edge, width } of STREETS) {
    const [lines, inner] = [tunnels.get(name) ?? [], width * weight];
    context.lineCap = "butt";
    context.setLineDash([4, 3]);
    stroke(context, lines, TUNNEL.edge, edge ? inner + 2 : 0.8);
    context.setLineDash([]);
    if (edge) stroke(context, lines, TUNNEL.fill, inner);
  }
  context.restore();
  for (const { name, fill, edge, width } of STREETS)
    stroke(
      context,
      streets.get(name) ?? [],
      edge ?? fill,
      Math.max(width * weight, 0.6) + (edge ? Math.min(1.5, 4 * weight) : 0),
    );
  for (const { name, fill, edge, width } of STREETS)
    if (edge) stroke(context, streets.get(name) ?? [], fill, width * weight);
}
