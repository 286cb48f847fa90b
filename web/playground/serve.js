// Serves the files of one folder to this machine alone: `node serve.js FOLDER [PORT]`.

import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";

const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };

/** A page's own policy does not reach its workers, which only take one from a header. */
const POLICY = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self'";

const [folder, port] = process.argv.slice(2);
const server = createServer((request, response) => {
  const name = request.url.split("?")[0].slice(1) || "index.html";
  if (!TYPES[extname(name)] || !readdirSync(folder).includes(name)) return response.writeHead(404).end("Not found\n");
  response.writeHead(200, { "Content-Type": `${TYPES[extname(name)]}; charset=utf-8`, "Content-Security-Policy": POLICY });
  response.end(readFileSync(join(folder, name)));
});
server.on("listening", () => console.log(`The playground is at http://127.0.0.1:${server.address().port}/`));
server.on("error", (error) => {
  // With no port asked for, any free one will do.
  if (error.code === "EADDRINUSE" && port === undefined) return server.listen(0, "127.0.0.1");
  console.error(error.message);
  process.exitCode = 1;
});
server.listen(Number(port ?? 8080), "127.0.0.1");
