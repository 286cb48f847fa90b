/** Calls the playground's own module. See `web/playground/engine/src/lib.rs`. */

import type { MultiPolygon, Pair } from "polysweep";

import { Engine } from "../../src/engine.js";
import { SourceWriter } from "../../src/input.js";
import * as output from "../../src/output.js";
import { mapped } from "./geometry.js";
import type { Contents, Interval, Job, Shape, Solution, SweepEvent, Upload } from "./model.js";

/** Filled in by `web/playground/build.js`. */
declare const PACKED_MODULE: string;

const engine = new Engine(PACKED_MODULE);

const COMMANDS = { read: 0, solve: 1, offset: 2, record: 3 };
const MODES = ["union", "intersection", "difference", "xor", "faces"];
const JOINS = ["round", "mitre", "bevel"];

/** Makes a request of some numbers, and then the sources. On a grid, each point goes to its nearest whole cell. */
function ask<T>(name: string, numbers: number[], sources: MultiPolygon[], cell: number, read: () => T): T {
  const inCells = (value: number) => {
    if (Math.abs(value / cell) >= 2 ** 30) throw new RangeError("The shapes are too far from zero for a grid of 32 bits.");
    return Math.round(value / cell);
  };
  const write = () => {
    for (const number of [...numbers, sources.length]) engine.push(number);
    const writer = new SourceWriter(engine, "refuse");
    for (const source of sources) writer.write(cell ? mapped(source, ([x, y]) => [inCells(x), inCells(y)]) : source);
  };
  return engine.call(name, write, read);
}

const flag = () => engine.next() === 1;

export function solveOnGrid({ sources, mode, distance, join, cell }: Job): Pick<Solution, "result" | "isSnapped"> {
  const read = () => ({
    isSnapped: flag(),
    result: output.faces(engine).map(({ sources, polygon }) => ({
      sources,
      polygon: mapped([polygon], ([x, y]) => [x * cell, y * cell])[0],
    })),
  });
  if (mode !== "offset") return ask(mode, [COMMANDS.solve, MODES.indexOf(mode)], sources, cell, read);
  return ask(mode, [COMMANDS.offset, JOINS.indexOf(join), distance / cell], [sources.flat()], cell, read);
}

export function record({ sources, mode, cell }: Job, maxCrossings: number): SweepEvent[] {
  const point = (): Pair => [engine.next() * (cell || 1), engine.next() * (cell || 1)];
  const interval = (): Interval => ({
    bottom: point(),
    top: point(),
    sources: output.list(engine, () => engine.next()),
    isBoundary: flag(),
    isKept: flag(),
    awaitsCrossing: flag(),
  });
  const event = () => ({ at: point(), isCrossing: flag(), intervals: output.list(engine, interval) });
  const numbers = [COMMANDS.record, MODES.indexOf(mode), maxCrossings, Number(cell > 0)];
  return ask("Too much to replay", numbers, sources, cell, () => output.list(engine, event));
}

/** A shape for each feature that has polygons. A drawing is turned over, since its y points down. */
export function read({ name, bytes }: Upload): Contents {
  const write = () => {
    engine.push(COMMANDS.read);
    for (const part of [new TextEncoder().encode(name), bytes]) {
      engine.push(part.length);
      engine.room(part.length).set(part, engine.at);
      engine.at += part.length;
    }
  };
  return engine.call("Cannot open", write, () => {
    const up = flag() ? -1 : 1;
    const warnings = output.list(engine, () => engine.text());
    const shapes = output.list(engine, (): Shape => {
      const properties = propertiesOf(engine.text());
      const polygons = mapped(output.multiPolygon(engine), ([x, y]) => [x, up * y]);
      const open = polygons.map((rings) => rings.map((ring) => ring.slice(0, -1)).filter((ring) => ring.length > 0));
      const named = (key: RegExp) => properties.find((property) => key.test(property[0]))?.[1];
      return { name: named(/^name$/i) ?? named(/^(title|id)$|name/i) ?? name, properties, polygons: open };
    });
    return { warnings, shapes: shapes.filter((shape) => shape.polygons.some((rings) => rings.length > 0)) };
  });
}

function propertiesOf(json: string): [string, string][] {
  const entries = Object.entries((JSON.parse(json) as object | null) ?? {}).filter(([, value]) => value !== null);
  return entries.map(([key, value]) => [key, typeof value === "string" ? value : JSON.stringify(value)]);
}
