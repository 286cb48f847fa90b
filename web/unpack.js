// Stands for `lzma1` in a bundle. The package's own `decompress` brings its encoder along, which is most of its size.

import { Decoder } from "./node_modules/lzma1/lib/decoder.js";
import { InputBuffer, OutputBuffer } from "./node_modules/lzma1/lib/streams.js";

export function decompress(packed) {
  const output = new OutputBuffer(4 * packed.length);
  new Decoder().decompress(new InputBuffer(packed), output);
  return new Uint8Array(output.toArray());
}
