/** @file Requests to the service, and the shapes of its answers. */

/**
 * @typedef {[number, number]} XY Longitude and latitude, planar x and y, or a pixel.
 * @typedef {{lat: number, lon: number} | {x: number, y: number}} Position
 * @typedef {{name?: string | null, kind?: string | null, address?: string}} Names
 * @typedef {Position & Names & {id?: string}} End
 * @typedef {End & {id: string, score: number, hours?: string, attributes: Record<string, string>}} Place
 * @typedef {object} Figures Those of a route.
 * @property {number} [length]
 * @property {number} [duration]
 * @property {number} [elapsed]
 * @property {number} [effort]
 * @property {number} [min_score]
 * @property {number} [total_score]
 * @property {number[]} [skipped]
 * @typedef {{arrive?: string, wait?: number, leave?: string, closes?: string}} Times
 * @typedef {Place & Times & {via: number, query: string, choices?: (Place & Figures)[]}} Stop
 * @typedef {{turn: string, mode: string, text: string, length: number, range: XY}} Step
 * @typedef {{length: number, duration?: number, geometry: XY[], steps?: Step[]}} Leg
 *
 * @typedef {{code: string, message: string, via?: number, details?: Record<string, string>}} Notice
 *
 * @typedef {object} Outcome
 * @property {"optimal" | "feasible" | "infeasible" | "unknown"} status
 * @property {string} [reason]
 * @property {string} goal
 * @property {string} by
 * @property {string} minimize
 * @property {string} [depart]
 * @property {string} [finish]
 * @property {number} [bound]
 * @property {number} [limit]
 * @property {End} from
 * @property {End} to
 * @property {boolean} [open_end]
 * @property {Stop[]} stops
 * @property {Leg[]} legs
 * @property {Figures[]} [frontier]
 * @property {Notice[]} notices
 * @property {{search_ms: number, solve_ms: number}} timing
 * @typedef {Outcome & Figures} Answer
 *
 * @typedef {object} Setup
 * @property {boolean} planar
 * @property {number} streets
 * @property {string[]} credits
 * @property {{name: string}[]} attributes
 * @property {{max_stops: number, max_choices: number, max_frontier: number}} limits
 * @property {{template: string, credit: string} | null} tiles
 * @property {{request: {from: string, to: string, via: string[], by?: string}, ends: XY[], names: (string | null)[]}} example
 */

const RETRIES = 2;

/** The service's error object. */
export class Refusal extends Error {
  /** @param {{message: string, code?: string, field?: string, via?: number, choices?: End[]}} error */
  constructor({ message, code, field, via, choices = [] }) {
    super(message);
    this.code = code;
    this.field = field;
    this.via = via;
    this.choices = choices;
  }
}

/**
 * A series of tasks in which each cancels the one before, so that a late reply never replaces a
 * newer one.
 */
export class Latest {
  #controller = new AbortController();

  cancel() {
    this.#controller.abort();
  }

  /**
   * @param {(signal: AbortSignal) => Promise<void>} task
   * @param {(error: Error) => void} fail
   */
  run(task, fail) {
    this.cancel();
    const { signal } = (this.#controller = new AbortController());
    task(signal).catch((error) => signal.aborted || fail(error));
  }
}

/**
 * Waits, and then throws if the task was cancelled meanwhile.
 * @param {number} milliseconds
 * @param {AbortSignal} [signal]
 */
export async function pause(milliseconds, signal) {
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
  signal?.throwIfAborted();
}

/**
 * @param {string} path
 * @param {RequestInit & {signal?: AbortSignal}} options
 */
async function send(path, options) {
  for (let tries = 0; ; tries++) {
    const response = await fetch(path, options).catch(() => {
      throw new Refusal({ message: "The service cannot be reached." });
    });
    if (response.ok) return response;
    if (response.status !== 503 || tries === RETRIES) {
      const body = await response.json().catch(() => undefined);
      throw new Refusal(body?.error ?? { message: `The service answered ${response.status}.` });
    }
    await pause(1000, options.signal);
  }
}

/**
 * @param {Response} response
 * @param {AbortSignal} [signal]
 */
async function json(response, signal) {
  const body = await response.json();
  signal?.throwIfAborted();
  return body;
}

/**
 * @param {string} path
 * @param {Record<string, unknown>} [parameters] Those that are empty or false are left out.
 * @param {AbortSignal} [signal]
 */
export async function get(path, parameters = {}, signal = undefined) {
  const given = Object.entries(parameters).filter(([, value]) => value || value === 0);
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
  return json(await send(`${path}?${query}`, { signal }), signal);
}

/**
 * @param {object} request
 * @param {string} format
 * @param {AbortSignal} [signal]
 */
export function routeAs(request, format, signal) {
  const [body, headers] = [JSON.stringify(request), { "content-type": "application/json" }];
  return send(`v1/route?format=${format}`, { method: "POST", body, headers, signal });
}

/**
 * @param {object} request
 * @param {AbortSignal} [signal]
 * @returns {Promise<Answer>}
 */
export async function route(request, signal) {
  return json(await routeAs(request, "json", signal), signal);
}

/**
 * @param {Position} position
 * @returns {XY}
 */
export function xy(position) {
  return "lat" in position ? [position.lon, position.lat] : [position.x, position.y];
}
