/** Checks input of any form, and writes it as the sources of a request. See `web/wire/src/request.rs`. */

import type { Engine } from "./engine.js";
import { Fault, each, within } from "./faults.js";

/** GeoJSON collections may lie this deep in each other. */
const MAX_NESTING = 100;

type Members = Record<string, unknown>;

/** What to do with lines and points. */
export type Paths = "refuse" | "skip" | "keep";

export function isObject(value: unknown): value is Members {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** How many arrays deep the first number lies, or 0 if there is none. */
export function depthOf(value: unknown, limit = 6): number {
  if (ArrayBuffer.isView(value)) return 1;
  if (!Array.isArray(value) || limit === 0) return 0;
  for (const item of value) {
    if (typeof item !== "object" || item === null) return 1;
    const depth = depthOf(item, limit - 1);
    if (depth > 0) return depth + 1;
  }
  return 0;
}

/** Writes one source at a time. */
export class SourceWriter {
  private polygons = 0;
  /** They come after the polygons, so they wait here. */
  private paths: Float64Array[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly onPaths: Paths,
  ) {}

  write(input: unknown): void {
    const { engine } = this;
    const start = engine.at;
    engine.push(0);
    this.polygons = 0;
    if (Array.isArray(input) && isObject(input[0]) && "type" in input[0]) each(input, "feature", (item) => this.geoJson(item, 1));
    else if (Array.isArray(input)) this.coordinates(input);
    else if (isObject(input) && ArrayBuffer.isView(input.coordinates)) this.flat(input);
    else if (isObject(input)) this.geoJson(input, 0);
    else throw new Fault("a polygon, a multipolygon or GeoJSON", input);
    engine.numbers[start] = this.polygons;
    engine.push(this.paths.length);
    for (const path of this.paths.splice(0)) {
      engine.room(path.length).set(path, engine.at);
      engine.at += path.length;
    }
  }

  private coordinates(lists: unknown[]): void {
    const depth = depthOf(lists);
    if (depth === 1 || depth === 2) throw new Fault("rings of points, [[[x, y], …], …]", lists);
    if (depth === 3) this.polygon(lists);
    else each(lists, "polygon", this.polygon);
  }

  private readonly polygon = (rings: unknown): void => {
    const start = this.engine.at;
    this.engine.push(0);
    const count = each(rings, "ring", this.points);
    this.engine.numbers[start] = count;
    this.polygons++;
  };

  private readonly points = (points: unknown): void => {
    if (!Array.isArray(points)) throw new Fault("an array of points", points);
    const count = points.length;
    const numbers = this.engine.room(1 + 2 * count);
    let at = this.engine.at;
    numbers[at++] = count;
    for (let index = 0; index < count; index++) {
      const point = points[index] as ArrayLike<number> | null | undefined;
      const x = point?.[0];
      const y = point?.[1];
      if (!(Number.isFinite(x) && Number.isFinite(y))) throw within(`point ${index}`, badPoint(point));
      numbers[at++] = x as number;
      numbers[at++] = y as number;
    }
    this.engine.at = at;
  };

  private readonly line = (points: unknown): void => {
    const start = this.engine.at;
    this.points(points);
    if (this.onPaths === "keep") this.paths.push(this.engine.numbers.slice(start, this.engine.at));
    this.engine.at = start;
  };

  private readonly point = (point: unknown): void => {
    if (!Array.isArray(point) || point.length > 0) this.line([point]);
  };

  private geoJson(object: unknown, depth: number): void {
    if (!isObject(object) || depth > MAX_NESTING) throw new Fault("a GeoJSON object, at most 100 levels deep", object);
    const { type, coordinates } = object;
    const inner = (member: unknown) => this.geoJson(member, depth + 1);
    if (type === "Polygon") this.polygon(coordinates);
    else if (type === "MultiPolygon") each(coordinates, "polygon", this.polygon);
    else if (type === "FeatureCollection") each(object.features, "feature", inner);
    else if (type === "GeometryCollection") each(object.geometries, "member", inner);
    else if (type === "Feature" && object.geometry === null) return;
    else if (type === "Feature") inner(object.geometry);
    else if (this.onPaths === "refuse") throw new Fault("a Polygon, a MultiPolygon, a feature or a collection", type);
    else if (type === "LineString") this.line(coordinates);
    else if (type === "MultiLineString") each(coordinates, "line", this.line);
    else if (type === "Point") this.point(coordinates);
    else if (type === "MultiPoint") each(coordinates, "member", this.point);
    else throw new Fault("the name of a GeoJSON type", type);
  }

  private flat(input: Members): void {
    const { engine } = this;
    const coordinates = input.coordinates as Float64Array;
    if (coordinates.length % 2 !== 0) throw new Fault("an even number of coordinates", coordinates.length);
    for (let at = 0; at < coordinates.length; at++) {
      if (!Number.isFinite(coordinates[at])) throw within(`point ${at >> 1}`, new Fault("a finite number", coordinates[at]));
    }
    const rings = offsets(input, "ringOffsets", coordinates.length / 2);
    const polygons = offsets(input, "polygonOffsets", rings.length - 1);
    const numbers = engine.room(coordinates.length + rings.length + polygons.length);
    for (; this.polygons < polygons.length - 1; this.polygons++) {
      const [first, end] = [polygons[this.polygons], polygons[this.polygons + 1]];
      numbers[engine.at++] = end - first;
      for (let ring = first; ring < end; ring++) {
        numbers[engine.at++] = rings[ring + 1] - rings[ring];
        for (let at = 2 * rings[ring]; at < 2 * rings[ring + 1]; at++) numbers[engine.at++] = coordinates[at];
      }
    }
  }
}

function badPoint(point: unknown): Fault {
  const pair = (Array.isArray(point) || ArrayBuffer.isView(point) ? point : []) as ArrayLike<unknown>;
  if (pair.length < 2) return new Fault("a point, [x, y]", point);
  const axis = Number.isFinite(pair[0]) ? 1 : 0;
  return new Fault(`a finite number as ${"xy"[axis]}`, pair[axis]);
}

/** A member that must rise from 0 to `count`. */
function offsets(input: Members, name: string, count: number): ArrayLike<number> {
  const list = (input[name] ?? [0, count]) as ArrayLike<number>;
  for (let at = 0; at < Math.max(list.length || 0, 1); at++) {
    const isLast = !(at + 1 < list.length);
    const rises = at === 0 ? list[0] === 0 : Number.isInteger(list[at]) && list[at] >= list[at - 1];
    if (!rises || (isLast && list[at] !== count)) {
      throw within(`${name}[${at}]`, new Fault(`whole numbers that rise from 0 to ${count}`, list[at]));
    }
  }
  return list;
}
