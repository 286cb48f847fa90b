/** Turns mouse, touch and keys in the picture into edits and moves of the camera. */

import type { Pair } from "polysweep";

import type { Camera } from "./camera.js";
import type { Editor } from "./editor.js";
import { distance, middle } from "./geometry.js";

export interface Scene {
  editor: Editor;
  camera: Camera;
  /** Shows who covers a point. */
  inspect(point: Pair | undefined): void;
  inspectNext(): void;
  step(by: number): void;
  /** Called after anything may have changed. */
  refresh(): void;
}

/** Pixels: how near a pointer must be to take a corner, how far it moves before it drags, and a key's step. */
const [REACH_OF_MOUSE, REACH_OF_FINGER, SLACK, KEY_STEP] = [10, 20, 4, 10];

export function watchPointers(stage: SVGElement, scene: Scene): void {
  const { editor, camera } = scene;
  const pointers = new Map<number, Pair>();
  /** What the pointer that is down will do. A tap becomes one of the others when it has moved enough. */
  let gesture: "tap" | "edit" | "pan" = "tap";
  /** The corner after which the pointer is on an edge's middle. */
  let edge: number | undefined;

  const pixelOf = (event: MouseEvent): Pair => {
    const { left, top } = stage.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  const isNear = (event: PointerEvent, point: Pair) =>
    distance(camera.toPixels(point), pixelOf(event)) < (event.pointerType === "mouse" ? REACH_OF_MOUSE : REACH_OF_FINGER);

  function grab(event: PointerEvent): void {
    const corners = editor.corners();
    const corner = corners.findIndex(({ point }) => isNear(event, point));
    const onEdge = corners.findIndex(({ middle }) => isNear(event, middle));
    edge = corner < 0 && onEdge >= 0 ? onEdge : undefined;
    if (corner >= 0) editor.corner = corner;
    else editor.pick(edge === undefined ? editor.shapeAt(camera.toPlane(pixelOf(event))) : editor.picked);
  }

  stage.onpointerdown = (event) => {
    if (event.button !== 0) return;
    stage.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixelOf(event));
    gesture = pointers.size > 1 ? "pan" : "tap";
    if (gesture === "tap" && !editor.sketch) grab(event);
    scene.refresh();
  };

  stage.onpointermove = (event) => {
    const [from, to] = [pointers.get(event.pointerId), pixelOf(event)];
    if (from && gesture === "tap") {
      if (distance(from, to) < SLACK) return;
      gesture = editor.picked === undefined ? "pan" : "edit";
      if (gesture === "edit") editor.remember();
      if (gesture === "edit" && edge !== undefined) editor.split(edge);
    }
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (from && other) camera.move(middle(from, other), middle(to, other), (distance(to, other) + 1) / (distance(from, other) + 1));
    else if (from && gesture === "pan") camera.move(from, to);
    else if (from) editor.move([(to[0] - from[0]) / camera.scale, (from[1] - to[1]) / camera.scale]);
    else if (editor.sketch) editor.sketch.pen = camera.toPlane(to);
    scene.inspect(from || editor.sketch ? undefined : camera.toPlane(to));
    if (from) pointers.set(event.pointerId, to);
    scene.refresh();
  };

  stage.onpointerup = (event) => {
    if (!pointers.delete(event.pointerId) || gesture !== "tap") return;
    const [point, sketch] = [camera.toPlane(pixelOf(event)), editor.sketch];
    if (!sketch) scene.inspect(point);
    else if (sketch.points.length > 2 && isNear(event, sketch.points[0])) editor.toggleSketch(point);
    else sketch.points.push((sketch.pen = point));
    scene.refresh();
  };

  stage.onpointercancel = (event) => pointers.delete(event.pointerId);

  stage.onpointerleave = (event) => {
    if (event.pointerType !== "touch") scene.inspect(undefined);
    scene.refresh();
  };

  stage.onwheel = (event) => {
    event.preventDefault();
    camera.move(pixelOf(event), pixelOf(event), Math.exp(-event.deltaY / (event.deltaMode === 0 ? 500 : 15)));
    scene.refresh();
  };
}

export function watchKeys(stage: SVGElement, scene: Scene): void {
  const { editor, camera } = scene;
  const next = (at: number | undefined, count: number) => (count === 0 ? undefined : ((at ?? -1) + 1) % count);
  const zoom = (factor: number) => (camera.scale *= factor);

  function nudge(right: number, up: number): void {
    const [dx, dy] = [(right * KEY_STEP) / camera.scale, (up * KEY_STEP) / camera.scale];
    if (editor.sketch) editor.sketch.pen = [editor.sketch.pen[0] + dx, editor.sketch.pen[1] + dy];
    else if (editor.picked === undefined) camera.centre = [camera.centre[0] + dx, camera.centre[1] + dy];
    else {
      editor.remember();
      editor.move([dx, dy]);
    }
  }

  const actions: Record<string, (() => unknown) | undefined> = {
    arrowleft: () => nudge(-1, 0),
    arrowright: () => nudge(1, 0),
    arrowdown: () => nudge(0, -1),
    arrowup: () => nudge(0, 1),
    s: () => editor.sketch ?? editor.pick(next(editor.picked, editor.shapes.length)),
    c: () => (editor.corner = next(editor.corner, editor.corners().length)),
    f: () => scene.inspectNext(),
    d: () => editor.toggleSketch(camera.centre),
    z: () => editor.undo(),
    enter: () => editor.sketch?.points.push(editor.sketch.pen),
    delete: () => editor.remove(),
    backspace: () => editor.remove(),
    escape() {
      editor.sketch = undefined;
      editor.pick(undefined);
      scene.inspect(undefined);
    },
    "+": () => zoom(1.25),
    "=": () => zoom(1.25),
    "-": () => zoom(0.8),
    ",": () => scene.step(-1),
    ".": () => scene.step(1),
  };

  stage.addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    if (!actions[key] || event.altKey || ((event.ctrlKey || event.metaKey) && key !== "z")) return;
    event.preventDefault();
    actions[key]();
    scene.refresh();
  });
}
