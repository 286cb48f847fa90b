/** Maps the plane to pixels. Paths are made in pixels, since SVG's own transforms lack the precision for a map. */

import type { Pair, Ring } from "polysweep";

import { svg } from "./dom.js";
import type { Box } from "./geometry.js";

export class Camera {
  /** The point in the middle of the picture. */
  centre: Pair = [0, 0];
  /** Pixels in one unit. */
  scale = 1;
  /** In pixels. */
  size: Pair = [1, 1];

  toPixels([x, y]: Pair): Pair {
    return [this.size[0] / 2 + (x - this.centre[0]) * this.scale, this.size[1] / 2 - (y - this.centre[1]) * this.scale];
  }

  toPlane([x, y]: Pair): Pair {
    return [this.centre[0] + (x - this.size[0] / 2) / this.scale, this.centre[1] - (y - this.size[1] / 2) / this.scale];
  }

  /** Shows a box, clear of the buttons above it. */
  fit({ centre, size }: Box): void {
    this.scale = 0.86 * Math.min(this.size[0] / size[0], Math.max(this.size[1] - 70, 70) / size[1]);
    this.centre = [centre[0], centre[1] + 12 / this.scale];
  }

  /** Zooms by a factor, and moves what was at one pixel to another. */
  move(from: Pair, to: Pair, factor = 1): void {
    const held = this.toPlane(from);
    this.scale *= factor;
    const there = this.toPlane(to);
    this.centre = [this.centre[0] + held[0] - there[0], this.centre[1] + held[1] - there[1]];
  }

  /** A path through each run of points. With `Z` they are rings, and a lone point is a dot. */
  path(kind: string, runs: Ring[], end: "Z" | "" = "Z", style: { fill?: string; stroke?: string } = {}): SVGElement {
    const pixels = (point: Pair) => this.toPixels(point).map((value) => Math.round(value * 10) / 10);
    const path = svg("path", { class: kind, d: runs.map((run) => `M${run.map(pixels).join(" ")}${end}`).join("") });
    Object.assign(path.style, style);
    return path;
  }

  circle(kind: string, centre: Pair, r: number): SVGElement {
    const [cx, cy] = this.toPixels(centre);
    return svg("circle", { class: kind, cx, cy, r });
  }

  /** Text just above a point. */
  label(text: string, point: Pair): SVGElement {
    const [x, y] = this.toPixels(point);
    return svg("text", { x, y: y - 10 }, [text]);
  }
}
