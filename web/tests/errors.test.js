// Bad input is refused with its place and cause, and the next call works.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

import { configure, faces, offset, simplify, triangulate, union, xor } from "../pkg/polysweep.js";
import { box, collection, feature } from "./shapes.js";

const a = box(0, 0, 4);
const withPoint = (point) => [a[0], [[1, 1], [2, 1], point]];
const coordinates = Float64Array.from(a.flat(2));
const endless = { type: "GeometryCollection", geometries: [] };
endless.geometries.push(endless);

const MISTAKES = [
  [() => union(a, withPoint([NaN, 2])), "union: argument 1, ring 1, point 2: expected a finite number as x, not NaN"],
  [() => xor([a, withPoint([2, Infinity])]), /argument 0, polygon 1, ring 1, point 2: .* as y, not Infinity$/],
  [() => union(withPoint(["2", 2])), /point 2: expected a finite number as x, not "2"$/],
  [() => union(withPoint([2, null])), /point 2: expected a finite number as y, not null$/],
  [() => union(withPoint([2n, 2])), /not 2n$/],
  [() => union(withPoint([2])), /point 2: expected a point, \[x, y\], not an array of length 1$/],
  [() => union(withPoint(undefined)), /point 2: expected a point/],
  [() => union([a[0], 5]), /ring 1: expected an array of points, not 5$/],
  [() => union(a[0]), /argument 0: expected rings of points/],
  [() => union([[a]]), /polygon 0, ring 0, point 0: expected a finite number as x, not an array/],
  [() => union(a, undefined), /argument 1: expected a polygon, a multipolygon or GeoJSON, not undefined$/],
  [() => union("POLYGON EMPTY"), /not "POLYGON EMPTY"$/],
  [() => union({ type: "Point", coordinates: [0, 0] }), /expected a Polygon, .* not "Point"$/],
  [() => union({ type: "Feature" }), /expected a GeoJSON object/],
  [() => union(endless), /at most 100 levels deep/],
  [() => union(collection(feature(a), feature(withPoint([])))), /argument 0, feature 1, ring 1, point 2:/],
  [() => faces(collection(feature(a), feature(null))), /^faces: source 1: expected an array of rings, not null$/],
  [() => union({ coordinates: new Float64Array(7) }), /an even number of coordinates, not 7$/],
  [() => union({ coordinates: Float64Array.of(0, 0, 1, NaN) }), /point 1: expected a finite number, not NaN$/],
  [() => union({ coordinates, ringOffsets: [0, 9] }), /ringOffsets\[1\]: .* rise from 0 to 5, not 9$/],
  [() => union({ coordinates, ringOffsets: [0, 9, 5] }), /ringOffsets\[2\]/],
  [() => union({ coordinates, polygonOffsets: [] }), /polygonOffsets\[0\]/],
  [() => offset(a), "offset: distance: expected a finite number, not undefined"],
  [() => offset(a, 1, { join: "sharp" }), /^offset: join: expected one of round, .* not "sharp"$/],
  [() => offset(a, 1, { joins: "round" }), /expected one of the options join, .* not "joins"$/],
  [() => triangulate(a, { delaunay: 1 }), /delaunay: expected one of false, true, not 1$/],
  [() => configure({ epsilon: -1 }), /^configure: epsilon: expected a finite number that is not negative, not -1$/],
];

const REFUSALS = [
  [() => configure({ maxCrossings: 1 }).union(a, box(2, 2, 4)), "union: the input's edges cross more than 1 times"],
  [() => offset(a, 1, { flatness: 0 }), /^offset: the flatness /],
  [() => simplify(a, -1), /^simplify: the tolerance /],
];

for (const [name, cases] of [["TypeError", MISTAKES], ["RangeError", REFUSALS]]) {
  for (const [call, message] of cases) {
    test(`${name}: ${message}`, () => {
      assert.throws(call, { name, message });
      assert.deepEqual(union(a), [a]);
    });
  }
}

test("input that throws, or calls the package, leaves it working", () => {
  const lazy = (get) => Object.defineProperty({ type: "Polygon" }, "coordinates", { get });
  assert.throws(() => union(a, lazy(() => JSON.parse("{"))), SyntaxError);
  assert.throws(() => union(a, lazy(() => union(a)[0])), /called from within the input of another call/);
  assert.deepEqual(union(a), [a]);
});

test("running out of memory is an error, in the input or in the work, and the next call works", () => {
  const code = `
    import { flat, xor } from "${import.meta.resolve("../pkg/polysweep.js")}";
    const bars = Array.from({ length: 1500 }, (_, at) => [[[2 * at, 0], [2 * at + 1, 0], [2 * at + 1, 3e3], [2 * at, 3e3]]]);
    const across = bars.map(([ring]) => [ring.map(([x, y]) => [y, x])]);
    for (const call of [() => flat.xor(bars, across), () => xor({ coordinates: new Float64Array(4e6) })]) {
      try { call(); } catch (error) { console.log(String(error)); }
      console.log(xor(bars[0], bars[1]).length);
    }`;
  // A page is 64 KB.
  const printed = execFileSync(process.execPath, ["--wasm-max-mem-pages=300", "--input-type=module", "-e", code]);
  assert.match(String(printed), /^(RangeError: xor: .* memory.*\n2\n){2}$/);
});
