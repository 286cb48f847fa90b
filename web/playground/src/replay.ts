/**
 * Reads the sweep's recorded events: what each one did, and the sections that grow between the boundaries.
 *
 * An event changes the sweep line in one place. So what differs from the line before it, once the equal walls at both
 * ends are set aside, is the walls that arrived and those that leave.
 */

import type { Pair } from "polysweep";

import { letter } from "./colours.js";
import { counted } from "./dom.js";
import { xAt } from "./geometry.js";
import type { Interval, SweepEvent } from "./model.js";

/** The part of a face between two boundaries. It has a point on each at every event from `first` on, until it closes. */
export interface Section {
  first: number;
  /** What covers it where it starts. */
  sources: number[];
  left: Pair[];
  right: Pair[];
}

export interface Replay {
  events: SweepEvent[];
  sections: Section[];
  captions: string[];
}

/** So many walls on the left stay. Then some arrive, and some leave in their place. */
interface Change {
  staying: number;
  arriving: number;
  leaving: number;
}

/** Where a wall cuts the sweep line at an event. A level wall does so at the event itself. */
export function cut({ bottom, top }: Interval, [x, y]: Pair): Pair {
  return [bottom[1] === top[1] ? Math.min(Math.max(x, bottom[0]), top[0]) : xAt(bottom, top, y), y];
}

export function labelOf({ sources }: Interval): string {
  return sources.map(letter).join("");
}

function changeOf(before: Interval[], after: Interval[]): Change {
  const key = (interval: Interval) => `${interval.bottom} ${interval.top} ${interval.sources}`;
  const most = Math.min(before.length, after.length);
  let [left, right] = [0, 0];
  while (left < most && key(before[left]) === key(after[left])) left++;
  while (left + right < most && key(before[before.length - 1 - right]) === key(after[after.length - 1 - right])) right++;
  return { staying: left, arriving: before.length - left - right, leaving: after.length - left - right };
}

export function replayOf(events: SweepEvent[]): Replay {
  const [sections, captions]: [Section[], string[]] = [[], []];
  let [walls, boundaries]: Interval[][] = [[], []];
  /** The section left of each boundary, and then that right of the last. */
  let open: (Section | undefined)[] = [undefined];

  events.forEach((event, number) => {
    const grow = (section: Section | undefined, gap: number) => {
      section?.left.push(cut(boundaries[gap - 1], event.at));
      section?.right.push(cut(boundaries[gap], event.at));
      return section;
    };
    const start = (gap: number) => {
      if (!boundaries[gap - 1]?.isKept) return undefined;
      sections.push({ first: number, sources: boundaries[gap - 1].sources, left: [], right: [] });
      return grow(sections.at(-1), gap);
    };

    open.forEach(grow);
    const next = event.intervals.filter((interval) => interval.isBoundary);
    const { staying, arriving, leaving } = changeOf(boundaries, next);
    boundaries = next;
    const [before, known] = [open.slice(staying, staying + arriving + 1), sections.length];
    // The outer two go on, unless the event splits one section or merges two, which would not be monotone.
    const goOn = arriving > 0 === leaving > 0;
    const after = Array.from({ length: leaving + 1 }, (_, at) =>
      goOn && at === 0 ? before[0] : goOn && at === leaving ? before[arriving] : start(staying + at),
    );
    open = open.toSpliced(staying, arriving + 1, ...after);

    const closed = before.filter((section) => section && !after.includes(section)).length;
    const effect = effectOf(sections.length - known, closed, !goOn && before[0] !== undefined, arriving, leaving);
    captions.push(`${causeOf(event, changeOf(walls, event.intervals))} ${effect}`);
    walls = event.intervals;
  });
  return { events, sections, captions };
}

function causeOf({ isCrossing, intervals }: SweepEvent, { staying, arriving, leaving }: Change): string {
  const label = leaving > 1 && labelOf(intervals[staying]);
  const interval = label ? `an interval labelled ${label}` : "an interval that nothing covers";
  if (arriving === 0 && leaving === 2) return `A valley: two walls start, and open ${interval}.`;
  if (arriving === 2 && leaving === 0) return "A peak: two walls end, and the interval between them closes.";
  if (arriving === 1 && leaving === 1) return "A vertex on a chain: the wall goes on along the next edge.";
  if (arriving === 2 && leaving === 2 && isCrossing) return `A crossing: two walls change places. Between them is now ${interval}.`;
  return `A batch: all that meets here is taken in one step, with ${counted(arriving, "wall")} in and ${leaving} out.`;
}

function effectOf(opened: number, closed: number, isInside: boolean, arriving: number, leaving: number): string {
  if (isInside) return arriving === 0 ? "This splits a section in two." : "The sections on both sides merge.";
  const some = (count: number) => (count === 1 ? "a section" : counted(count, "section"));
  const parts = [closed && `closes ${some(closed)}`, opened && `opens ${some(opened)}`];
  if (opened || closed) return `The event ${parts.filter(Boolean).join(" and ")}.`;
  return arriving + leaving > 0 ? "The result's boundary turns here." : "No boundary turns here, so the result is unchanged.";
}
