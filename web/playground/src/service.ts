/** The page's side of a worker. */

import type { Services } from "./model.js";

/** A task that is no longer wanted is stopped once it has run for so many milliseconds. */
const PATIENCE = 5000;

/** Runs one of the worker's functions, for one argument at a time. */
export class Service<Name extends keyof Services> {
  private worker: Worker | undefined;
  private running: { since: number; stop: (reason: Error) => void } | undefined;

  constructor(private readonly name: Name) {}

  ask(argument: Parameters<Services[Name]>[0]): Promise<ReturnType<Services[Name]>> {
    const worker = (this.worker ??= new Worker("worker.js", { type: "module" }));
    return new Promise<ReturnType<Services[Name]>>((resolve, reject) => {
      this.running = { since: performance.now(), stop: reject };
      worker.onmessage = ({ data }) => ("error" in data ? reject(new Error(data.error)) : resolve(data.value));
      worker.onerror = () => this.stop("The engine did not start.");
      worker.postMessage([this.name, argument]);
    }).finally(() => (this.running = undefined));
  }

  /** Says that the present task's answer is of no more use. */
  giveUp(): void {
    if (this.running && performance.now() - this.running.since > PATIENCE) this.stop();
  }

  /** Ends the worker. The next task starts another. */
  stop(reason = ""): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.running?.stop(new Error(reason));
  }
}
