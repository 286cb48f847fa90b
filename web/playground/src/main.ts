/** The playground's state. Whatever changes it calls `refresh`, which asks the worker if it must, and draws. */

import type { Face, Pair } from "polysweep";

import { Camera } from "./camera.js";
import { byId, html, say, svg } from "./dom.js";
import { download } from "./download.js";
import { Editor } from "./editor.js";
import { EXAMPLES } from "./examples.js";
import { boxOf, contains } from "./geometry.js";
import { type Scene, watchKeys, watchPointers } from "./gestures.js";
import type { Shape, Solution } from "./model.js";
import * as panel from "./panel.js";
import * as picture from "./picture.js";
import { Player } from "./player.js";
import { Service } from "./service.js";

const stage = byId<SVGSVGElement>("stage");
/** The lower is slow to draw for a large file, and the upper follows the pointer. */
const [lower, upper] = [svg("g", {}), svg("g", {})];
const [editor, camera, player] = [new Editor(), new Camera(), new Player(refresh)];
const solver = new Service("solve");

/** The size of the scene when it was last fitted. */
let extent = 1;
let isSweeping = false;
/** The face of which it is shown who covers it. */
let inspected: Face | undefined;
/** Where the pointer rests. The face there is found again for each new solution. */
let pointed: Pair | undefined;
/** What was last solved. It lags behind the editor while the worker is busy. */
let solved: { shapes: Shape[]; settings: panel.Settings; solution?: Solution } | undefined;
/** What is wrong with the files that were last opened, and with the last job. */
const complaints = { files: "", job: "" };

/** Gives a test of whether some values differ from those that it was last given. */
function watcher(): (...values: unknown[]) => boolean {
  let last: unknown[] = [];
  return (...values) => {
    const differ = values.some((value, at) => value !== last[at]);
    last = values;
    return differ;
  };
}

const [isNewJob, isNewPicture, isNewList, isNewCover] = [watcher(), watcher(), watcher(), watcher()];
let [isSolving, isOutdated, isDrawing] = [false, false, false];
/** How many drops of files are being read. */
let opening = 0;

function refresh(): void {
  if (isNewJob(editor.shapes, JSON.stringify(panel.readSettings(extent)), isSweeping)) {
    isOutdated = true;
    if (isSolving) solver.giveUp();
    else void solve();
  }
  stage.ariaBusy = "true";
  if (!isDrawing) requestAnimationFrame(draw);
  isDrawing = true;
}

async function solve(): Promise<void> {
  for (isSolving = true; isOutdated; refresh()) {
    isOutdated = false;
    const [shapes, settings] = [editor.shapes, panel.readSettings(extent)];
    const job = { ...settings, sources: shapes.map(({ polygons }) => polygons), wantsEvents: isSweeping };
    const answer = await solver.ask(job).catch((error: Error) => error);
    const solution = answer instanceof Error ? undefined : answer;
    complaints.job = answer instanceof Error ? answer.message : "";
    solved = { shapes, settings, solution };
    scene.inspect(pointed);
    player.load(solution?.events);
    panel.showSolution(settings, solution);
  }
  isSolving = false;
}

function draw(): void {
  isDrawing = false;
  const { shapes, sketch, picked } = editor;
  const { replay, step } = player;
  const [cell, isFaces] = [solved?.settings.cell ?? 0, solved?.settings.mode === "faces"];
  if (isNewPicture(shapes, solved, `${camera.centre} ${camera.scale} ${camera.size}`)) {
    const result = replay ? [] : picture.drawResult(camera, solved?.solution?.result ?? [], cell > 0);
    const sources = picture.drawSources(camera, shapes);
    // In f64, the borders of the faces are the shapes' own outlines.
    const layers = isFaces && cell === 0 ? [sources, result] : [result, sources];
    lower.classList.toggle("dense", picture.isDense(shapes));
    lower.replaceChildren(svg("g", {}, [picture.drawGrid(camera, cell), ...layers, picture.drawLetters(camera, shapes)].flat()));
  }
  const covered = inspected && !replay ? [camera.path("covered", inspected.polygon)] : [];
  const sweep = replay ? picture.drawSweep(camera, replay, step, isFaces) : [];
  upper.replaceChildren(...sweep, ...covered, ...picture.drawHandles(camera, editor));

  if (isNewList(shapes.length, ...shapes.slice(0, 100).map(({ properties }) => properties))) panel.listShapes(shapes, pick);
  if (isNewCover(inspected)) panel.showCover(inspected, solved?.shapes ?? []);
  panel.showPicked(picked);
  panel.showSettings(panel.readSettings(extent));
  say("message", [complaints.files, complaints.job].filter(Boolean).join("\n"));
  say("hint", hint());
  stage.classList.toggle("drawing", sketch !== undefined);
  stage.ariaBusy = String(isSolving || opening > 0);
  byId("draw").ariaPressed = String(sketch !== undefined);
  byId<HTMLButtonElement>("remove").disabled = picked === undefined;
  byId<HTMLButtonElement>("undo").disabled = !editor.canUndo && !sketch?.points.length;
}

