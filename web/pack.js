// Bundles TypeScript into one file, with the WebAssembly module that `src/engine.ts` unpacks.
//
// Generic Rust repeats itself further apart than gzip looks, so LZMA makes the download a quarter smaller.

import { readFileSync } from "node:fs";
import { join } from "node:path";

import { buildSync } from "esbuild";
import { compress } from "lzma1";

const NOTICE = "/*! Polysweep, under MIT or Apache-2.0. It includes lzma1, by Filip Seman, under MIT. */";

/** `module` is the path of a .wasm file, and the other options are esbuild's. */
export function bundle(entry, outfile, { module, ...options } = {}) {
  if (module) {
    const packed = Buffer.from(compress(readFileSync(module), 7)).toString("base64");
    Object.assign(options, { define: { PACKED_MODULE: JSON.stringify(packed) }, banner: { js: NOTICE } });
  }
  const alias = { lzma1: join(import.meta.dirname, "unpack.js") };
  buildSync({ entryPoints: [entry], outfile, bundle: true, format: "esm", target: "es2022", alias, ...options });
}
