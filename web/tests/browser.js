// Starts Chromium and local servers for the tests, and stops them afterwards.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { after } from "node:test";

import { chromium } from "playwright-core";

export async function launch() {
  assert.ok(process.env.CHROMIUM, "CHROMIUM must be the browser's path, as web/run-tests makes it");
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
  after(() => browser.close());
  return browser;
}

/** Serves a folder as `web/play` does, and gives its address. */
export async function serve(folder) {
  const script = join(import.meta.dirname, "../playground/serve.js");
  const server = spawn(process.execPath, [script, folder, "0"], { stdio: ["ignore", "pipe", "inherit"] });
  after(() => server.kill());
  return String(await once(server.stdout, "data")).match(/http:\S+/)[0];
}
