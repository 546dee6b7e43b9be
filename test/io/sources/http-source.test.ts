import { describe, expect, it, onTestFinished } from "vitest";
import { BadFileError } from "../../../src/io/errors.js";
import { readBytes } from "../../../src/io/sources/byte-source.js";
import { openHttpSource } from "../../../src/io/sources/http-source.js";
import { type Handler, ranges, serve } from "../../support/file-server.js";

const content = Uint8Array.from({ length: 50_000 }, (_, index) => (index * 7) % 251);
const sound = ranges(content);

async function open(handle: Handler, silenceMs = 20_000) {
  const server = await serve(handle);
  const source = await openHttpSource(server.url, { silenceMs, attempts: 3, backoffMs: 1 });
  onTestFinished(() => source.close());
  return { ...server, source };
}

/** Serves the request that opens the file soundly, and the next `times` with `handle`. */
function later(handle: Handler, times = Number.POSITIVE_INFINITY): Handler {
  return (request, response, count) => (count > 1 && count <= 1 + times ? handle : sound)(request, response, count);
}

const status =
  (code: number): Handler =>
  (_request, response) =>
    response.writeHead(code).end("<html>");
const middle = content.slice(20_000, 30_000);

describe("an HTTP source", () => {
  it("learns the size from its first request, and keeps the start of the file", async () => {
    const { source } = await open(sound);
    expect(source.size).toBe(content.length);
    expect(await readBytes(source, 100, 50)).toEqual(content.slice(100, 150));
    expect(await readBytes(source, 20_000, 10_000)).toEqual(middle);
    expect(source.statistics).toMatchObject({ requests: 2, bytesRead: 4096 + 10_000 });
  });

  it("asks for the rest when a server caps its ranges", async () => {
    const { source } = await open(ranges(content, { longest: 3000 }));
    expect(await readBytes(source, 20_000, 10_000)).toEqual(middle);
  });

  it("downloads once from a server that ignores ranges", async () => {
    const { source, paths } = await open((_request, response) => response.end(content));
    expect(await readBytes(source, 20_000, 10_000)).toEqual(middle);
    expect(paths).toHaveLength(1);
    expect(source.statistics).toMatchObject({ requests: 1, bytesRead: content.length });
  });

  it("follows a redirect once, and again when its target expires", async () => {
    let ticket = 1;
    const { source, paths } = await open((request, response, count) => {
      if (request.url === "/events.root") response.writeHead(302, { location: `/signed/${ticket}` }).end();
      else (request.url === `/signed/${ticket}` ? sound : status(403))(request, response, count);
    });
    await readBytes(source, 20_000, 10);
    ticket = 2;
    expect(await readBytes(source, 20_000, 10_000)).toEqual(middle);
    expect(paths).toEqual(["/events.root", "/signed/1", "/signed/1", "/signed/1", "/events.root", "/signed/2"]);
  });

  it("gives up on a redirect loop", async () => {
    const loop: Handler = (_request, response) => response.writeHead(302, { location: "/events.root" }).end();
    await expect(open(loop)).rejects.toThrow(/events\.root: redirect count exceeded/);
  });

  it.each<[string, Handler]>([
    ["a busy server", status(503)],
    ["a dropped connection", (request) => request.socket.destroy()],
    ["an answer without a range", (_request, response) => response.end(content)],
    [
      "a short body",
      (_request, response) => response.writeHead(206, { "content-range": "bytes 20000-29999/50000" }).end("abc"),
    ],
  ])("tries again after %s, a bounded number of times", async (_name, fault) => {
    const recovering = await open(later(fault, 2));
    expect(await readBytes(recovering.source, 20_000, 10_000)).toEqual(middle);
    const failing = await open(later(fault));
    await expect(readBytes(failing.source, 20_000, 10_000)).rejects.toThrow(/offset 20000: .* \(tried 3 times\)/);
    expect(failing.paths).toHaveLength(4);
  });

  it.each<[string, Handler]>([
    ["before its answer", () => {}],
    ["within it", (_request, response) => response.writeHead(206, { "content-range": "bytes 0-99/100" }).write("a")],
  ])("times out when the server falls silent %s", async (_name, silent) => {
    await expect(open(silent, 50)).rejects.toThrow(/silent for 0.05 s \(tried 3 times\)/);
  });

  it("does not retry a file that is not there", async () => {
    const { url, paths } = await serve(status(404));
    await expect(openHttpSource(url)).rejects.toEqual(new BadFileError(url, "the server answered 404 Not Found"));
    expect(paths).toHaveLength(1);
  });

  it("says that a file is empty", async () => {
    await expect(open(ranges(new Uint8Array(0)))).rejects.toThrow("the file is empty");
  });

  it.each<[string, Handler]>([
    ["size", ranges(content.subarray(1), { headers: { etag: "first" } })],
    ["tag", ranges(content, { headers: { etag: "second" } })],
  ])("notices a file whose %s changes", async (_name, changed) => {
    const first = ranges(content, { headers: { etag: "first" } });
    const { source } = await open((request, response, count) =>
      (count === 1 ? first : changed)(request, response, count),
    );
    await expect(readBytes(source, 20_000, 10)).rejects.toThrow("changed on the server");
  });

  it("refuses a range other than the one it asked for", async () => {
    const { source } = await open(
      later((_request, response) => response.writeHead(206, { "content-range": "bytes 0-2/50000" }).end("abc")),
    );
    await expect(readBytes(source, 20_000, 3)).rejects.toThrow('the server sent the range "bytes 0-2/50000"');
  });

  it("keeps at most six requests under way", async () => {
    let active = 0;
    let most = 0;
    const slow = ranges(content, { delayMs: 20 });
    const { source } = await open((request, response, count) => {
      most = Math.max(most, ++active);
      response.on("finish", () => active--);
      slow(request, response, count);
    });
    const offsets = Array.from({ length: 20 }, (_, index) => 5000 + 1000 * index);
    const pieces = await Promise.all(offsets.map((offset) => readBytes(source, offset, 1)));
    expect(pieces.map(([byte]) => byte)).toEqual(offsets.map((offset) => content[offset]));
    expect(most).toBeLessThanOrEqual(6);
  });
});
