/** Plain geometry for showing and picking. Nothing here decides a result. */

import type { MultiPolygon, Pair, Polygon } from "polysweep";

export interface Box {
  centre: Pair;
  size: Pair;
}

export function mapped(polygons: MultiPolygon, move: (point: Pair) => Pair): MultiPolygon {
  return polygons.map((rings) => rings.map((ring) => ring.map(move)));
}

export function boxOf(polygons: MultiPolygon): Box {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of polygons.flat(2)) {
    [left, bottom, right, top] = [Math.min(left, x), Math.min(bottom, y), Math.max(right, x), Math.max(top, y)];
  }
  if (left > right) return { centre: [0, 0], size: [100, 100] };
  const longer = Math.max(right - left, top - bottom) || 1;
  return { centre: [left / 2 + right / 2, bottom / 2 + top / 2], size: [right - left || longer, top - bottom || longer] };
}

export function contains(polygon: Polygon, [x, y]: Pair): boolean {
  let isInside = false;
  for (const ring of polygon) {
    ring.forEach((to, at) => {
      const from = ring[(at || ring.length) - 1];
      if (from[1] > y !== to[1] > y && x < xAt(from, to, y)) isInside = !isInside;
    });
  }
  return isInside;
}

/** Where the line through two points of different heights is at a height. */
export function xAt(from: Pair, to: Pair, y: number): number {
  return from[0] + (to[0] - from[0]) * ((y - from[1]) / (to[1] - from[1]));
}

export function distance(a: Pair, b: Pair): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

export function middle(a: Pair, b: Pair): Pair {
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
}
