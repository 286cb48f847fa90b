// Writes the workloads of docs/performance.md for `table.js`: `node workloads.js FOLDER`.
//
// The folder must have the npm packages world-atlas, us-atlas and topojson-client in its node_modules.

import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";

import { random } from "../tests/shapes.js";

const folder = process.argv[2];
const require = createRequire(resolve(folder, "index.json"));
const next = random(1);

const between = (low, high) => low + (high - low) * next();
const range = (length, make) => Array.from({ length }, (_, at) => make(at));
const halves = (polygons) => [0, 1].map((half) => polygons.filter((_, at) => at % 2 === half));
const bar = (x, y, width, height) => [[[x, y], [x + width, y], [x + width, y + height], [x, y + height], [x, y]]];
const squares = (shift, size) => range(40_000, (at) => bar(30 * Math.floor(at / 200) + shift, 30 * (at % 200) + shift, size, size));
const discs = (count, field, radius) => range(count, () => radial(between(0, field), between(0, field), Array(32).fill(radius()), next()));
const star = (x) => [radial(x, 0, range(3000, () => between(100, 1000)), 0)];
const frames = (side) => range(8000, (at) => 4 * at + 4).flatMap((r) => [side(r, -r), side(r, r - 2)]);

function radial(x, y, radii, phase) {
  const angle = (at) => phase + (2 * Math.PI * at) / radii.length;
  const ring = radii.map((radius, at) => [x + radius * Math.cos(angle(at)), y + radius * Math.sin(angle(at))]);
  return [[...ring, ring[0]]];
}

function moved(polygons, angle, dx = 0, dy = 0) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return polygons.map((rings) => rings.map((ring) => ring.map(([x, y]) => [cos * x - sin * y + dx, sin * x + cos * y + dy])));
}

/** A map's polygons, without those that cross the antimeridian or have a ring with no area. */
function atlas(file, layer) {
  const topology = require(file);
  const { features } = require("topojson-client").feature(topology, topology.objects[layer]);
  const isPlain = (ring) => new Set(ring.map(String)).size >= 3 && ring.slice(1).every(([x], at) => Math.abs(x - ring[at][0]) <= 180);
  const polygons = features.flatMap(({ geometry }) => (geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates));
  return polygons.filter((rings) => rings.every(isPlain));
}

const land = atlas("world-atlas/land-10m.json", "land");
const WORKLOADS = {
  checkerboard: ["xor", squares(0, 20), squares(15, 20)],
  "tilted-checkerboard": ["xor", moved(squares(0, 20), 0.3), moved(squares(15, 20), 0.3)],
  windows: ["difference", squares(0, 20), squares(5, 10)],
  lattice: ["intersection", range(400, (at) => bar(20 * at, -10, 10, 8010)), range(400, (at) => bar(-10, 20 * at, 8010, 10))],
  nested: ["union", frames((r, y) => bar(-r, y, 2 * r, 2)), frames((r, x) => bar(x, -r, 2, 2 * r))],
  stars: ["intersection", star(0), star(150)],
  discs: ["union", ...halves(discs(10_000, 1000, () => between(3, 9)))],
  pile: ["union", ...halves(discs(1000, 100, () => 40))],
  tiny: ["intersection", [radial(0, 0, range(8, (at) => (at % 2 ? 6 : 10)), 0.1)], [radial(3, 2, range(8, (at) => (at % 2 ? 7 : 9)), 0.5)]],
  coastlines: ["intersection", land, moved(land, 0.001, between(0.2, 0.4), between(0.1, 0.2))],
  slivers: ["xor", land, atlas("world-atlas/land-50m.json", "land")],
  counties: ["union", ...halves(atlas("us-atlas/counties-10m.json", "counties"))],
};

const wkt = (list) => (typeof list[0] === "number" ? list.join(" ") : `(${list.map(wkt)})`);
const index = {};
for (const [name, [op, a, b]] of Object.entries(WORKLOADS)) {
  for (const [side, polygons] of Object.entries({ a, b })) writeFileSync(resolve(folder, `${name}.${side}.wkt`), `MULTIPOLYGON${wkt(polygons)}`);
  index[name] = { op };
}
writeFileSync(resolve(folder, "index.json"), JSON.stringify(index));
