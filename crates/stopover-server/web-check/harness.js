/** @file Starts the binary named by STOPOVER on a free loopback port, and a browser to look at it. */

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

import { chromium } from "playwright-core";

export function launch() {
  const name = process.env.CHROMIUM ?? "chromium";
  const executablePath = execFileSync("sh", ["-c", 'command -v "$0"', name], {
    encoding: "utf8",
  }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** @param {string} [table] A CSV file's content, to serve in place of the sample. */
export async function serve(table) {
  const binary = process.env.STOPOVER ?? assert.fail("set STOPOVER to the path of the binary");
  const folder = mkdtempSync(join(tmpdir(), "stopover-"));
  const data = table ? ["--data", join(folder, "places.csv")] : [];
  if (table) writeFileSync(data[1], table);
  const flags = ["serve", "--listen", "127.0.0.1:0", "--log", "warn", ...data];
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
 * policy is broken, a dialog opens or anything is asked of another host.
 * @param {import("node:test").TestContext} test
 * @param {import("playwright-core").Browser} browser
 * @param {string} url
 * @param {import("playwright-core").BrowserContextOptions} [options]
 */
export async function visit(test, browser, url, options) {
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
      new URL(request.url()).origin === new URL(url).origin || faults.push(request.url()),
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
  return page.waitForSelector('#result[aria-busy="false"]');
}
