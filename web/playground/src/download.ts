/** Saves a result as a file. */

import type { Face, Polygon } from "polysweep";

import { colour } from "./colours.js";
import { svg } from "./dom.js";
import { boxOf } from "./geometry.js";
import type { Shape } from "./model.js";

function geoJson(result: Face[], shapes: Shape[]): string {
  const features = result.map(({ sources, polygon }) => ({
    type: "Feature",
    properties: sources.length > 0 ? { sources, names: sources.map((source) => shapes[source].name) } : {},
    geometry: { type: "Polygon", coordinates: polygon },
  }));
  return JSON.stringify({ type: "FeatureCollection", features });
}

/** Faces share edges, which the polygons of one multipolygon may not. So each has a line of its own. */
function wkt(result: Face[]): string {
  const text = (polygon: Polygon) => `(${polygon.map((ring) => `(${ring.map((point) => point.join(" ")).join(", ")})`).join(", ")})`;
  const polygons = result.map(({ polygon }) => text(polygon));
  if (result.length === 0) return "MULTIPOLYGON EMPTY";
  return result[0].sources.length > 0 ? `POLYGON ${polygons.join("\nPOLYGON ")}` : `MULTIPOLYGON (${polygons.join(", ")})`;
}

/** Its y points down, so a drawing that was opened gets its own coordinates back. */
function drawing(result: Face[]): string {
  const { centre, size } = boxOf(result.map(({ polygon }) => polygon));
  const paths = result.map(({ polygon, sources }) => {
    const d = polygon.map((ring) => `M${ring.slice(0, -1).map(([x, y]) => `${x},${-y}`).join(" ")}Z`).join("");
    return svg("path", { d, fill: colour(sources) });
  });
  const viewBox = [centre[0] - size[0] / 2, -centre[1] - size[1] / 2, ...size].join(" ");
  return new XMLSerializer().serializeToString(svg("svg", { viewBox }, paths));
}

export function download(name: string, extension: string, result: Face[], shapes: Shape[]): void {
  const text = extension === "geojson" ? geoJson(result, shapes) : extension === "wkt" ? wkt(result) : drawing(result);
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text, "\n"], { type: "application/octet-stream" }));
  link.download = `${name}.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
