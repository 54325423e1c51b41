/** @file The map page as a visitor meets it. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";

import { launch, serve, settled, visit } from "./harness.js";

/** @import { Page } from "playwright-core" */

const [browser, sample] = await Promise.all([launch(), serve()]);
after(() => Promise.all([browser.close(), sample.stop()]));

const TRIP = `${sample.url}/#from=60.1713,24.9415&to=60.1651,24.951&via=hotel&via=sushi&via=bookshop`;

/** @type {(page: Page, name: string) => import("playwright-core").Locator} */
const field = (page, name) => page.getByRole("combobox", { name, exact: true });

/** @param {Page} page */
async function title(page) {
  await settled(page);
  return page.innerText("h2");
}

/**
 * The middle of an element, once the map has been drawn again.
 * @param {Page} page
 * @param {string} selector
 */
async function middle(page, selector) {
  await page.evaluate(
    () => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))),
  );
  const { x, y, width, height } =
    (await page.locator(selector).boundingBox()) ?? assert.fail(selector);
  return { x: x + width / 2, y: y + height / 2 };
}

/** @param {Page} page How many pixels lie between the start and the end. */
async function span(page) {
  const [a, b] = [await middle(page, "#markers .from"), await middle(page, "#markers .to")];
  return Math.hypot(a.x - b.x, a.y - b.y);
}

test("it opens on a proved route over drawn streets, with credit and candidates", async (t) => {
  const page = await visit(t, browser, sample.url);
  assert.match(await page.innerText("#summary"), /Proved best/);
  assert.equal(await page.locator("#visits details").count(), 3);
  assert.match(await page.innerText("#credit"), /OpenStreetMap/);
  await page.waitForSelector("#key");
  await page.waitForFunction(() => {
    const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector("#canvas"));
    const pixels =
      canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
    return pixels.filter((value, at) => at % 4 === 3 && value > 0).length > pixels.length / 4 / 10;
  });
  await page.getByRole("button", { name: /^2: / }).click();
  assert.match(await page.innerText("#visits details[open] dl"), /(node|way)\//);
});

test("a trip is typed with suggestions by keyboard, and survives a reload", async (t) => {
  const page = await visit(t, browser, TRIP);
  await field(page, "Start").fill("Ateneum");
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "Add a stop" }).press("Enter");
  await page.keyboard.type("pharm");
  await page.getByRole("option", { name: /^pharmacy/ }).waitFor();
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await page.getByLabel("Remove stop 1").press("Enter");
  await page.getByLabel("Bike").check();
  const before = await title(page);
  assert.match(await page.innerText("#visits"), /Ateneum[^]*pharmacy/);
  assert.match(page.url(), /#from=Ateneum&.*via=sushi&via=bookshop&via=pharmacy&by=bike/);
  await page.reload();
  assert.equal(await title(page), before);
});

test("the limit trades length for score, and a heuristic is laid beside the best", async (t) => {
  const page = await visit(t, browser, `${TRIP}&goal=profitable`);
  /** @param {string} percent */
  const at = async (percent) => {
    await page.locator("#slider").fill(percent);
    await settled(page);
    const [, length, score] =
      /^([\d.]+) km[^]*total\sscore\s([\d.]+)/.exec(await page.innerText("#summary")) ?? [];
    return { length: Number(length), score: Number(score) };
  };
  const [tight, slack] = [await at("0"), await at("100")];
  assert.ok(
    slack.length > tight.length && slack.score > tight.score,
    JSON.stringify([tight, slack]),
  );
  await page.getByLabel("Shortest", { exact: true }).check();
  await page.getByRole("switch").check();
  await page.getByText(/The dashed route is .*(% longer|the same)/).waitFor();
  assert.match(page.url(), /compare=gext/);
});

