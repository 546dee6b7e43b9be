import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { onTestFinished } from "vitest";

/** `count` is 1 for the first request. */
export type Handler = (request: IncomingMessage, response: ServerResponse, count: number) => void;

/** A loopback server that lasts until the end of the current test. */
export async function serve(handle: Handler) {
  const paths: string[] = [];
  const server = createServer((request, response) => handle(request, response, paths.push(request.url ?? "")));
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/events.root`, paths };
}

/** Answers range requests for `bytes`, with at most `longest` bytes each. */
export function ranges(bytes: Uint8Array, { headers = {}, delayMs = 0, longest = bytes.length } = {}): Handler {
  return (request, response) => {
    const [first, asked] = (request.headers.range?.match(/\d+/g) ?? []).map(Number);
    const last = Math.min(asked, bytes.length - 1, first + longest - 1);
    if (first >= bytes.length) return void response.writeHead(416).end();
    response.writeHead(206, { "content-range": `bytes ${first}-${last}/${bytes.length}`, ...headers });
    setTimeout(() => response.end(bytes.subarray(first, last + 1)), delayMs);
  };
}
