// The package gives the same result in a Node worker, a page, a page's worker, and under Vite.

import assert from "node:assert/strict";
import { once } from "node:events";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { Worker } from "node:worker_threads";

import { build, createServer } from "vite";

import { xor } from "../pkg/polysweep.js";
import { launch, serve } from "./browser.js";

const input = [[[[0, 0], [7, 1], [2, 5]]], [[[1, -1], [6, 4], [-1, 3]]]];
const [call, expected] = [`xor(...${JSON.stringify(input)})`, xor(...input)];
const pkg = join(import.meta.dirname, "../pkg");
const browser = await launch();

/** A new folder with a page that imports the package by a name, itself and in a worker. */
function project(name) {
  const folder = mkdtempSync(join(tmpdir(), "polysweep-"));
  after(() => rmSync(folder, { recursive: true }));
  const files = {
    "index.html": '<!doctype html><script type="module" src="./main.js"></script>',
    "worker.js": `import { xor } from "${name}"; postMessage(${call});`,
    "main.js": `import { xor } from "${name}";
      const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
      worker.onmessage = ({ data }) => (globalThis.results = [${call}, data]);`,
  };
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  cpSync(pkg, name === "polysweep" ? join(folder, "node_modules/polysweep") : folder, { recursive: true });
  return folder;
}

async function assertWorks(address) {
  const page = await browser.newPage();
  await page.goto(address);
  const results = await page.waitForFunction(() => globalThis.results);
  assert.deepEqual(await results.jsonValue(), [expected, expected]);
  await page.close();
}

test("in a Node worker", async () => {
  const code = `require("node:worker_threads").parentPort.postMessage(require(${JSON.stringify(pkg)}).${call})`;
  assert.deepEqual(await once(new Worker(code, { eval: true }), "message"), [expected]);
});

test("in a page and its worker, with no bundler", async () => {
  await assertWorks(await serve(project("./polysweep.js")));
});

test("under Vite's development server, with no settings", async () => {
  const server = await createServer({ root: project("polysweep"), logLevel: "error", server: { host: "127.0.0.1", port: 0 } });
  try {
    await assertWorks((await server.listen()).resolvedUrls.local[0]);
  } finally {
    await server.close();
  }
});

test("built by Vite", async () => {
  const root = project("polysweep");
  await build({ root, logLevel: "error", build: { assetsDir: "" } });
  await assertWorks(await serve(join(root, "dist")));
});
