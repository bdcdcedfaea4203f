// Serves the page and one master to a browser on this machine, and nothing to anyone else.
import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { extname, join } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { PeriphonError } from "../../findings/finding.js";
import type { ServedFile, ServedMaster } from "./served-master.js";

const LOOPBACK = "127.0.0.1";
const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".svg": "image/svg+xml",
};
const HEADERS = {
  "cache-control": "no-store",
  "content-security-policy": "frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
};

export interface ViewServer {
  /** The page's address, with its token. */
  readonly url: string;
  close(): Promise<void>;
}

/** The one range of a Range header, with its end excluded; undefined if it is malformed or lies outside the file. */
function rangeOf(header: string, size: number): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header) ?? [];
  if (!first && !last) return undefined;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(Number(last) + 1, size) : size;
  return start < end ? { start, end } : undefined;
}

function refuse(response: ServerResponse, status: number, reason: string, headers = {}): void {
  response.writeHead(status, { ...HEADERS, ...headers, "content-type": "text/plain" }).end(`${reason}\n`);
}

async function sendRange(request: IncomingMessage, response: ServerResponse, file: ServedFile): Promise<void> {
  const { range: asked } = request.headers;
  const range = asked === undefined ? { start: 0, end: file.size } : rangeOf(asked, file.size);
  if (!range) return refuse(response, 416, "No such range.", { "content-range": `bytes */${file.size}` });
  if (file.hasChanged(range.start, range.end)) return refuse(response, 409, "The file has changed.");
  response.writeHead(asked === undefined ? 200 : 206, {
    ...HEADERS,
    "accept-ranges": "bytes",
    "content-type": "application/octet-stream",
    "content-length": range.end - range.start,
    ...(asked !== undefined && { "content-range": `bytes ${range.start}-${range.end - 1}/${file.size}` }),
  });
  if (request.method === "HEAD") response.end();
  else await pipeline(Readable.from(file.read(range.start, range.end), { objectMode: false }), response);
}

/** `pageFolder` holds the built page. Port 0 takes any that is free. */
export async function serve(pageFolder: string, master: ServedMaster | undefined, port = 0): Promise<ViewServer> {
  const prefix = Buffer.from(`/${randomBytes(16).toString("hex")}/`);
  // Requests are looked up in these tables, and never become paths.
  const page = new Map(readdirSync(pageFolder).map((name) => [name, readFileSync(join(pageFolder, name))]));
  if (master) page.set("master.json", Buffer.from(JSON.stringify(master.origin)));

  const server = createServer((request, response) => {
    // Another site can point a name of its own at this machine, but its requests then bear that name.
    const [, hostPort = "80"] = /^(?:127\.0\.0\.1|localhost)(?::(\d+))?$/i.exec(request.headers.host ?? "") ?? ["", ""];
    if (Number(hostPort) !== request.socket.localPort) return refuse(response, 403, "Wrong host.");
    const path = Buffer.from(request.url?.split("?")[0] ?? "");
    if (path.length < prefix.length || !timingSafeEqual(path.subarray(0, prefix.length), prefix)) {
      return refuse(response, 404, "Not found. Use the whole address that periphon view printed.");
    }
    if (request.method !== "GET" && request.method !== "HEAD") {
      return refuse(response, 405, "Only GET and HEAD are served.", { allow: "GET, HEAD" });
    }
    const name = path.subarray(prefix.length).toString() || "index.html";
    const [file, body] = [master?.files.get(name), page.get(name)];
    if (file) sendRange(request, response, file).catch(() => response.destroy());
    else if (!body) refuse(response, 404, "Not found.");
    else response.writeHead(200, { ...HEADERS, "content-type": TYPES[extname(name)] ?? "text/plain" }).end(body);
  });

  await once(server.listen(port, LOOPBACK), "listening").catch((error: NodeJS.ErrnoException) => {
    throw new PeriphonError({
      code: "listen-failed",
      message: `cannot listen on port ${port}: ${error.code === "EADDRINUSE" ? "it is in use" : error.message}`,
      remedy: "Choose another with --port, or leave that out to take any free one.",
    });
  });
  const address = server.address();
  return {
    url: `http://${LOOPBACK}:${typeof address === "object" ? address?.port : port}${prefix}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
