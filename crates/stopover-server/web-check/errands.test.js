/** @file Running errands with the page: overruling it, the clock, directions, and a phone. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import {
  PHONE,
  VILLAGE,
  barriers,
  field,
  launch,
  middle,
  pinch,
  pixelsOf,
  press,
  serve,
  settled,
  span,
  title,
  visit,
  visits,
} from "./harness.js";

const [browser, sample, village] = await Promise.all([launch(), serve(), serve(VILLAGE)]);
after(() => Promise.all([browser.close(), sample.stop(), village.stop()]));

const WALK = `${sample.url}/#from=Ateneum&to=60.1651,24.951&via=pharmacy&via=bookshop`;
const PHARMACY = `${village.url}/#from=Home&via=pharmacy&speed=5km/h&minimize=time`;

test("a choice is taken from the list at its stated cost, and Back undoes that", async (t) => {
  const page = await visit(t, browser, PHARMACY);
  assert.deepEqual(
    [await title(page), (await visits(page))[1]],
    ["8 min · 667 m", "Corner Pharmacy"],
  );
  await page.getByText("1 other choice, from +4 min").click();
  await press(page, /^Night Pharmacy.*\+4 min/);
  assert.deepEqual(
    [await title(page), (await visits(page))[1]],
    ["12 min · 1 km", "Night Pharmacy"],
  );
  assert.equal(await page.evaluate(() => document.activeElement?.textContent), "Night Pharmacy");
  await page.reload();
  assert.equal((await visits(page))[1], "Night Pharmacy");
  await page.goBack();
  await page.getByRole("heading", { name: "Corner Pharmacy" }).waitFor();
  assert.equal(await field(page, "Stop 1").inputValue(), "pharmacy");
  assert.ok(await page.getByRole("button", { name: "Undo" }).isDisabled());
});

test("a place on the map is refused, used, or made a stop", async (t) => {
  const page = await visit(t, browser, PHARMACY);
  await press(page, "1: Corner Pharmacy");
  await page.getByRole("dialog").getByText("Not this one").click();
  assert.equal((await visits(page))[1], "Night Pharmacy");
  await press(page, /^Not Corner Pharmacy/);
  assert.equal((await visits(page))[1], "Corner Pharmacy");

  await press(page, "Zoom out");
  await press(page, "Zoom out");
  await page.waitForSelector("#key");
  const [home, corner] = [
    await middle(page, "#markers .from"),
    await middle(page, '#markers [aria-label^="1:"]'),
  ];
  await page.mouse.click(home.x, home.y + 1.5 * (home.y - corner.y));
  await press(page, "Use this one (+4 min)");
  assert.equal((await visits(page))[1], "Night Pharmacy");
  await page.mouse.click(home.x + 100, home.y);
  await press(page, "Stop here");
  assert.equal((await visits(page)).length, 4);
  await press(page, "Undo");
  await page.waitForFunction(() => document.querySelectorAll("#visits h3").length === 3);
});

test("a suggestion means that very place, and an ambiguous name gives choices", async (t) => {
  const page = await visit(t, browser, PHARMACY);
  for (const [kind, length] of [
    ["village", "3.34 km"],
    ["bus stop", "2.22 km"],
  ]) {
    await field(page, "End").fill("Oberd");
    await page.getByRole("option", { name: `Oberdorf ${kind}` }).click();
    assert.ok((await title(page)).endsWith(length), await title(page));
  }
  await field(page, "End").fill("Eagle");
  await page.keyboard.press("Enter");
  const question = page.getByRole("group", { name: "Which “Eagle” do you mean?" });
  await question.waitFor();
  assert.deepEqual([await page.locator(".error").count(), await barriers(page)], [0, []]);
  await question.getByRole("button", { name: "Eagle bar" }).click();
  await settled(page);
  assert.match(page.url(), /to=Eagle&to_at=inn2/);
  assert.equal(await question.count(), 0);

  await field(page, "End").fill("apotheke");
  await page.keyboard.press("Enter");
  await press(page, "Night Pharmacy pharmacy");
  assert.equal((await visits(page)).at(-1), "Night Pharmacy");
});

test("a timed trip is a timetable that keeps to hours, stays, windows and order", async (t) => {
  const page = await visit(t, browser, `${PHARMACY}&via=bakery`);
  const times = async () => {
    await settled(page);
    return (await page.locator("#visits time").allInnerTexts()).map((time) => time.slice(0, 5));
  };
  await page.getByLabel("Leave at").check();
  await page.getByLabel("Day and time").fill("2025-10-14T17:30");
  await press(page, "Timing of stop 2");
  const bakery = page.getByRole("group", { name: "Timing of stop 2" });
  await bakery.getByLabel("Last stop").check();
  assert.deepEqual(await times(), ["17:30", "17:34", "17:46", "17:58"]);
  assert.match(
    await page.innerText("#visits"),
    /Corner Pharmacy[^]*closes 18:00[^]*Bakery One[^]*hours unknown/,
  );

  await page.getByLabel("Day and time").fill("2025-10-14T17:50");
  assert.equal((await visits(page))[1], "Night Pharmacy");
  await bakery.getByLabel("Stay for").fill("5");
  await bakery.getByLabel("Not before").fill("18:30");
  assert.equal((await times()).at(-1), "18:36");
  assert.match(await page.innerText("#visits"), /wait 17 min · stay 5 min · leave 18:35/);
  await page.getByLabel("End at the last stop").check();
  assert.deepEqual(await visits(page), ["Home", "Night Pharmacy", "Bakery One"]);
  assert.deepEqual(await barriers(page), []);

  await page.getByLabel("Trip at most").fill("20min");
  await page.keyboard.press("Enter");
  assert.equal(await title(page), "No route");
  await bakery.getByLabel("Optional").check();
  await settled(page);
  await page.reload();
  assert.deepEqual(await visits(page), ["Home", "Night Pharmacy"]);
  assert.match(await page.innerText("#summary"), /leaves out “bakery”/);
  assert.doesNotMatch(await page.innerText("#notes"), /stop \d|--/i);
});

test("directions fold out, and a step highlights its stretch", async (t) => {
  const page = await visit(t, browser, WALK);
  const yellow = [0xff, 0xd2, 0x1f];
  assert.equal(await pixelsOf(page, yellow), 0);
  const leg = page.locator("details.leg").last();
  await leg.getByText("directions").press("Enter");
  const step = leg.getByRole("button", { name: /^Turn (left|right) onto .* \d\d+ m$/ }).first();
  await step.press("Enter");
  await field(page, "Start").focus();
  assert.equal(await step.getAttribute("aria-pressed"), "true");
  assert.ok((await pixelsOf(page, yellow)) > 200);
  assert.deepEqual(await barriers(page), []);
  await step.press("Enter");
  await field(page, "Start").focus();
  assert.equal(await pixelsOf(page, yellow), 0);
});

test("my location is the start, and a link hands the stops on in their order", async (t) => {
  const here = { geolocation: { latitude: 46.99, longitude: 9 }, permissions: ["geolocation"] };
  const page = await visit(t, browser, `${PHARMACY}&via=bakery&to=47.002,9`, here);
  await press(page, "Start at my location");
  await page.getByRole("heading", { name: "My location" }).waitFor();
  const link = await page.getByRole("link", { name: "Open in Google Maps" }).getAttribute("href");
  assert.deepEqual(Object.fromEntries(new URL(link ?? "").searchParams), {
    api: "1",
    origin: "46.99,9",
    destination: "47.002,9",
    travelmode: "walking",
    waypoints: "46.9955,9|47.001,9",
  });
});

test("a phone shows the map and the itinerary together, and edits under the map", async (t) => {
  const page = await visit(t, browser, WALK, PHONE);
  const box = async (/** @type {string} */ selector) =>
    (await page.locator(selector).last().boundingBox()) ?? assert.fail(selector);
  const [map, stop] = [await box("#map"), await box("#visits [data-via] h3")];
  assert.ok(map.height > 300 && stop.y > map.y + map.height && stop.y + stop.height < 844);
  const size = () =>
    page.evaluate(() => [
      document.documentElement.scrollWidth,
      document.documentElement.scrollHeight,
    ]);
  assert.deepEqual([await size(), await barriers(page)], [[390, 844], []]);

  await page.getByRole("button", { name: "Edit trip" }).tap();
  const walking = await page.innerText("#headline");
  await page.getByLabel("Bike").tap();
  await settled(page);
  assert.notEqual(await page.innerText("#headline"), walking);
  assert.deepEqual([await size(), await barriers(page)], [[390, 844], []]);
  await field(page, "Stop 2").fill("zzyzx");
  await page.keyboard.press("Enter");
  await page
    .locator("#headline")
    .getByText(/No place matches .*zzyzx/)
    .waitFor();
  await press(page, "Undo");
  await page.locator("#headline").getByText(/min/).waitFor();
  await page.getByRole("button", { name: "Route", exact: true }).tap();
  assert.match(await page.innerText("#summary"), /by bike/);

  const before = await span(page);
  await pinch(page, { x: 30, y: 100 });
  assert.ok(Math.abs((await span(page)) / before - 2) < 0.1);
});
