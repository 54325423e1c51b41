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
 * @property {number} [lead_time]
 * @property {number[]} [skipped]
 * @typedef {{arrive?: string, wait?: number, stay?: number, window?: string, leave?: string, closes?: string}} Times
 * @typedef {Place & Times & {via: number, query: string, label?: string, at?: string, choices?: (Place & Figures)[]}} Stop
 * @typedef {{turn: string, mode: string, text: string, length: number, range: XY}} Step
 * @typedef {{by?: string, length: number, duration?: number, steps?: Step[]}} Travel
 * @typedef {Travel & {geometry: XY[], heights?: (number | null)[]}} Leg
 *
 * @typedef {{code: string, message: string, via?: number, field?: string, details?: Record<string, string>}} Notice
 *
 * @typedef {object} Outcome
 * @property {"optimal" | "feasible" | "infeasible" | "unknown"} status
 * @property {string} [reason]
 * @property {string} [reason_code]
 * @property {number} [reason_via]
 * @property {string} goal
 * @property {string} by
 * @property {string} minimize
 * @property {string} [depart]
 * @property {string} [finish]
 * @property {string} [arrive_by]
 * @property {number} [ascent]
 * @property {number} [descent]
 * @property {End & Times} [parking]
 * @property {number} [bound]
 * @property {number} [limit]
 * @property {End} from
 * @property {End} to
 * @property {boolean} [open_end]
 * @property {Stop[]} stops
 * @property {Leg[]} legs
 * @property {(Figures & {stops: Stop[]})[]} [frontier]
 * @property {Notice[]} notices
 * @property {{search_ms: number, solve_ms: number}} timing
 * @typedef {Outcome & Figures} Answer
 *
 * @typedef {object} Setup
 * @property {boolean} planar
 * @property {number} streets
 * @property {string[]} credits
 * @property {{name: string}[]} attributes
 * @property {{max_stops: number, max_choices: number, max_time_limit: number}} limits
 * @property {Position[]} [bounds]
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

  /** Whether it is the trip that must change, and not the service or the connection. */
  get isOfTheTrip() {
    return this.field !== undefined || this.code === "invalid_request" || this.code === "too_large";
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
 * @param {string} path
 * @param {Record<string, string>} parameters
 * @param {Blob | string} body
 * @param {AbortSignal} [signal]
 */
export function post(path, parameters, body, signal) {
  const headers = typeof body === "string" ? { "content-type": "application/json" } : undefined;
  return send(`${path}?${new URLSearchParams(parameters)}`, {
    method: "POST",
    body,
    headers,
    signal,
  });
}

/**
 * @param {object} request
 * @param {AbortSignal} [signal]
 * @returns {Promise<Answer>}
 */
export async function route(request, signal) {
  return json(await post("v1/route", { format: "json" }, JSON.stringify(request), signal), signal);
}

/**
 * @param {Position} position
 * @returns {XY}
 */
export function xy(position) {
  return "lat" in position ? [position.lon, position.lat] : [position.x, position.y];
}
