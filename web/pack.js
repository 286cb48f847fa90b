// Bundles TypeScript into one file, with the WebAssembly module that `src/engine.ts` unpacks.

import { readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";

import { buildSync } from "esbuild";

const NOTICE = "/*! Polysweep, under MIT or Apache-2.0. It includes part of fflate, by Arjun Barrett, under MIT. */";

/** `module` is the path of a .wasm file, and the other options are esbuild's. */
export function bundle(entry, outfile, { module, ...options } = {}) {
  if (module) {
    const packed = deflateRawSync(readFileSync(module), { level: 9 }).toString("base64");
    Object.assign(options, { define: { PACKED_MODULE: JSON.stringify(packed) }, banner: { js: NOTICE } });
  }
  buildSync({ entryPoints: [entry], outfile, bundle: true, format: "esm", target: "es2022", ...options });
}
