/** @file Starts the binary named by STOPOVER on a free loopback port, and a browser to look at it. */

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

import axe from "axe-core";
import { chromium } from "playwright-core";

/** @import { Page } from "playwright-core" */

/** Along one meridian, where a thousandth of a degree takes 80 s at 5 km/h. */
export const VILLAGE = `id,name,place,highway,amenity,shop,opening_hours,lat,lon
home,Home,,,,,,47.000,9
near,Corner Pharmacy,,,pharmacy,,Mo-Fr 08:00-18:00,47.003,9
far,Night Pharmacy,,,pharmacy,,Mo-Su 08:00-23:00,46.9955,9
bread,Bakery One,,,,bakery,,47.001,9
stop,Oberdorf,,bus_stop,,,,47.02,9
village,Oberdorf,village,,,,,47.03,9
inn1,Eagle,,,restaurant,,,47.04,9
inn2,Eagle,,,bar,,,46.96,9
`;

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

export function launch() {
  const name = process.env.CHROMIUM ?? "chromium";
  const executablePath = execFileSync("sh", ["-c", 'command -v "$0"', name], {
    encoding: "utf8",
  }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * @param {string} [table] A table or a map, to serve in place of the sample.
 * @param {string[]} more Further flags.
 */
export async function serve(table, ...more) {
  const binary = process.env.STOPOVER ?? assert.fail("set STOPOVER to the path of the binary");
  const folder = mkdtempSync(join(tmpdir(), "stopover-"));
  const data = table ? ["--data", join(folder, "data")] : [];
  if (table) writeFileSync(data[1], table);
  const flags = ["serve", "--listen", "127.0.0.1:0", "--log", "warn", ...data, ...more];
  const server = spawn(binary, flags, { stdio: ["ignore", "pipe", "inherit"] });
  const exit = once(server, "exit");
  for await (const line of createInterface(server.stdout)) {
    const stop = async () => {
      server.kill("SIGTERM");
      assert.deepEqual(await exit, [0, null], "SIGTERM ends the server in good order");
      rmSync(folder, { recursive: true });
    };
    return { url: line.replace("Listening on ", ""), stop };
  }
  throw new Error("the server did not start");
}

/**
 * Opens the page and waits for its first answer. The test fails if a script throws, the security
 * policy is broken, a dialog opens or anything is asked of another host than the page's.
 * @param {import("node:test").TestContext} test
 * @param {import("playwright-core").Browser} browser
 * @param {string} url
 * @param {import("playwright-core").BrowserContextOptions} [options]
 * @param {string[]} others Origins that may be asked too.
 */
export async function visit(test, browser, url, options, ...others) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()));
  page.on(
    "console",
    (line) => line.text().includes("Content Security Policy") && faults.push(line.text()),
  );
  page.on(
    "request",
    (request) =>
      [new URL(url).origin, ...others].includes(new URL(request.url()).origin) ||
      faults.push(request.url()),
  );
  test.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  await settled(page);
  return page;
}

/** @param {import("playwright-core").Page} page */
export function settled(page) {
  return page.waitForSelector('#result[aria-busy="false"]', { state: "attached" });
}

/** @type {(page: Page, name: string) => import("playwright-core").Locator} */
export const field = (page, name) => page.getByRole("combobox", { name, exact: true });

/** @param {Page} page */
export async function title(page) {
  await settled(page);
  return page.innerText("h2");
}

/**
 * The middle of an element, once the map has been drawn again.
 * @param {Page} page
 * @param {string} selector
 */
export async function middle(page, selector) {
  await page.evaluate(
    () => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))),
  );
  const { x, y, width, height } =
    (await page.locator(selector).boundingBox()) ?? assert.fail(selector);
  return { x: x + width / 2, y: y + height / 2 };
}

/** @param {Page} page How many pixels lie between the start and the end. */
export async function span(page) {
  const [a, b] = [await middle(page, "#markers .from"), await middle(page, "#markers .to")];
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/**
 * How many pixels of the map have a colour, once the map is whole.
 * @param {Page} page
 * @param {number[]} colour Its red, green and blue.
 */
export async function pixelsOf(page, colour) {
  await page.waitForSelector('#canvas[aria-busy="false"]');
  await middle(page, "#canvas");
  return page.evaluate((colour) => {
    const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector("#canvas"));
    const pixels =
      canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
    let count = 0;
    for (let at = 0; at < pixels.length; at += 4)
      count += Number(colour.every((part, offset) => pixels[at + offset] === part));
    return count;
  }, colour);
}

/** @param {Page} page The names in the list, once it is up to date. */
export async function visits(page) {
  await settled(page);
  return page.locator("#visits h3").allInnerTexts();
}

/** @type {(page: Page, name: string | RegExp) => Promise<void>} */
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** @param {Page} page What axe finds against the rules of accessibility. */
export async function barriers(page) {
  await page.evaluate(axe.source);
  /** @type {import("axe-core").AxeResults} */
  const { violations } = await page.evaluate("axe.run()");
  return violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html)}`);
}

/**
 * Puts a finger on a point and another below it, and doubles the gap between them.
 * @param {Page} page
 * @param {{x: number, y: number}} point
 */
export async function pinch(page, { x, y }) {
  const screen = await page.context().newCDPSession(page);
  /** @type {(type: "touchStart" | "touchMove" | "touchEnd", ...gaps: number[]) => Promise<unknown>} */
  const touch = (type, ...gaps) =>
    screen.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: gaps.map((gap, id) => ({ x, y: y + gap, id })),
    });
  await touch("touchStart", 0);
  await touch("touchStart", 0, 50);
  await touch("touchMove", 0, 100);
  await touch("touchEnd");
}

/**
 * The content of a file that the page offers.
 * @param {Page} page
 * @param {string} name
 */
export async function download(page, name) {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    press(page, `Download ${name}`),
  ]);
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
}

/**
 * Checks that each arrival is the last departure plus the leg, and that the headline is their sum.
 * @param {Page} page
 */
export async function assertAddsUp(page) {
  /** @param {string} text Such as "1 h 35 min", or "under 1 min" for none. */
  const minutes = (text) =>
    60 * Number(/(\d+) h/.exec(text)?.[1] ?? 0) +
    Number(/(?<!under )\b(\d+) min/.exec(text)?.[1] ?? 0);
  const clock = (/** @type {string} */ time) =>
    60 * Number(time.slice(0, 2)) + Number(time.slice(3, 5));
  const total = minutes(await title(page));
  let [passed, start] = [0, NaN];
  for (const row of await page.locator("#visits > li").all()) {
    const [text, arrive] = [await row.innerText(), clock(await row.locator("time").innerText())];
    start = Number.isNaN(start) ? arrive : start;
    assert.equal(arrive, (start + passed) % 1440, text);
    for (const [part] of text.matchAll(/(wait|stay|takes) [^·]*/g)) passed += minutes(part);
    const leave = /leave (?:\w+ )?(\d\d:\d\d)/.exec(text)?.[1];
    assert.equal(leave ? clock(leave) : arrive, (start + passed) % 1440, text);
    passed += minutes((await row.locator(".leg").allInnerTexts()).join());
  }
  assert.equal(passed, total);
}
