/** @file The map page as a visitor meets it. */

import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { after, test } from "node:test";

import {
  download,
  field,
  launch,
  middle,
  pixelsOf,
  serve,
  settled,
  span,
  title,
  visit,
  visits,
} from "./harness.js";

const [browser, sample] = await Promise.all([launch(), serve()]);
after(() => Promise.all([browser.close(), sample.stop()]));

const TRIP = `${sample.url}/#from=60.1713,24.9415&to=60.1651,24.951&via=hotel&via=sushi&via=bookshop`;

test("it opens on a short, proved route over drawn ground, with credit and candidates", async (t) => {
  const page = await visit(t, browser, sample.url);
  assert.match(
    await page.innerText("#summary"),
    /· (\d+ m|1(\.\d+)? km)[^]*Proved best[^]*easiest way on foot/,
  );
  assert.equal(await page.locator("#visits [data-via]").count(), 3);
  assert.match(await page.innerText("#credit"), /OpenStreetMap/);
  await page.waitForSelector("#key");
  const [building, park] = [
    [0xe0, 0xda, 0xce],
    [0xd5, 0xe8, 0xc4],
  ];
  assert.ok((await pixelsOf(page, building)) > 50_000 && (await pixelsOf(page, park)) > 500);
  assert.doesNotMatch(await page.innerText("main"), /profitable|reliable|GExt|\b0\.\d\d\b/i);
  await page.getByLabel("Car", { exact: true }).check();
  await settled(page);
  assert.match(await page.innerText("#summary"), /quickest way by car/);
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
  await page.getByLabel("Remove stop 1", { exact: true }).press("Enter");
  await page.getByLabel("Bike").check();
  const before = await title(page);
  assert.match(await page.innerText("#visits"), /Ateneum[^]*pharmacy/);
  assert.match(page.url(), /#from=Ateneum&.*via=sushi&via=bookshop&via=pharmacy&by=bike/);
  await page.reload();
  assert.equal(await title(page), before);
});

test("more travel buys better matches, and a heuristic is laid beside the best", async (t) => {
  const page = await visit(t, browser, `${TRIP}&minimize=distance`);
  /** @type {string[]} */
  const frontiers = [];
  page.on(
    "request",
    (request) => request.postData()?.includes('"frontier"') && frontiers.push(request.url()),
  );
  await page.getByLabel("No poor match").check();
  /** @param {string} percent */
  const at = async (percent) => {
    await page.locator("#slider").fill(percent);
    await settled(page);
    const [, length, match] =
      /([\d.]+) km[^]*poorest match (\d+)%/.exec(await page.innerText("#summary")) ?? [];
    return { length: Number(length), match: Number(match) };
  };
  const [tight, slack] = [await at("0"), await at("100")];
  assert.ok(
    slack.length > tight.length && slack.match > tight.match,
    JSON.stringify([tight, slack]),
  );
  await page
    .getByRole("img", { name: new RegExp(`is ${tight.match}% .* and ${slack.match}%`) })
    .waitFor();
  assert.equal(frontiers.length, 1, "one request makes the whole chart");

  await page.getByLabel("Least travel", { exact: true }).check();
  await page.getByText("Algorithms").click();
  await page.getByRole("switch").check();
  await page.getByText(/The dashed route takes (.*% more|the same) distance/).waitFor();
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

test("an error stands beside its field until it is mended", async (t) => {
  const page = await visit(t, browser, TRIP);
  await field(page, "Stop 1").fill("");
  await field(page, "Stop 2").fill("hotel, stars >=");
  await page.keyboard.press("Enter");
  await page.locator("#stops .row:nth-child(2) .error").waitFor();
  await field(page, "Stop 2").fill("zzyzx");
  await page.keyboard.press("Enter");
  assert.equal(await title(page), "No route");
  assert.match(await page.innerText("#stops .row:nth-child(2) .error"), /zzyzx/);
  await field(page, "Stop 2").fill("bar");
  await page.keyboard.press("Enter");
  await settled(page);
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
  await page.getByLabel("Walk", { exact: true }).check();
  await settled(page);
  await page.evaluate(() => dispatchEvent(new Event("release")));
  await page.waitForTimeout(300);
  assert.equal(await title(page), walking);
});

test("a download is the route on screen, whatever a new search would give", async (t) => {
  const page = await visit(t, browser, TRIP);
  const names = (await visits(page)).slice(1, -1);
  await page.route("**/v1/route*", (route) => route.abort());
  for (const [label, extension, content] of [
    ["GPX", "gpx", "<trkpt "],
    ["GeoJSON", "geojson", '"LineString"'],
    ["SVG", "svg", "<svg "],
    ["a spreadsheet", "csv", "\ufeffrole,number"],
  ]) {
    const { name, text } = await download(page, label);
    assert.equal(name, `route.${extension}`);
    const plain = text.replaceAll("&amp;", "&");
    for (const part of [content, ...names])
      assert.ok(plain.includes(part), `${name} lacks ${part}`);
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

test("tiles lie under the route, with their credit as text", async (t) => {
  /** @type {string[]} */
  const asked = [];
  const tiles = createServer((request, response) => {
    asked.push(request.url ?? "");
    response.writeHead(200, { "content-type": "image/svg+xml" });
    response.end('<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>');
  });
  await once(tiles.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (tiles.address()).port}`;
  const tiled = await serve(
    "",
    "--tiles",
    `${origin}/{z}/{x}/{y}`,
    "--tiles-credit",
    "<b>Ours</b>",
  );
  try {
    const page = await visit(t, browser, TRIP.replace(sample.url, tiled.url), {}, origin);
    assert.match(await page.innerText("#credit"), /OpenStreetMap.*<b>Ours<\/b>/);
    // The tile that holds the start, by the usual formula.
    const [x, y] = [
      (24.9415 + 180) / 360,
      0.5 - Math.asinh(Math.tan((60.1713 * Math.PI) / 180)) / 2 / Math.PI,
    ];
    const addresses = [15, 16, 17].map(
      (z) => `/${z}/${Math.floor(x * 2 ** z)}/${Math.floor(y * 2 ** z)}`,
    );
    while (!addresses.some((address) => asked.includes(address)))
      await page.waitForEvent("requestfinished");
    assert.ok(asked.length < 60, `${asked.length} tiles`);
  } finally {
    await tiled.stop();
    tiles.close().closeAllConnections();
  }
});
