/** @file The map at each zoom, and under the fingers. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { PHONE, launch, middle, pinch, pixelsOf, press, serve, span, visit } from "./harness.js";

/** A road in the open and one in a tunnel, in a place that is mapped only as a hamlet. */
const HAMLET = `<osm version="0.6">
<node id="1" lat="47" lon="9"/><node id="2" lat="47" lon="9.3"/>
<node id="3" lat="47.001" lon="9"/><node id="4" lat="47.001" lon="9.004"/>
<node id="5" lat="47.0005" lon="9.002"><tag k="place" v="hamlet"/><tag k="name" v="Weiler"/></node>
<way id="1"><nd ref="3"/><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way>
<way id="2"><nd ref="3"/><nd ref="4"/><tag k="highway" v="residential"/><tag k="tunnel" v="yes"/></way>
</osm>`;

const [browser, sample, hamlet] = await Promise.all([launch(), serve(), serve(HAMLET)]);
after(() => Promise.all([browser.close(), sample.stop(), hamlet.stop()]));

const WALK = `${sample.url}/#from=Ateneum&to=60.1651,24.951&via=pharmacy&via=bookshop`;
const LANE = `${hamlet.url}/#from=47,9&to=47,9.003`;

test("each zoom names a town and shows the data", async (t) => {
  for (const [trip, town] of /** @type {const} */ ([
    [WALK, /Helsinki|Keskusta|Kluuvi|Kaartinkaupunki|Kruununhaka/],
    [LANE, /Weiler/],
  ])) {
    const page = await visit(t, browser, trip, PHONE);
    await page.evaluate(() => {
      const { prototype } = CanvasRenderingContext2D;
      const write = prototype.fillText;
      prototype.fillText = function (text, x, y) {
        this.canvas.dataset.written += `${text}\n`;
        write.call(this, text, x, y);
      };
    });
    /** What the map says when it is next drawn. */
    const names = async () => {
      await page.waitForSelector('#canvas[aria-busy="false"]');
      await page.locator("#canvas").evaluate((canvas) => (canvas.dataset.written = ""));
      await page.locator("#canvas").dispatchEvent("wheel", { deltaY: 0 });
      await middle(page, "#canvas");
      return `${await page.getAttribute("#canvas", "data-written")}${await page.textContent("#near")}`;
    };
    for (const zoom of [...Array(3).fill("Zoom in"), ...Array(15).fill("Zoom out")]) {
      await press(page, zoom);
      assert.match(await names(), town);
    }
    const { x, y } = await middle(page, "#canvas");
    const painted = await page.locator("#canvas").evaluate(
      (/** @type {HTMLCanvasElement} */ canvas, [x, y]) => {
        const row = canvas.getContext("2d")?.getImageData(x - 150, y - 2, 300, 4).data ?? [];
        return [...row].filter((part, at) => at % 4 === 3 && part > 0).length;
      },
      [x, y],
    );
    assert.ok(painted > 100, `${painted} pixels across the middle`);
    assert.match(await names(), /^(?!.*\d{3} km)/s, "the scale stays that of the data");
  }
});

test("a tunnel is drawn as one", async (t) => {
  const grey = [0xe6, 0xe3, 0xdd];
  const page = await visit(t, browser, LANE);
  assert.ok((await pixelsOf(page, grey)) > 1000);
  await page.goto(`${hamlet.url}/#from=47,9.1&to=47,9.103`);
  await page.getByText("47,9.103").waitFor();
  assert.equal(await pixelsOf(page, grey), 0);
});

test("a pinch zooms with a finger on a marker, and neither moves nor opens that", async (t) => {
  const page = await visit(t, browser, WALK, PHONE);
  const address = page.url();
  for (const marker of [".from", '[aria-label^="1:"]']) {
    await press(page, "Show the whole route");
    const before = await span(page);
    await pinch(page, await middle(page, `#markers ${marker}`));
    assert.ok(Math.abs((await span(page)) / before - 2) < 0.2, marker);
    assert.deepEqual([page.url(), await page.isHidden("#popup")], [address, true]);
  }
});

test("pins stay inside a phone's screen", async (t) => {
  const heap = Array.from({ length: 12 }, (_, at) => `via=60.1772,24.95${at}`).join("&");
  const page = await visit(
    t,
    browser,
    `${sample.url}/#from=60.1651,24.937&by=straight&${heap}`,
    PHONE,
  );
  for (const pane of ["Route", "Edit trip"]) {
    await press(page, pane);
    await middle(page, "#map").then(() => middle(page, "#map"));
    const map = (await page.locator("#map").boundingBox()) ?? assert.fail();
    const pins = await page.locator("#markers .badge").all();
    assert.equal(pins.length, 14);
    for (const pin of pins) {
      const { x, y, width, height } = (await pin.boundingBox()) ?? assert.fail();
      assert.ok(
        x >= 0 && y >= 0 && x + width <= map.width && y + height <= map.height,
        `${x},${y}`,
      );
    }
  }
});
