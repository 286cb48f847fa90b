// Times one engine on one workload, and tells `table.js` its best time so far after each round.

import { readFileSync } from "node:fs";

import { area, fromWkt } from "../tests/shapes.js";

/** A round repeats the call for at least so many milliseconds, and rounds go on until they have taken so many. */
const [ROUND, ALL_ROUNDS] = [50, 1500];

const [engine, stem, operation] = process.argv.slice(2);
const module = await import(engine === "polysweep" ? "../pkg/polysweep.js" : engine);
const run = (module.default ?? module)[operation];
const [a, b] = ["a", "b"].map((side) => fromWkt(readFileSync(`${stem}.${side}.wkt`, "utf8")));
/** Processor time, with that of the collector's threads. Other programs disturb it less than they do the clock. */
const used = () => Object.values(process.cpuUsage()).reduce((sum, micro) => sum + micro) / 1000;
const tell = (message) => new Promise((sent) => process.send(message, sent));

await tell({ isReady: true });
try {
  for (let spent = 0, time = Infinity; spent < ALL_ROUNDS; ) {
    const [start, end] = [used(), performance.now() + ROUND];
    let [calls, result] = [0, []];
    for (; calls === 0 || performance.now() < end; calls++) result = run(a, b);
    const elapsed = used() - start;
    spent += elapsed;
    time = Math.min(time, elapsed / calls);
    await tell({ time, area: area(result) });
  }
} catch {
  await tell({ failure: "throws" });
}
process.disconnect();
