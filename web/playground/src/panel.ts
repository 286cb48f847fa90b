/** Reads the controls beside the picture, and writes the words there. */

import type { Face } from "polysweep";

import { colour, letter } from "./colours.js";
import { byId, counted, html, say } from "./dom.js";
import type { Job, Join, Mode, Shape, Solution } from "./model.js";

const MEANINGS: Record<Mode, string> = {
  faces: "The pieces into which the shapes cut the plane, each labelled with those that cover it. The other operations choose among these labels.",
  union: "What any shape covers.",
  intersection: "What every shape covers.",
  difference: "What A covers and no other shape does.",
  xor: "What an odd number of the shapes cover.",
  offset: "The union, grown or shrunk by a distance.",
};

/** How many shapes are listed, and how many shapes and properties are shown for a face. */
const [MOST_LISTED, MOST_COVERING, MOST_PROPERTIES] = [100, 6, 4];

export type Settings = Omit<Job, "sources" | "wantsEvents">;

/** The sliders are shares of `extent`, the size of the scene. */
export function readSettings(extent: number): Settings {
  const chosen = (name: string) => document.querySelector<HTMLInputElement>(`[name=${name}]:checked`)?.value;
  const slid = (id: string) => byId<HTMLInputElement>(id).valueAsNumber;
  return {
    mode: chosen("mode") as Mode,
    join: chosen("join") as Join,
    distance: Number(((extent * slid("distance")) / 400).toPrecision(2)),
    cell: chosen("kernel") === "grid" ? 2 ** (Math.floor(Math.log2(extent)) + slid("cell")) : 0,
  };
}

export function showSettings({ mode, distance, cell }: Settings): void {
  say("meaning", MEANINGS[mode]);
  say("distance-value", String(distance));
  say("cell-value", String(Number(cell.toPrecision(3))));
  byId("offset-options").hidden = mode !== "offset";
  byId("grid-options").hidden = cell === 0;
}

export function showSolution({ mode, cell }: Settings, solution: Solution | undefined): void {
  byId<HTMLFieldSetElement>("downloads").disabled = !solution;
  const polygons = solution?.result.map(({ polygon }) => polygon) ?? [];
  const rings = polygons.flat();
  const counts = [
    counted(polygons.length, mode === "faces" ? "face" : "polygon"),
    counted(rings.length - polygons.length, "hole"),
    counted(rings.flat().length - rings.length, "vertex", "vertices"),
  ];
  say("summary", solution ? counts.join(", ") : "None");
  const repair = solution?.isSnapped
    ? "Here that could have made edges cross, so some were also bent through a vertex nearby, and the result is valid."
    : "Here that does no harm. Make the cell larger, or bring a corner close to an edge.";
  const inF64 = "Every decision is exact, and each crossing is rounded once, to the nearest f64. A grid makes that large enough to see.";
  say("rounding", cell ? `Vertices and crossings go to the nearest point of the grid. ${repair}` : inF64);
}

function tagged(shapes: Shape[], source: number): (Node | string)[] {
  const tag = html("span", letter(source));
  tag.className = "tag";
  tag.style.background = colour([source]);
  return [tag, shapes[source].name];
}

export function listShapes(shapes: Shape[], pick: (source: number) => void): void {
  const items = shapes.slice(0, MOST_LISTED).map((_, source) => {
    const button = html("button", ...tagged(shapes, source));
    button.onclick = () => pick(source);
    return html("li", button);
  });
  if (shapes.length > MOST_LISTED) items.push(html("li", `and ${shapes.length - MOST_LISTED} more`));
  byId("shapes").replaceChildren(...items);
}

export function showPicked(picked: number | undefined): void {
  byId("shapes").querySelectorAll("button").forEach((button, at) => (button.ariaPressed = String(at === picked)));
}

/** Says who covers a face. */
export function showCover(face: Face | undefined, shapes: Shape[]): void {
  const sources = face?.sources ?? [];
  const rows = sources.slice(0, MOST_COVERING).map((source) => {
    const { name, properties } = shapes[source];
    const others = properties.filter(([, value]) => value !== name).slice(0, MOST_PROPERTIES);
    return html("p", ...tagged(shapes, source), ...others.map(([key, value]) => html("small", `${key}: ${value}`.slice(0, 120))));
  });
  const heading = face ? [html("small", `Covered by ${counted(sources.length, "shape")}`)] : [];
  byId("cover").replaceChildren(...heading, ...rows);
}
