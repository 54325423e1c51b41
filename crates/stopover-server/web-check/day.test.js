/** @file A whole day on the page: deadlines, parking, sights, sheets of stops and hills. */

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

import {
  PHONE,
  VILLAGE,
  assertAddsUp,
  barriers,
  download,
  field,
  launch,
  press,
  serve,
  settled,
  title,
  visit,
  visits,
} from "./harness.js";

const HILL = fileURLToPath(new URL("../../../fixtures/index-v3", import.meta.url));

const [browser, ...servers] = await Promise.all([
  launch(),
  serve("", "--max-stops", "64"),
  serve(VILLAGE),
  serve("", "--data", HILL),
]);
const [sample, village, hill] = servers;
after(() => Promise.all([browser.close(), ...servers.map((server) => server.stop())]));

/** @param {number} count */
function round(count) {
  const row = (/** @type {number} */ at) =>
    `order ${at},${60.166 + 0.0013 * (at % 7)},${24.938 + 0.0003 * at},5\n`;
  return `label,lat,lon,stay\n${Array.from({ length: count }, (_, at) => row(at)).join("")}`;
}

/** @type {(page: import("playwright-core").Page, text: string) => Promise<void>} */
async function pick(page, text) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    press(page, "Stops from a file…"),
  ]);
  await chooser.setFiles({ name: "round.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
}

test("with a time to arrive by, the page says when to leave", async (t) => {
  const page = await visit(t, browser, `${village.url}/#from=Home&via=pharmacy&speed=5km/h`);
  await page.getByLabel("Arrive by").check();
  await page.getByLabel("Day and time").fill("2025-10-14T17:00");
  await settled(page);
  // A little over 8 minutes of walking, and 10 at the stop.
  assert.match(await page.innerText("#summary"), /Leave at 16:41 to arrive by 17:00/);
  await assertAddsUp(page);
  await page.getByLabel("Day and time").fill("2025-10-15T03:00");
  await page
    .locator("#warning")
    .getByText(/ends 3 h \d+ min early/)
    .waitFor();
});

test("a trip parks once, and walks to its stops", async (t) => {
  const trip = `${sample.url}/#from=60.1772,24.9502&via=pharmacy&via=florist&depart=2025-10-14T10:00`;
  const page = await visit(t, browser, trip);
  assert.ok(await page.getByLabel("Park once").isHidden());
  await page.getByLabel("Car", { exact: true }).check();
  await page.getByLabel("Park once").check();
  await page.getByLabel("Parking takes").fill("5");
  await page.keyboard.press("Enter");
  const [, park, , , back] = await visits(page);
  assert.equal(back, park.replace("Park at", "Back at"));
  const legs = await page.locator(".leg").allInnerTexts();
  assert.deepEqual(
    legs.map((leg) => /drive|walk/.exec(leg)?.[0]),
    ["drive", "walk", "walk", "walk", "drive"],
  );
  await assertAddsUp(page);
  const walk = await page.getByRole("link", { name: "Google Maps, the walk" }).getAttribute("href");
  assert.match(walk ?? "", /travelmode=walking/);
  assert.deepEqual([await page.locator("#markers .park").count(), await barriers(page)], [1, []]);
});

test("as many sights as fit fill the time that is given", async (t) => {
  const page = await visit(
    t,
    browser,
    `${sample.url}/#from=Ateneum&depart=2025-10-14T11:00&within=1h`,
  );
  await press(page, "As many sights as fit");
  const few = (await visits(page)).length;
  assert.ok(parseInt(await title(page)) <= 60 && few === 4, `${few} rows`);
  await page.getByLabel("Trip at most").fill("85 min");
  await page.keyboard.press("Enter");
  const names = await visits(page);
  assert.ok(names.length > few);
  assert.match(await page.innerText("#summary"), RegExp(`${names.length - 2} stops fit`));
  await page.locator('#markers [aria-label^="2:"]').click();
  await press(page, "Not this one");
  assert.ok(!(await visits(page)).slice(1, -1).includes(names[2]));
});

test("a sheet of 40 stops stays readable, shows progress, and comes back as a spreadsheet", async (t) => {
  const page = await visit(
    t,
    browser,
    `${sample.url}/#from=Ateneum&by=bike&depart=2025-10-14T10:00`,
    PHONE,
  );
  // The first search is made to prove nothing, and the second waits to be let through.
  let release = () => {};
  const released = new Promise((resolve) => (release = () => resolve(undefined)));
  await page.route("**/v1/route*", async (route) => {
    if (route.request().postDataJSON().time_limit > 1) return released.then(() => route.continue());
    await route.fulfill({ json: { ...(await (await route.fetch()).json()), status: "feasible" } });
  });
  await press(page, "Edit trip");
  await pick(page, round(40));
  await page
    .locator("#progress")
    .getByText(/Looking for a better route/)
    .waitFor();
  assert.match((await page.textContent("#summary")) ?? "", /Best so far/);
  assert.equal(await page.locator("#visits [data-via]").count(), 40);
  release();
  await settled(page);
  assert.ok(await page.isHidden("#progress"));
  assert.equal(await page.locator("#stops .row:visible").count(), 4);
  await press(page, "Show all 40 stops");
  assert.deepEqual(
    [await page.locator("#stops .row:visible").count(), await barriers(page)],
    [40, []],
  );

  await press(page, "Route");
  const names = (await visits(page)).slice(1, -1);
  assert.ok(((await page.locator("#visits").boundingBox())?.height ?? Infinity) < 42 * 90);
  await assertAddsUp(page);
  const { text } = await download(page, "a spreadsheet");
  assert.deepEqual(text.match(/order \d+/g), names);
});

test("a sheet is dropped on the page, its faults are named, and the cap says how to raise it", async (t) => {
  const page = await visit(t, browser, `${village.url}/#from=Home&via=bakery`);
  const text =
    "label;query;window;colour\n<b>pills</b>;pharmacy;2025-10-14 10:00/2025-10-14 11:00;red\n;Bakery One;;";
  await page.goto(`${page.url()}&depart=2025-10-14T09:50`);
  const dataTransfer = await page.evaluateHandle((text) => {
    const carried = new DataTransfer();
    carried.items.add(new File([text], "day.csv"));
    return carried;
  }, text);
  await page.dispatchEvent("#canvas", "dragover", { dataTransfer });
  await page.dispatchEvent("#drop:visible", "drop", { dataTransfer });
  await page.getByRole("heading", { name: "<b>pills</b>" }).waitFor();
  assert.match(await page.innerText("#sheet-note"), /the 2 stops of day.csv[^]*not used: .?colour/);
  assert.match(await page.innerText("#stops"), /10:00.*11:00/);

  await pick(page, (await download(page, "a spreadsheet")).text);
  await page.getByText("of round.csv").waitFor();
  assert.match(await field(page, "Stop 1").inputValue(), /^(Bakery One|Corner Pharmacy)$/);
  await press(page, "Undo");

  await pick(page, "at,stay\nHome,5\nNowhere,soon");
  await page
    .locator("#pick ~ #fault")
    .getByText(/row 3: /)
    .waitFor();
  await pick(page, `query\n${"bakery\n".repeat(17)}`);
  await page
    .locator("#add ~ #fault")
    .getByText(/at most 16 stops.*--max-stops 64/)
    .waitFor();
  await press(page, "Undo");
  await page.getByRole("heading", { name: "<b>pills</b>" }).waitFor();
  assert.equal(await field(page, "Stop 2").inputValue(), "Bakery One");
});

test("a route over a hill shows its climb and its profile", async (t) => {
  const page = await visit(t, browser, `${hill.url}/#from=35.005,25&to=35.01,25`);
  assert.match(await page.innerText("#climb"), /^[45]\d m up, 0 m down/);
  const line = (await page.getAttribute("#climb path:not(.ground)", "d")) ?? "";
  const heights = [...line.matchAll(/,([\d.]+)/g)].map(([, y]) => Number(y));
  assert.ok(heights[0] - heights[heights.length - 1] > 40, "it rises to the right");
  assert.deepEqual(await barriers(page), []);
  const flat = await visit(t, browser, `${sample.url}/#from=Ateneum&to=Kiasma`);
  assert.ok(await flat.isHidden("#climb"));
});
