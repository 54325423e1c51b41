/** @file The stops of the form. A long list folds up, so that the fields below it stay in reach. */

import { find } from "./dom.js";
import { StopRow } from "./stop-row.js";
import { BLANK_STOP } from "./trip.js";

/**
 * @import { Answer } from "./api.js"
 * @import { Wish } from "./trip.js"
 */

/** A list of more rows than the first shows only as many as the second, until it is unfolded. */
const [LONG, FOLDED] = [8, 4];
/** The most stops that a route can have. */
const MAX_STOPS = 64;

export class StopList {
  add = find("#add", HTMLButtonElement);
  #unfold = find("#unfold", HTMLButtonElement);
  /** @type {StopRow[]} */
  #rows = [];
  #isUnfolded = false;
  #cap;
  #changed;

  /**
   * @param {number} cap The most stops that the service takes.
   * @param {() => void} changed
   */
  constructor(cap, changed) {
    this.#cap = Math.min(cap, MAX_STOPS);
    this.#changed = changed;
    this.add.addEventListener("click", () => {
      const row = this.#rows.find((row) => !row.place.spot.name) ?? this.#addRow();
      this.#isUnfolded = true;
      changed();
      row.place.input.focus();
    });
    this.#unfold.addEventListener("click", () => {
      this.#isUnfolded = !this.#isUnfolded;
      this.#fold();
    });
  }

  /** @returns {Wish[]} Also those that have terms but no place yet. */
  get wishes() {
    const all = this.#rows.map((row) => row.wish);
    return all.filter((wish) => JSON.stringify(wish) !== JSON.stringify(BLANK_STOP));
  }

  set wishes(wishes) {
    if (Math.abs(wishes.length - this.#rows.length) > 1) this.#isUnfolded = false;
    for (const row of this.#rows.splice(wishes.length)) row.element.remove();
    wishes.forEach((wish, at) => ((this.#rows[at] ?? this.#addRow()).wish = wish));
  }

  /** What to say of the service's cap, once the list has reached it. */
  get capWords() {
    if (this.#cap === MAX_STOPS) return `A route has at most ${MAX_STOPS} stops.`;
    return `This service takes at most ${this.#cap} stops. Whoever runs it can allow more with: stopover serve --max-stops ${MAX_STOPS}`;
  }

  /** @param {Wish[]} wishes Whether the service would refuse so many. */
  isOverCap(wishes) {
    return wishes.reduce((sum, { count }) => sum + (parseInt(count) || 1), 0) > this.#cap;
  }

  /**
   * Brings the row of a request's stop into view.
   * @param {number} via
   */
  reveal(via) {
    const row = this.#asked().at(via - 1);
    this.#isUnfolded ||= row?.element.hidden ?? false;
    this.#fold();
    return row;
  }

  /**
   * Gives each stop the number that the map shows for it. With no route, it gets its number in the
   * list, by which a reason names it.
   * @param {Answer} [answer]
   */
  number(answer) {
    for (const row of this.#rows) row.badge.textContent = "";
    this.#asked().forEach(({ badge }, at) => {
      const visits = (answer?.stops ?? []).flatMap(({ via }, index) =>
        via === at + 1 ? index + 1 : [],
      );
      const sign = visits.length > 1 ? `×${visits.length}` : visits.join();
      badge.textContent = answer?.length === undefined ? String(at + 1) : sign;
      badge.classList.toggle("listed", answer?.length === undefined);
    });
  }

  /** @param {boolean} isTimed */
  align(isTimed) {
    this.#rows.forEach((row, at) => row.label(at + 1, isTimed));
    this.add.disabled = this.#rows.length >= this.#cap;
    const isFull = this.add.disabled && !this.isOverCap(this.wishes);
    find("#cap", HTMLElement).textContent = isFull ? this.capWords : "";
    this.#fold();
  }

  #fold() {
    const isLong = this.#rows.length > LONG;
    this.#rows.forEach(
      (row, at) => (row.element.hidden = isLong && !this.#isUnfolded && at >= FOLDED),
    );
    this.#unfold.textContent = this.#isUnfolded
      ? "Show fewer stops"
      : `Show all ${this.#rows.length} stops`;
    [this.#unfold.hidden, this.#unfold.ariaExpanded] = [!isLong, String(this.#isUnfolded)];
  }

  /** A request leaves the empty stops out. */
  #asked() {
    return this.#rows.filter((row) => row.place.spot.name);
  }

  #addRow() {
    const row = new StopRow(() => {
      this.#rows = this.#rows.filter((other) => other !== row);
      row.element.remove();
      this.#changed();
      this.add.focus();
    });
    row.last.addEventListener("change", () => {
      for (const other of this.#rows) other.last.checked &&= other === row;
    });
    for (const input of [row.stay, row.earliest, row.latest]) {
      // A time means nothing without a departure.
      input.addEventListener("change", () => {
        if (input.value && find('[name="leave"][value=""]', HTMLInputElement).checked)
          find('[name="leave"][value="now"]', HTMLInputElement).checked = true;
      });
    }
    this.#rows.push(row);
    find("#stops", HTMLElement).append(row.element);
    return row;
  }
}
