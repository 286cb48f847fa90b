// Times the package beside polygon-clipping and polyclip-ts: `node table.js FOLDER SECONDS`.
//
// The folder has NAME.a.wkt and NAME.b.wkt for each workload, and an index.json with each one's `op`. A time is from
// nested arrays to nested arrays. Each engine has a process of its own, and SECONDS for each workload. The two
// peers run at once.

import { fork } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

const ENGINES = ["polysweep", "polygon-clipping", "polyclip-ts"];
const [folder, seconds] = process.argv.slice(2);
if (!(seconds > 0)) throw new Error("usage: web/bench/run [SECONDS [FOLDER]]");

/** The milliseconds and the result's area, or why there are none. */
function measure(engine, name, operation) {
  const child = fork(join(import.meta.dirname, "one.js"), [engine, join(folder, name), operation]);
  let [outcome, timer] = [{ failure: "crashes" }, undefined];
  child.on("message", (message) => {
    outcome = message;
    timer ??= setTimeout(() => child.kill("SIGKILL"), 1000 * seconds);
  });
  return new Promise((resolve) => {
    child.on("close", (_, signal) => {
      clearTimeout(timer);
      resolve(outcome.isReady ? { failure: signal === "SIGKILL" ? `over ${seconds} s` : "crashes" } : outcome);
    });
  });
}

const rounded = (number) => Number(number.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 5 });
const ratios = [];
console.log(`| Workload | ${ENGINES.join(" | ")} | Times as fast |\n|---|--:|--:|--:|--:|`);
for (const [name, { op }] of Object.entries(JSON.parse(readFileSync(join(folder, "index.json"))))) {
  const ours = await measure(ENGINES[0], name, op);
  const peers = await Promise.all(ENGINES.slice(1).map((engine) => measure(engine, name, op)));
  if (ours.failure) process.exitCode = 1;
  const ratio = Math.min(...peers.map((peer) => peer.time ?? Infinity)) / ours.time;
  if (Number.isFinite(ratio)) ratios.push(ratio);
  const differs = ({ area }) => Math.abs(area - ours.area) > 1e-6 * ours.area;
  const cells = [ours, ...peers].map((one) => one.failure ?? rounded(one.time) + (differs(one) ? " (other area)" : ""));
  console.log(`| ${name} | ${cells.join(" | ")} | ${Number.isFinite(ratio) ? rounded(ratio) : ""} |`);
}
const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
console.log(`\nMilliseconds. Geometric mean of the ${ratios.length} that a peer finishes: ${rounded(mean)} times as fast.`);
