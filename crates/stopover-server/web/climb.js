/** @file How much a route climbs, with a small profile of its heights. */

import { find, make, shape } from "./dom.js";
import { distance } from "./view.js";

/** @import { Answer, Leg, XY } from "./api.js" */

const [WIDTH, HEIGHT, INSET] = [320, 54, 6];
/** The metres that the profile spans at least, so that a flat route looks flat. */
const LEAST_RANGE = 30;

/** @param {Answer} [answer] */
export function showClimb(answer) {
  const figure = find("#climb", HTMLElement);
  const legs = answer?.ascent === undefined ? [] : profile(answer.legs);
  const known = legs.flat().flatMap(({ height }) => height ?? []);
  figure.hidden = known.length < 2;
  if (!answer || figure.hidden) return;

  const [low, high] = [Math.min, Math.max].map((pick) => known.reduce((a, b) => pick(a, b)));
  /** @type {(point: {along: number, height: number | null}) => XY} */
  const pixel = ({ along, height }) => [
    INSET + (along / (answer.length || 1)) * (WIDTH - 2 * INSET),
    HEIGHT -
      INSET -
      (((height ?? low) - low) / Math.max(high - low, LEAST_RANGE)) * (HEIGHT - 2 * INSET),
  ];
  /** @type {XY[][]} It breaks off where the heights do. */
  const runs = [[]];
  for (const point of legs.flat()) {
    if (point.height === null) runs.push([]);
    else runs[runs.length - 1].push(pixel(point));
  }
  const hills = runs
    .filter((run) => run.length > 1)
    .flatMap((run) => [
      shape("path", { class: "ground", d: `M${run[0][0]},${HEIGHT} ${run.join(" ")}V${HEIGHT}` }),
      shape("path", { d: `M${run.join(" ")}` }),
    ]);
  const ends = legs.slice(0, answer.open_end ? undefined : -1).map((leg) => leg[leg.length - 1]);
  const stops = ends.filter(({ height }) => height !== null).map(pixel);
  const range = `${Math.round(low)} to ${Math.round(high)} m above the sea`;
  const [up, down] = [answer.ascent, answer.descent].map((metres) => Math.round(metres ?? 0));
  figure.replaceChildren(
    shape(
      "svg",
      {
        viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
        role: "img",
        "aria-label": `The route's heights, ${range}`,
      },
      ...hills,
      ...stops.map(([x, y]) => shape("circle", { cx: String(x), cy: String(y), r: "3" })),
    ),
    make("figcaption", {}, make("b", {}, `${up} m up, ${down} m down`), range),
  );
}

/**
 * Each point of each leg, with its metres from the start.
 * @param {Leg[]} legs
 */
function profile(legs) {
  let before = 0;
  return legs.map(({ geometry, heights, length }) => {
    const narrowing = Math.cos((geometry[0][1] * Math.PI) / 180);
    /** @type {XY[]} */
    const flat = geometry.map(([x, y]) => [x * narrowing, y]);
    let sum = 0;
    const sums = flat.map((point, at) => (sum += distance(point, flat[at - 1] ?? point)));
    const points = sums.map((own, at) => ({
      along: before + (length * own) / (sum || 1),
      height: heights?.[at] ?? null,
    }));
    before += length;
    return points;
  });
}
