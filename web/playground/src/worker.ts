/** Does all the computing, so that the page never waits. In f64, that is the npm package as anyone would use it. */

import { type MultiPolygon, configure } from "polysweep";

import { read, record, solveOnGrid } from "./extras.js";
import type { Job, Services, Solution } from "./model.js";

/** A page cannot draw the result of many more. */
const polysweep = configure({ maxCrossings: 200_000 });

/** Each event holds the whole sweep line, so only small input is replayed. */
const MOST_REPLAYED = { vertices: 400, crossings: 2000 };

function solveInF64({ sources, mode, distance, join }: Job): Pick<Solution, "result" | "isSnapped"> {
  const region = (polygons: MultiPolygon) => polygons.map((polygon) => ({ sources: [], polygon }));
  const [first = [], ...others] = sources;
  if (mode === "faces") return { result: polysweep.faces(sources.map(alone)), isSnapped: false };
  const polygons = mode === "offset" ? polysweep.offset(sources.flat(), distance, { join }) : polysweep[mode](first, ...others);
  return { result: region(polygons), isSnapped: false };
}

/** As GeoJSON, a multipolygon is one source even if there is no other. */
const alone = (coordinates: MultiPolygon) => ({ type: "MultiPolygon", coordinates });

function events(job: Job): Solution["events"] {
  if (job.mode === "offset") return "An offset draws a band along each edge, and then sweeps those. Pick another operation to watch.";
  if (job.sources.flat(3).length > MOST_REPLAYED.vertices) return `The replay is for at most ${MOST_REPLAYED.vertices} vertices.`;
  try {
    return record(job, MOST_REPLAYED.crossings);
  } catch (error) {
    return (error as Error).message;
  }
}

const services: Services = {
  read,
  solve(job) {
    const solve = job.cell ? solveOnGrid : solveInF64;
    const { result, isSnapped } = solve(job);
    const faces = job.mode === "faces" ? result : solve({ ...job, mode: "faces" }).result;
    return { result, faces, isSnapped, events: job.wantsEvents ? events(job) : undefined };
  },
};

onmessage = ({ data: [name, argument] }: MessageEvent<[keyof Services, never]>) => {
  try {
    postMessage({ value: services[name](argument) });
  } catch (error) {
    postMessage({ error: (error as Error).message });
  }
};
