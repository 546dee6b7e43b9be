import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";

interface Request {
  readonly jetPt: readonly number[];
  readonly offsets: readonly number[];
  readonly met: readonly number[];
}

/** Stands in for a network: a logistic function of HT and missing momentum. */
function scoresOf({ jetPt, offsets, met }: Request): number[] {
  return met.map((missing, event) => {
    const ht = jetPt.slice(offsets[event], offsets[event + 1]).reduce((sum, pt) => sum + pt, 0);
    return 1 / (1 + Math.exp(-(ht + missing - 350) / 80));
  });
}

/** A toy scoring service on loopback. */
export async function startService(): Promise<{ url: string; stop(): void }> {
  const server = createServer(async (request, response) => {
    response.end(JSON.stringify(scoresOf((await json(request)) as Request)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    stop: () => void server.close().closeAllConnections(),
  };
}
