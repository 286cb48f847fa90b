// Shapes and measures that the tests and the benchmark share.

export const box = (x, y, size) => [[[x, y], [x + size, y], [x + size, y + size], [x, y + size], [x, y]]];

export const feature = (coordinates, properties = {}) => ({
  type: "Feature",
  properties,
  geometry: { type: "Polygon", coordinates },
});

export const collection = (...features) => ({ type: "FeatureCollection", features });

/** The signed area of a multipolygon whose rings are closed. */
export function area(polygons) {
  let twice = 0;
  for (const ring of polygons.flat()) {
    for (let at = 1; at < ring.length; at++) twice += ring[at - 1][0] * ring[at][1] - ring[at][0] * ring[at - 1][1];
  }
  return twice / 2;
}

/** The polygons in some WKT. */
export function fromWkt(text) {
  const ring = (points) => points.slice(1, -1).split(",").map((point) => point.trim().split(/\s+/).map(Number));
  const polygons = text.match(/\(\s*\([^()]*\)(\s*,\s*\([^()]*\))*\s*\)/g) ?? [];
  return polygons.map((polygon) => polygon.match(/\([^()]*\)/g).map(ring));
}

/** Numbers from 0 to 1 that follow from a seed. */
export function random(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}
