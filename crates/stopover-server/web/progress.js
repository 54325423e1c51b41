/** @file That a route is being sought, and for how much longer. */

import { find } from "./dom.js";

const [result, box] = [find("#result", HTMLElement), find("#progress", HTMLElement)];
const [words, bar] = [find("#progress span", HTMLElement), find("progress", HTMLProgressElement)];

/** A search that ends within so many milliseconds shows no bar. */
const BLINK = 300;

let timer = 0;

/** What is on show is now out of date. */
export function begin() {
  end();
  result.ariaBusy = "true";
  result.classList.add("stale");
  words.textContent = "Finding the route…";
  bar.removeAttribute("value");
  timer = window.setTimeout(() => (box.hidden = false), BLINK);
}

/** @param {number} seconds The most that the search goes on for. */
export function goOn(seconds) {
  clearTimeout(timer);
  const began = performance.now();
  const tick = () => {
    const passed = (performance.now() - began) / 1000;
    words.textContent = `Looking for a better route, ${Math.max(1, Math.ceil(seconds - passed))} s more at most`;
    [bar.max, bar.value, box.hidden] = [seconds, passed, false];
    timer = window.setTimeout(tick, 100);
  };
  tick();
}

export function end() {
  clearTimeout(timer);
  [result.ariaBusy, box.hidden] = ["false", true];
}
