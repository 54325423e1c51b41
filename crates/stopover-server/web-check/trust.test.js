/** @file What the page says can be relied on: its warnings, its sums, its undoing and its errors. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import {
  PHONE,
  VILLAGE,
  assertAddsUp,
  barriers,
  field,
  launch,
  press,
  serve,
  settled,
  title,
  visit,
  visits,
} from "./harness.js";

const [browser, sample, village] = await Promise.all([launch(), serve(), serve(VILLAGE)]);
after(() => Promise.all([browser.close(), sample.stop(), village.stop()]));

const ERRANDS = `${village.url}/#from=Home&via=pharmacy&via=bakery&speed=5km/h`;

test("a wait overnight is warned of at the top, and each mend ends it", async (t) => {
  const page = await visit(t, browser, `${ERRANDS}&depart=2025-10-14T23:10`, PHONE);
  const warning = page.locator("#warning");
  assert.match(
    await warning.innerText(),
    /waits overnight[^]*Pharmacy is closed until Wed 08:00. Leave earlier, or make the stop optional/,
  );
  const box = (await warning.boundingBox()) ?? assert.fail();
  assert.ok(box.y + box.height < PHONE.viewport.height);
  assert.deepEqual(await barriers(page), []);
  await assertAddsUp(page);
  assert.match(await page.innerText("#visits"), /opens Wed 08:00[^]*leave Wed 08:10/);

  // The night pharmacy is 6 minutes away, takes 10, and closes at 23:00.
  for (const mend of [
    /^Leave at 22:4[34]$/,
    /^Leave at Wed 07:\d\d$/,
    "Make “pharmacy” optional",
  ]) {
    await press(page, mend);
    assert.match(await title(page), /^\d\d min/);
    assert.doesNotMatch((await warning.textContent()) ?? "", /waits/);
    if (typeof mend === "string") break;
    await press(page, "Undo");
    await warning.getByText("waits overnight").waitFor();
  }
  assert.deepEqual(await visits(page), ["Home", "Bakery One", "Home"]);
  assert.equal(
    await page.innerText("#notes"),
    "“pharmacy” is left out: it would mean a long wait.",
  );
});

test("a departure is offered only if it helps, and late hours that are unknown are told", async (t) => {
  // To leave later by the whole wait would find the first pharmacy closed.
  const both = "via=Corner+Pharmacy&via=Night+Pharmacy&window2=21:00-&speed=5km/h";
  const page = await visit(t, browser, `${village.url}/#from=Home&${both}&depart=2025-10-14T15:00`);
  await page.getByRole("button", { name: /^Leave at 17:4[56]$/ }).waitFor();
  assert.equal(await page.locator("#warning button").count(), 1);

  await page.goto(
    `${village.url}/#from=Home&via=Corner+Pharmacy&speed=5km/h&depart=2025-10-17T19:00`,
  );
  await press(page, /^Leave at 17:4[56]$/);
  assert.match(await title(page), /^18 min/);

  await page.goto(`${ERRANDS}&depart=2025-10-14T21:30`);
  await page.locator("#warning").getByText("no opening hours for Bakery One").waitFor();
  await press(page, "Use only places whose hours are known");
  assert.match(page.url(), /known_hours=true/);
});

test("a chosen place is no match, and does not raise the average", async (t) => {
  const trip = `${sample.url}/#from=Ateneum&via=sushi&via=bookshop&goal=profitable`;
  const page = await visit(t, browser, trip);
  await field(page, "Stop 2").fill("Kiasm");
  await page.getByRole("option", { name: /^Kiasma museum/ }).click();
  await settled(page);
  const [sushi, chosen] = await Promise.all(
    [1, 2].map((via) => page.innerText(`[data-via="${via}"] .about`)),
  );
  assert.match(chosen, /chosen by you$/);
  assert.doesNotMatch(await page.innerText("#result"), /100%/);
  assert.match(await page.innerText("#summary"), RegExp(`average match ${/\d+%/.exec(sushi)}`));
});

test("a limit in per cent is told in minutes", async (t) => {
  // The walk there and back takes 8 minutes.
  const trip = `${village.url}/#from=Home&via=pharmacy&speed=5km/h&goal=profitable&stay=30&depart=2025-10-14T10:00`;
  const page = await visit(t, browser, trip);
  const words = "The limit allows 46 min in all: 30 min at the stops, and up to 16 min of travel.";
  assert.equal(await page.innerText("#allowance"), words);
  assert.ok((await page.innerText("#summary")).includes(words));
  await page.getByLabel("Keep low").selectOption("distance");
  await settled(page);
  assert.equal(
    await page.innerText("#allowance"),
    "The limit allows 801 m, or about 10 min of travel.",
  );
});

test("Undo and Back take back one edit each, and what was typed comes again", async (t) => {
  const page = await visit(t, browser, `${ERRANDS}&goal=reliable&depart=2025-10-14T10:00`);
  const state = () =>
    page.$$eval("#trip input:not([type=range])", (all) =>
      all
        .map((input) =>
          input instanceof HTMLInputElement ? `${input.value} ${input.checked}` : "",
        )
        .join(),
    );
  /** @type {(label: string, text: string) => Promise<void>} */
  const type = async (label, text) => {
    await page.getByLabel(label, { exact: true }).selectText();
    await page.keyboard.type(text);
  };
  // No answer comes, as on a slow line.
  await page.route("**/v1/route*", () => {});
  const states = [];
  for (const edit of [
    () => type("End", "Bakery One"),
    () => type("Limit", "+30%"),
    () => page.keyboard.press("Enter").then(() => type("Limit", "+45%")),
    () => type("Each stop takes", "15"),
    () => page.getByLabel("Day and time").pressSequentially("1122"),
    () => page.getByLabel("Best matches").check(),
    () => press(page, "Timing of stop 1").then(() => page.getByLabel("Stay for").first().fill("5")),
    () => field(page, "Stop 1").fill(""),
    () => type("Stop 2", "restau"),
  ]) {
    states.push(await state());
    await edit();
  }
  const last = await state();
  /** @param {() => Promise<unknown>} move */
  const after = async (move) => {
    const before = page.url();
    await move();
    await page.waitForURL((url) => url.href !== before);
    return state();
  };
  for (const [at, expected] of states.toReversed().entries())
    assert.equal(
      await after(() => (at % 2 ? press(page, "Undo") : page.goBack())),
      expected,
      `undo ${at}`,
    );
  assert.ok(await page.getByRole("button", { name: "Undo" }).isDisabled());
  for (const expected of [...states.slice(1), last])
    assert.equal(await after(() => press(page, "Redo")), expected);
});

