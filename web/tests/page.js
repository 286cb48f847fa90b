// Drives the playground as a visitor does, and reads what it shows.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { launch, serve } from "./browser.js";

const [browser, address] = [await launch(), await serve(join(import.meta.dirname, "../site"))];

/** A test on a new page. It fails too if the page has an error, or asks for anything but its own files. */
export function visit(name, run, device = { viewport: { width: 1200, height: 900 } }) {
  test(name, async () => {
    const context = await browser.newContext(device);
    const [page, faults] = [await context.newPage(), []];
    const own = ["", "main.js", "worker.js", "style.css", "icon.svg"].map((file) => `GET ${address}${file}`);
    context.on("request", (request) => own.includes(`${request.method()} ${request.url()}`) || faults.push(request.url()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => faults.push(message.text()));
    try {
      await page.goto(address);
      await run(new Visitor(page), page);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

class Visitor {
  constructor(page) {
    this.page = page;
  }

  /** Waits until the picture shows all that has been asked for. */
  async settle() {
    // Asking between frames, and not in them, leaves time for a change of size to be noticed.
    await this.page.waitForFunction(() => globalThis.document.querySelector("#stage").ariaBusy === "false", null, { polling: 10 });
  }

  /** The text of each element that a selector finds. */
  async read(selector) {
    await this.settle();
    return this.page.locator(selector).allTextContents();
  }

  async choose(...values) {
    for (const value of values) await this.page.check(`input[value=${value}]`);
    await this.settle();
  }

  async press(...keys) {
    for (const key of keys) {
      await this.page.keyboard.press(key);
      await this.settle();
    }
  }

  /** Drops files on the page, from an object of names and contents. */
  async drop(files) {
    const dataTransfer = await this.page.evaluateHandle((entries) => {
      const transfer = new globalThis.DataTransfer();
      for (const [name, text] of entries) transfer.items.add(new File([text], name));
      return transfer;
    }, Object.entries(files));
    await this.page.dispatchEvent("#stage", "drop", { dataTransfer });
    await this.settle();
  }

  async download(extension) {
    await this.settle();
    const [file] = await Promise.all([this.page.waitForEvent("download"), this.page.click(`button[value=${extension}]`)]);
    assert.ok(file.suggestedFilename().endsWith(`.${extension}`));
    return readFileSync(await file.path(), "utf8");
  }

  /** The rings of each path of a class, closed, in pixels of the window with y down. */
  async paths(kind) {
    await this.settle();
    const { x, y } = await this.page.locator("#stage").boundingBox();
    const outlines = await this.page.locator(`#stage path.${kind}`).evaluateAll((all) => all.map((one) => one.getAttribute("d")));
    const points = (run) => [...run.matchAll(/([-\d.]+),([-\d.]+)/g)].map((pair) => [x + Number(pair[1]), y + Number(pair[2])]);
    return outlines.map((outline) => outline.split("M").slice(1).map(points).map((ring) => [...ring, ring[0]]));
  }

  /** The pixel at some shares of the width and height of a shape's box, from its top left. */
  async within(shape, across, down) {
    const points = (await this.paths("source"))[shape].flat();
    return [across, down].map((share, axis) => {
      const values = points.map((point) => point[axis]);
      return (1 - share) * Math.min(...values) + share * Math.max(...values);
    });
  }
}
