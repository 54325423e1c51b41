/** @file The card that opens over a place on the map. */

import { find } from "./dom.js";
import { clamp } from "./view.js";

export class Popup {
  #card = find("#popup", HTMLElement);
  #canvas = find("#canvas", HTMLElement);

  constructor() {
    this.#card.addEventListener("keydown", (event) => event.key === "Escape" && this.close());
    this.#card.addEventListener(
      "click",
      ({ target }) => target instanceof HTMLButtonElement && this.close(),
    );
    for (const pane of ["#trip", "#result"])
      find(pane, HTMLElement).addEventListener("focusin", () => this.close());
  }

  get isOpen() {
    return !this.#card.hidden;
  }

  /**
   * @param {HTMLElement[]} content
   * @param {import("./api.js").XY} pixel
   */
  open(content, [x, y]) {
    this.#card.replaceChildren(...content);
    this.#card.hidden = false;
    const [{ offsetWidth, offsetHeight }, { clientWidth, clientHeight }] = [
      this.#card,
      this.#canvas,
    ];
    const left = clamp(x - offsetWidth / 2, 6, clientWidth - offsetWidth - 6);
    const top = clamp(
      y > clientHeight / 2 ? y - offsetHeight - 18 : y + 18,
      6,
      clientHeight - offsetHeight - 6,
    );
    this.#card.style.translate = `${left}px ${top}px`;
    this.#card.querySelector("button")?.focus({ preventScroll: true });
  }

  close() {
    if (this.#card.contains(document.activeElement)) this.#canvas.focus({ preventScroll: true });
    this.#card.hidden = true;
  }
}