function hint(): string {
  if (opening > 0) return "Reading…";
  if (editor.sketch) return "Set corners, and end at the first one.";
  if (editor.shapes.length === 0) return "Draw a shape, or drop a file here.";
  if (editor.corners().length > 0) return "Drag the shape, a corner, or the middle of an edge.";
  if (player.replay) return "Letters say who covers each interval.";
  return "Drag a shape. Point at a face to see who covers it.";
}

function pick(source: number): void {
  editor.sketch = undefined;
  editor.pick(source);
  stage.focus({ preventScroll: true });
  refresh();
}

function fit(rescales = false): void {
  const box = boxOf(editor.shapes.flatMap(({ polygons }) => polygons));
  if (rescales) extent = Math.max(...box.size);
  camera.size = [stage.clientWidth, stage.clientHeight];
  camera.fit(box);
  refresh();
}

function load(shapes: Shape[]): void {
  editor.load(shapes);
  player.step = 0;
  pointed = undefined;
  fit(true);
}

/** Shows the shapes of all the files, or leaves the scene alone if one cannot be read. */
async function open(files: File[]): Promise<void> {
  const reader = new Service("read");
  opening++;
  refresh();
  try {
    const contents = [];
    for (const file of files) {
      const { shapes, warnings } = await reader.ask({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
      if (shapes.length === 0) throw new Error([`${file.name} has no polygons.`, ...warnings].join("\n"));
      contents.push({ shapes, warnings });
    }
    complaints.files = contents.flatMap(({ warnings }) => warnings).join("\n");
    byId<HTMLSelectElement>("example").selectedIndex = 0;
    load(contents.flatMap(({ shapes }) => shapes));
  } catch (error) {
    complaints.files = (error as Error).message;
  }
  reader.stop();
  opening--;
  refresh();
}

function watchButtons(): void {
  const actions: Record<string, () => void> = {
    draw() {
      editor.toggleSketch(camera.centre);
      stage.focus({ preventScroll: true });
    },
    remove: () => editor.remove(),
    undo: () => editor.undo(),
    fit: () => fit(true),
    open: () => byId("file").click(),
    sweep() {
      isSweeping = !isSweeping;
      say("sweep", isSweeping ? "End the sweep" : "Watch the sweep");
      byId("replay").hidden = !isSweeping;
      editor.pick(undefined);
    },
  };
  for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
  for (const button of byId("downloads").querySelectorAll("button")) {
    button.onclick = () => solved?.solution && download(solved.settings.mode, button.value, solved.solution.result, solved.shapes);
  }
  for (const type of ["click", "input"]) document.addEventListener(type, refresh);
}

function watchSources(): void {
  const [examples, chooser] = [byId<HTMLSelectElement>("example"), byId<HTMLInputElement>("file")];
  const prompt = Object.assign(html("option", "Examples"), { disabled: true });
  examples.append(prompt, ...Object.keys(EXAMPLES).map((name) => html("option", name)));
  examples.onchange = () => {
    complaints.files = "";
    load(EXAMPLES[examples.value]);
  };
  chooser.onchange = () => {
    if (chooser.files?.length) void open([...chooser.files]);
    chooser.value = "";
  };
  document.ondragover = document.ondragleave = document.ondrop = (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop" && event.dataTransfer?.files.length) void open([...event.dataTransfer.files]);
  };
}

const faces = () => solved?.solution?.faces ?? [];
const scene: Scene = {
  editor,
  camera,
  refresh,
  inspect(point) {
    pointed = point;
    inspected = point && faces().find(({ polygon }) => contains(polygon, point));
  },
  inspectNext: () => (inspected = faces()[(faces().findIndex((face) => face === inspected) + 1) % faces().length]),
  step: (count) => player.stepBy(count),
};

stage.append(lower, upper);
watchPointers(stage, scene);
watchKeys(stage, scene);
watchButtons();
watchSources();
load(Object.values(EXAMPLES)[0]);
new ResizeObserver(() => fit()).observe(byId("frame"));
