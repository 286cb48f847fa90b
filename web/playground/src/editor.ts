/** The shapes, and what a visitor can do to them. */

import type { Pair } from "polysweep";

import { contains, mapped, middle } from "./geometry.js";
import type { Shape } from "./model.js";

/** A shape with more corners than this only moves as a whole. */
const MOST_CORNERS = 200;
const MOST_UNDONE = 100;

/** A corner of the picked shape, and the middle of the edge after it. */
export interface Corner {
  point: Pair;
  middle: Pair;
}

export class Editor {
  shapes: Shape[] = [];
  /** The number of the picked shape, and that of its picked corner. */
  picked: number | undefined;
  corner: number | undefined;
  /** The corners so far and the pen, while a shape is drawn. */
  sketch: { points: Pair[]; pen: Pair } | undefined;
  private history: Shape[][] = [];

  get canUndo(): boolean {
    return this.history.length > 0;
  }

  /** Marks the state that `undo` returns to. */
  remember(): void {
    this.history = [...this.history.slice(-MOST_UNDONE), this.shapes];
  }

  undo(): void {
    if (this.sketch?.points.pop()) return;
    this.shapes = this.history.pop() ?? this.shapes;
    this.pick(undefined);
  }

  load(shapes: Shape[]): void {
    if (this.shapes.length > 0) this.remember();
    [this.shapes, this.sketch] = [shapes, undefined];
    this.pick(undefined);
  }

  pick(shape: number | undefined): void {
    [this.picked, this.corner] = [shape, undefined];
  }

  /** The shape at a point: the picked one if it is there, and otherwise the last. */
  shapeAt(point: Pair): number | undefined {
    const covers = (shape: Shape) => shape.polygons.some((polygon) => contains(polygon, point));
    if (this.picked !== undefined && covers(this.shapes[this.picked])) return this.picked;
    const found = this.shapes.findLastIndex(covers);
    return found < 0 ? undefined : found;
  }

  corners(): Corner[] {
    const rings = this.picked === undefined ? [] : this.shapes[this.picked].polygons.flat();
    if (rings.reduce((sum, ring) => sum + ring.length, 0) > MOST_CORNERS) return [];
    return rings.flatMap((ring) => ring.map((point, at) => ({ point, middle: middle(point, ring[(at + 1) % ring.length]) })));
  }

  /** Moves the picked corner, or else the picked shape. */
  move([dx, dy]: Pair): void {
    const moved = ([x, y]: Pair): Pair => [x + dx, y + dy];
    if (this.corner !== undefined) this.replaceCorner((point) => [moved(point)]);
    else this.reshape((polygons) => mapped(polygons, moved));
  }

  /** Gives the edge after a corner a new corner in its middle, and picks that. */
  split(corner: number): void {
    const { middle } = this.corners()[corner];
    this.corner = corner;
    this.replaceCorner((point) => [point, middle]);
    this.corner++;
  }

  /** Removes the picked corner, or else the picked shape. */
  remove(): void {
    if (this.picked === undefined) return;
    this.remember();
    if (this.corner !== undefined) this.replaceCorner(() => []);
    if (this.corner === undefined || this.shapes[this.picked].polygons.length === 0) {
      this.shapes = this.shapes.toSpliced(this.picked, 1);
      this.picked = undefined;
    }
    this.corner = undefined;
  }

  /** Starts a drawing with the pen at a point, or ends it. One with three corners becomes a shape. */
  toggleSketch(pen: Pair): void {
    const points = this.sketch?.points;
    this.sketch = points ? undefined : { points: [], pen };
    this.pick(undefined);
    if (!points || points.length < 3) return;
    this.remember();
    this.shapes = [...this.shapes, { name: "Drawing", properties: [], polygons: [[points]] }];
    this.pick(this.shapes.length - 1);
  }

  /** A ring goes when it has fewer than three corners left. */
  private replaceCorner(replace: (point: Pair) => Pair[]): void {
    let number = 0;
    const edited = (ring: Pair[]) => ring.flatMap((point) => (number++ === this.corner ? replace(point) : [point]));
    this.reshape((polygons) =>
      polygons.map((rings) => rings.map(edited).filter((ring) => ring.length > 2)).filter((rings) => rings.length > 0),
    );
  }

  private reshape(change: (polygons: Shape["polygons"]) => Shape["polygons"]): void {
    this.shapes = this.shapes.map((shape, at) => (at === this.picked ? { ...shape, polygons: change(shape.polygons) } : shape));
  }
}
