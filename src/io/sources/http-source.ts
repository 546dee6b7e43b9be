import { randomUUID } from "node:crypto";
import { closeSync, openSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BadFileError, messageOf } from "../errors.js";
import type { ReadStatistics } from "../event-file.js";
import { type ByteSource, newStatistics } from "./byte-source.js";
import { FileSource } from "./file-source.js";
import { type Answer, HttpClient, type HttpPatience } from "./http-client.js";

/** Fetched by the first request and kept: a ROOT file starts with its header and top directory. */
const HEAD_BYTES = 4096;

export function openHttpSource(location: string, patience?: HttpPatience): Promise<ByteSource> {
  const client = new HttpClient(location, newStatistics(), patience);
  return client.request({ offset: 0, length: HEAD_BYTES }, async (answer): Promise<ByteSource> => {
    if (answer.status === 416) throw new BadFileError(location, "the file is empty");
    if (answer.status !== 206) return download(client, answer);
    const { length, size } = servedRange(location, answer, 0, HEAD_BYTES);
    const head = new Uint8Array(length);
    await receiveInto(head, answer);
    return new HttpSource(client, size, head, answer);
  });
}

class HttpSource implements ByteSource {
  readonly location: string;
  readonly statistics: ReadStatistics;

  constructor(
    private readonly client: HttpClient,
    readonly size: number,
    private readonly head: Uint8Array,
    private readonly first: Answer,
  ) {
    this.location = client.location;
    this.statistics = client.statistics;
  }

  async fill(target: Uint8Array, offset: number): Promise<void> {
    if (offset + target.length <= this.head.length) {
      target.set(this.head.subarray(offset, offset + target.length));
      return;
    }
    // A server may send less than was asked for, and say so.
    for (let done = 0; done < target.length; ) done += await this.fillSome(target.subarray(done), offset + done);
  }

  async close(): Promise<void> {
    this.client.close();
  }

  private fillSome(target: Uint8Array, offset: number): Promise<number> {
    return this.client.request({ offset, length: target.length }, async (answer) => {
      if (answer.status === 416 || this.hasNewVersion(answer)) throw this.changed(offset);
      const { length, size } = servedRange(this.location, answer, offset, target.length);
      if (size !== this.size) throw this.changed(offset);
      await receiveInto(target.subarray(0, length), answer);
      return length;
    });
  }

  /** Mirrors of one file have their own tags and dates, so only those of one server are compared. */
  private hasNewVersion({ url, headers }: Answer): boolean {
    if (new URL(url).origin !== new URL(this.first.url).origin) return false;
    const header = ["etag", "last-modified"].find((name) => headers.has(name) && this.first.headers.has(name));
    return header !== undefined && headers.get(header) !== this.first.headers.get(header);
  }

  private changed(offset: number): BadFileError {
    return new BadFileError(this.location, "the file changed on the server while it was being read", { offset });
  }
}

/** How many of the wanted bytes an answer holds, and the size of the whole file. */
function servedRange(
  location: string,
  answer: Answer,
  offset: number,
  wanted: number,
): { length: number; size: number } {
  if (answer.status !== 206) {
    // Asked for all of a file, a server may answer as if there were no range.
    const isWhole = offset === 0 && Number(answer.headers.get("content-length")) === wanted;
    if (isWhole) return { length: wanted, size: wanted };
    throw new Error("the server stopped serving byte ranges");
  }
  const header = answer.headers.get("content-range") ?? "";
  const [, first, last, size] = (/^bytes (\d+)-(\d+)\/(\d+)$/i.exec(header) ?? []).map(Number);
  if (first === offset && last >= first && last < offset + wanted && last < size) {
    return { length: last - first + 1, size };
  }
  throw new BadFileError(location, `asked for ${wanted} bytes, the server sent the range "${header}"`, { offset });
}

async function receiveInto(target: Uint8Array, answer: Answer): Promise<void> {
  let received = 0;
  for await (const chunk of answer.body) {
    if (received + chunk.length > target.length) throw new Error("the server sent more bytes than it announced");
    target.set(chunk, received);
    received += chunk.length;
  }
  if (received < target.length) throw new Error(`the server sent ${received} of ${target.length} bytes`);
}

/** A server that ignores ranges sends the whole file. It goes to disk, nameless, so that no exit leaves it behind. */
async function download({ location, statistics }: HttpClient, answer: Answer): Promise<ByteSource> {
  const onDisk = <T>(step: () => T): T => {
    try {
      return step();
    } catch (error) {
      const reason = `the server ignores byte ranges, and the file cannot be kept in ${tmpdir()}: ${messageOf(error)}`;
      throw new BadFileError(location, reason);
    }
  };
  const path = join(tmpdir(), `selgen-download-${randomUUID()}`);
  const descriptor = onDisk(() => openSync(path, "wx+", 0o600));
  try {
    onDisk(() => unlinkSync(path));
    for await (const chunk of answer.body) onDisk(() => writeFileSync(descriptor, chunk));
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
  // The statistics tell what crossed the network, not what is read from the copy.
  const copy = new FileSource(location, descriptor);
  return {
    location,
    statistics,
    size: copy.size,
    fill: (target, offset) => copy.fill(target, offset),
    fillSync: (target, offset) => copy.fillSync(target, offset),
    close: () => copy.close(),
  };
}
