/** Draws the parts of the picture. */

import type { Face, Pair } from "polysweep";

import type { Camera } from "./camera.js";
import { colour, letter, sectionColour } from "./colours.js";
import { svg } from "./dom.js";
import type { Editor } from "./editor.js";
import { boxOf, distance, middle } from "./geometry.js";
import type { Interval, Shape } from "./model.js";
import { type Replay, cut, labelOf } from "./replay.js";

/** Grid lines that are closer than so many pixels are left out, as are letters and dots beyond these counts. */
const [LEAST_CELL, MOST_LETTERS, MOST_DOTS] = [5, 26, 2000];

/** Whether there are so many corners that ordinary lines would hide the colours. */
export function isDense(shapes: Shape[]): boolean {
  return shapes.flatMap(({ polygons }) => polygons.flat()).reduce((sum, ring) => sum + ring.length, 0) > MOST_DOTS;
}

export function drawGrid(camera: Camera, cell: number): SVGElement[] {
  if (cell * camera.scale < LEAST_CELL) return [];
  const [[left, top], [right, bottom]] = [camera.toPlane([0, 0]), camera.toPlane(camera.size)];
  const between = (low: number, high: number) =>
    Array.from({ length: (high - low) / cell + 1 }, (_, at) => (Math.ceil(low / cell) + at) * cell);
  const columns = between(left, right).map((x): Pair[] => [[x, bottom], [x, top]]);
  const rows = between(bottom, top).map((y): Pair[] => [[left, y], [right, y]]);
  return [camera.path("grid", [...columns, ...rows], "")];
}

export function drawSources(camera: Camera, shapes: Shape[]): SVGElement[] {
  return shapes.map(({ polygons }, at) => camera.path("source", polygons.flat(), "Z", { stroke: colour([at], 1.6) }));
}

/** Each shape's letter, just beyond its corner that is furthest from the middle of them all. */
export function drawLetters(camera: Camera, shapes: Shape[]): SVGElement[] {
  if (shapes.length > MOST_LETTERS) return [];
  const { centre } = boxOf(shapes.flatMap(({ polygons }) => polygons));
  return shapes.map(({ polygons }, at) => {
    const corner = polygons.flat(2).reduce((best, point) => (distance(point, centre) > distance(best, centre) ? point : best));
    const [[x, y], angle] = [camera.toPixels(corner), Math.atan2(corner[1] - centre[1], corner[0] - centre[0])];
    const name = svg("text", { class: "name", x: x + 13 * Math.cos(angle), y: y - 13 * Math.sin(angle) }, [letter(at)]);
    name.style.fill = colour([at], 3.5);
    return name;
  });
}

export function drawResult(camera: Camera, result: Face[], withDots: boolean): SVGElement[] {
  const faces = result.map(({ polygon, sources }) => camera.path("face", polygon, "Z", { fill: colour(sources) }));
  const dots = withDots ? result.flatMap(({ polygon }) => polygon.flat()) : [];
  return dots.length > MOST_DOTS ? faces : [...faces, camera.path("dots", dots.map((dot) => [dot]))];
}

/** The picked shape with its corners, or the drawing that is under way. */
export function drawHandles(camera: Camera, editor: Editor): SVGElement[] {
  const { sketch, picked } = editor;
  if (sketch) {
    const corners = sketch.points.map((point, at) => camera.circle("corner", point, at === 0 ? 8 : 4));
    return [camera.path("sketch", [[...sketch.points, sketch.pen]], ""), ...corners, camera.circle("event", sketch.pen, 5)];
  }
  if (picked === undefined) return [];
  const corners = editor.corners();
  return [
    camera.path("source picked", editor.shapes[picked].polygons.flat(), "Z", { stroke: colour([picked], 3) }),
    camera.path("middles", corners.map(({ middle }) => [middle])),
    ...corners.map(({ point }, at) => camera.circle(at === editor.corner ? "corner picked" : "corner", point, 5.5)),
  ];
}

/** The sections below the sweep line, the walls above it, and the line with its intervals. */
export function drawSweep(camera: Camera, { events, sections }: Replay, step: number, isFaces: boolean): SVGElement[] {
  const { at, intervals } = events[step];
  const grown = sections
    .filter(({ first }) => first <= step)
    .map(({ first, left, right }) => [left, right].map((side) => side.slice(0, step - first + 1)));
  const fill = (number: number) => sectionColour(isFaces ? sections[number].sources : [], number);
  const walls = (isBoundary: boolean) =>
    intervals.filter((wall) => wall.isBoundary === isBoundary).map((wall) => [cut(wall, at), wall.top]);
  const ends = [0, camera.size[0]].map((x): Pair => [camera.toPlane([x, 0])[0], at[1]]);

  const [bars, marks]: SVGElement[][] = [[], []];
  intervals.slice(0, -1).forEach((interval, number) => {
    const next = intervals[number + 1];
    const [from, to, label] = [cut(interval, at), cut(next, at), labelOf(interval)];
    if (label) bars.push(camera.path("interval", [[from, to]], "", { stroke: colour(interval.sources, 1.3) }));
    if (label && (to[0] - from[0]) * camera.scale > 11 * label.length + 4) marks.push(camera.label(label, middle(from, to)));
    if (interval.awaitsCrossing) marks.push(cross(camera, crossingOf(interval, next)));
  });
  return [
    ...grown.map(([left, right], n) => camera.path("section", [[...left, ...right.toReversed()]], "Z", { fill: fill(n) })),
    camera.path("traced", grown.flat(), ""),
    camera.path("wall", walls(false), ""),
    camera.path("boundary", walls(true), ""),
    camera.path("line", [ends], ""),
    ...bars,
    ...marks,
    camera.circle("event", at, 7),
  ];
}

function crossingOf(a: Interval, b: Interval): Pair {
  const side = ([x, y]: Pair) => (b.top[0] - b.bottom[0]) * (y - b.bottom[1]) - (b.top[1] - b.bottom[1]) * (x - b.bottom[0]);
  const share = side(a.bottom) / (side(a.bottom) - side(a.top)) || 0;
  return [a.bottom[0] + share * (a.top[0] - a.bottom[0]), a.bottom[1] + share * (a.top[1] - a.bottom[1])];
}

function cross(camera: Camera, [x, y]: Pair): SVGElement {
  const arm = 5 / camera.scale;
  return camera.path("queued", [arm, -arm].map((rise): Pair[] => [[x - arm, y - rise], [x + arm, y + rise]]), "");
}
