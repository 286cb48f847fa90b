/** The controls under the picture, which step through a replay of the sweep. */

import { byId, say } from "./dom.js";
import type { Solution } from "./model.js";
import { type Replay, replayOf } from "./replay.js";

const MILLISECONDS_PER_EVENT = 700;

const INTRODUCTION =
  "A level line rises, and stops at each vertex and crossing. The edges that it cuts are walls, which divide it into intervals.";

export class Player {
  replay: Replay | undefined;
  /** The number of the event that the line is at. */
  step = 0;
  private excuse = "";
  private timer: number | undefined;
  private readonly slider = byId<HTMLInputElement>("step");

  constructor(private readonly refresh: () => void) {
    this.slider.oninput = () => this.stepBy(this.slider.valueAsNumber - this.step);
    byId("back").onclick = () => this.stepBy(-1);
    byId("forward").onclick = () => this.stepBy(1);
    byId("play").onclick = () => (this.timer === undefined ? this.play() : this.stepBy(0));
  }

  load(events: Solution["events"]): void {
    this.replay = Array.isArray(events) && events.length > 0 ? replayOf(events) : undefined;
    this.excuse = typeof events === "string" ? events : "There is nothing to sweep.";
    this.goTo(this.step);
  }

  stepBy(count: number): void {
    this.pause();
    this.goTo(this.step + count);
  }

  private get last(): number {
    return (this.replay?.events.length ?? 1) - 1;
  }

  private play(): void {
    this.timer = setInterval(() => this.goTo(this.step + 1), MILLISECONDS_PER_EVENT);
    this.goTo(this.step === this.last ? 0 : this.step + 1);
  }

  private pause(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private goTo(step: number): void {
    this.step = Math.max(0, Math.min(step, this.last));
    if (this.step === this.last) this.pause();
    Object.assign(this.slider, { max: this.last, value: this.step });
    say("play", this.timer === undefined ? "Play" : "Pause");
    say("count", this.replay ? `${this.step + 1} of ${this.last + 1}` : "");
    say("caption", this.replay ? `${this.step === 0 ? INTRODUCTION : ""} ${this.replay.captions[this.step]}`.trim() : this.excuse);
    this.refresh();
  }
}