test("the mouse pans, zooms, drags the start and sets the end", async (t) => {
  const page = await visit(t, browser, TRIP);
  /** @type {(from: {x: number, y: number}, right: number, down: number) => Promise<void>} */
  const drag = async ({ x, y }, right, down) => {
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + right, y + down, { steps: 3 });
    await page.mouse.up();
  };
  const start = await middle(page, "#markers .from");
  await drag({ x: 400, y: 700 }, 30, 20);
  const panned = await middle(page, "#markers .from");
  assert.deepEqual([panned.x - start.x, panned.y - start.y].map(Math.round), [30, 20]);

  await drag(panned, 0, 60);
  await settled(page);
  assert.ok(parseFloat(await field(page, "Start").inputValue()) < 60.171);
  await page.mouse.click(450, 600);
  await page.getByRole("button", { name: "End here" }).click();
  await settled(page);
  const end = await middle(page, "#markers .to");
  assert.ok(Math.hypot(end.x - 450, end.y - 600) < 40);

  const before = await span(page);
  await page.mouse.wheel(0, 200);
  await page.waitForTimeout(300);
  assert.ok((await span(page)) < 0.8 * before);
});

test("on a phone nothing overflows, and two fingers zoom", async (t) => {
  const page = await visit(t, browser, TRIP, {
    viewport: { width: 360, height: 740 },
    hasTouch: true,
    isMobile: true,
  });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  const [before, screen] = [await span(page), await page.context().newCDPSession(page)];
  /** @param {number} gap */
  const touchPoints = (gap) => [
    { x: 30, y: 100, id: 0 },
    { x: 30, y: 100 + gap, id: 1 },
  ];
  await screen.send("Input.dispatchTouchEvent", {
    type: "touchStart",
    touchPoints: touchPoints(80),
  });
  await screen.send("Input.dispatchTouchEvent", {
    type: "touchMove",
    touchPoints: touchPoints(160),
  });
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  assert.ok(Math.abs((await span(page)) / before - 2) < 0.1);
});

test("an error stands beside its field until it is mended", async (t) => {
  const page = await visit(t, browser, TRIP);
  await field(page, "Stop 1").fill("");
  await field(page, "Stop 2").fill("hotel, stars >=");
  await page.keyboard.press("Enter");
  await page.locator("#stops .row:nth-child(2) .error").waitFor();
  await field(page, "Stop 2").fill("zzyzx");
  await page.keyboard.press("Enter");
  assert.equal(await title(page), "No route");
  assert.equal(await page.locator(".error").count(), 0);
});

test("a late reply does not replace a newer one", async (t) => {
  const page = await visit(t, browser, TRIP);
  const walking = await title(page);
  // This fetch cannot be aborted, as a reply cannot once it is on its way.
  await page.evaluate(() => {
    const real = fetch;
    window.fetch = async (path, options) => {
      const response = await real(path, { ...options, signal: null });
      if (String(options?.body).includes('"car"')) {
        document.title = "held";
        await new Promise((release) => addEventListener("release", release));
      }
      return response;
    };
  });
  await page.getByLabel("Car", { exact: true }).check();
  await page.waitForFunction(() => document.title === "held");
  await page.getByLabel("Walk").check();
  await settled(page);
  await page.evaluate(() => dispatchEvent(new Event("release")));
  await page.waitForTimeout(300);
  assert.equal(await title(page), walking);
});

test("the route downloads as GPX and GeoJSON", async (t) => {
  const page = await visit(t, browser, TRIP);
  for (const [name, content] of Object.entries({ GPX: /<trkpt /, GeoJSON: /"LineString"/ })) {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByLabel(`Download ${name}`).click(),
    ]);
    assert.equal(download.suggestedFilename(), `route.${name.toLowerCase()}`);
    assert.match(readFileSync(await download.path(), "utf8"), content);
  }
});

test("planar data opens on an example too, and markup in a name stays text", async (t) => {
  const name = "<img src=x onerror=alert(1)>";
  const planar = await serve(
    `name,kind,x,y\n${name},kiosk,10,-20\nOak,well,300,40\nElm,well,-90,250\n`,
  );
  try {
    const page = await visit(t, browser, planar.url);
    assert.match(await page.innerText("#summary"), /Proved best/);
    assert.ok((await page.innerText("#visits")).includes(name));
    await field(page, "Start").fill("img");
    await page.getByRole("option", { name }).waitFor();
    assert.equal(await page.locator("img").count(), 1, "the logo is the only image");
  } finally {
    await planar.stop();
  }
});
