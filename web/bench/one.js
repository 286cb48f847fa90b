// Times one engine on one workload, and tells `run.js` its best time so far after each round.

import { readFileSync } from "node:fs";

import { area, fromWkt } from "../tests/shapes.js";

/** A round repeats the call for at least so many milliseconds, and rounds go on until they have taken so many. */
const [ROUND, ALL_ROUNDS] = [20, 1000];

const [engine, stem, operation] = process.argv.slice(2);
const module = await import(engine === "polysweep" ? "../pkg/polysweep.js" : engine);
const run = (module.default ?? module)[operation];
const [a, b] = ["a", "b"].map((side) => fromWkt(readFileSync(`${stem}.${side}.wkt`, "utf8")));
const tell = (message) => new Promise((sent) => process.send(message, sent));

await tell({ isReady: true });
try {
  for (let spent = 0, time = Infinity; spent < ALL_ROUNDS; ) {
    const start = performance.now();
    let [calls, elapsed, result] = [0, 0, []];
    for (; elapsed < ROUND; calls++) {
      result = run(a, b);
      elapsed = performance.now() - start;
    }
    spent += elapsed;
    time = Math.min(time, elapsed / calls);
    await tell({ time, area: area(result) });
  }
} catch {
  await tell({ failure: "throws" });
}
process.disconnect();
