/** Errors that say where in the input they are. The place is gathered while one passes up, so it costs nothing before. */

/** Adds to an error's place, and gives the error back. */
export function within(place: string, error: unknown): unknown {
  if (!(error instanceof Fault)) return error;
  error.message = place + (error.hasPlace ? ", " : ": ") + error.message;
  error.hasPlace = true;
  return error;
}

/** What the caller of a function sees: a plain error with the whole message, which its stack then has too. */
export function reported(name: string, error: unknown): unknown {
  if (error instanceof Fault) return new TypeError(`${name}: ${error.message}`);
  if (error instanceof Refusal) return new RangeError(`${name}: ${error.message}`, error.cause ? { cause: error.cause } : {});
  return error;
}

/** A job that is well formed, and that the engine cannot do. */
export class Refusal extends Error {}

/** Input that is not of the shape that is needed. */
export class Fault extends Error {
  hasPlace = false;

  constructor(wanted: string, found: unknown) {
    super(`expected ${wanted}, not ${described(found)}`);
  }
}

function described(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "bigint") return `${value}n`;
  if (Array.isArray(value)) return `an array of length ${value.length}`;
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** Calls `visit` for each item of what must be an array. An error in it is at that `noun`. */
export function each(list: unknown, noun: string, visit: (item: unknown) => void): number {
  if (!Array.isArray(list)) throw new Fault(`an array of ${noun}s`, list);
  const count = list.length;
  let at = 0;
  try {
    for (; at < count; at++) visit(list[at]);
  } catch (error) {
    throw within(`${noun} ${at}`, error);
  }
  return count;
}
