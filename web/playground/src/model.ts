/** What the page and its worker tell each other. y points up. */

import type { Face, MultiPolygon, Pair } from "polysweep";

export type Mode = "union" | "intersection" | "difference" | "xor" | "faces" | "offset";
export type Join = "round" | "mitre" | "bevel";

/** One source. Its rings are open, and it is never changed: an edit makes another. */
export interface Shape {
  name: string;
  properties: [string, string][];
  polygons: MultiPolygon;
}

export interface Job {
  sources: MultiPolygon[];
  mode: Mode;
  distance: number;
  join: Join;
  /** The grid's cell, a power of two, or 0 for f64. */
  cell: number;
  wantsEvents: boolean;
}

export interface Solution {
  /** In any mode but faces, they have no sources. */
  result: Face[];
  /** The faces of all sources, which tell who covers a point. */
  faces: Face[];
  /** Whether rounding to the grid had to bend edges. */
  isSnapped: boolean;
  /** The sweep's events if they were wanted, or why there are none. */
  events?: SweepEvent[] | string;
}

/** An event, and the sweep line just above it. See `clip-core/src/sweep/record.rs`. */
export interface SweepEvent {
  at: Pair;
  isCrossing: boolean;
  intervals: Interval[];
}

/** A wall, and the stretch of the sweep line to its right. */
export interface Interval {
  bottom: Pair;
  top: Pair;
  sources: number[];
  isBoundary: boolean;
  isKept: boolean;
  awaitsCrossing: boolean;
}

export interface Upload {
  name: string;
  bytes: Uint8Array;
}

export interface Contents {
  shapes: Shape[];
  warnings: string[];
}

/** What the worker can be asked. */
export interface Services {
  solve(job: Job): Solution;
  read(file: Upload): Contents;
}