test("an edit from the route keeps what was typed since", async (t) => {
  const page = await visit(t, browser, ERRANDS);
  await page.route("**/v1/route*", () => {});
  await field(page, "End").fill("Oberdorf");
  await page.getByLabel("Remove stop 1", { exact: true }).click();
  await press(page, /^\d: Bakery One/);
  await press(page, "Keep this one");
  assert.match(page.url(), /to=Oberdorf&via=bakery&name1=Bakery\+One&at1=bread&/);
});

test("the timetable adds up as it is shown", async (t) => {
  const stops = "via=pharmacy&via=bank&via=bar&via=florist&via=museum&window5=11:07-";
  for (const more of ["depart=2025-10-14T10:00:40", "arrive_by=2025-10-14T16:00&by=bike&stay=7.5"])
    await assertAddsUp(
      await visit(t, browser, `${sample.url}/#from=Ateneum&to=Kiasma&${stops}&${more}`),
    );
});

test("each mistake is told at its field", async (t) => {
  const page = await visit(t, browser, `${sample.url}/#from=Ateneum`);
  const [plain, timed] = [
    "from=Ateneum&via=bank&via=bar",
    "from=Ateneum&via=bank&via=bar&depart=2025-10-14T10:00",
  ];
  for (const [trip, selector] of [
    ["from=91,24", "[name=from]"],
    [`${plain}&to=61,25`, "[name=to]"],
    [`${plain}&via=x&name3=Gone&at3=node/1`, '[aria-label="Stop 3"]'],
    [`${plain}&via=zzyzx`, '[aria-label="Stop 3"]'],
    [`${plain}&within=soon`, "[name=within]"],
    [`${plain}&within=45`, "[name=within]"],
    [`${plain}&goal=reliable&limit=20%25`, "[name=limit]"],
    [`${plain}&speed=fast`, "[name=speed]"],
    [`${plain}&score_by=zzyzx`, "[name=score_by]"],
    [`${plain}&open_at=teatime`, "[name=open_at]"],
    [`${plain}&exclude=node/1`, "#excluded"],
    [`${plain}&in_order=true&last1=true`, "[name=in_order]"],
    [`${plain}&by=straight&minimize=time`, "[name=minimize]"],
    [`${plain}&depart=teatime`, "#time input"],
    [`${plain}&arrive_by=teatime`, "#time input"],
    [`${plain}&by=car&park=true&park_at=zzyzx`, "[name=park_at]"],
    [`${plain}&by=car&park=true&park_time=long`, "[name=park_time]"],
    [`${plain}&count2=0-`, "[name=within]"],
    [`${plain}&count2=lots`, ".row:nth-child(2) select"],
    [`${timed}&stay=long`, "[name=stay]"],
    [`${timed}&stay2=long`, ".row:nth-child(2) .text input"],
    [`${timed}&window2=-10:00`, ".row:nth-child(2) [type=time]"],
  ]) {
    await page.goto(`${sample.url}/#${trip}`);
    const marked = page.locator(`${selector}[aria-describedby=fault]`);
    await marked.waitFor({ timeout: 5000 }).catch(() => assert.fail(trip));
    await settled(page);
    const isBeside = await marked.evaluate(
      (input) => input.closest(".field")?.lastElementChild?.id === "fault",
    );
    assert.ok(isBeside && (await page.isVisible("#fault")), trip);
    await page.goto(`${sample.url}/#from=Ateneum`);
    await page.locator("#fault").waitFor({ state: "detached" });
  }
  await page.goto(`${sample.url}/#${timed}`);
  await page.getByLabel("Day and time").press("Backspace");
  await field(page, "Start").focus();
  await page.locator("#time + #fault").getByText("only part of a time").waitFor();
});
