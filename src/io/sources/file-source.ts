import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { BadFileError, messageOf } from "../errors.js";
import { type ByteSource, newStatistics } from "./byte-source.js";

/** The most that one system call is asked for. */
const LONGEST_READ = 2 ** 30;

const CAUSES = new Map([
  ["ENOENT", "no such file"],
  ["ENOTDIR", "no such file"],
  ["EACCES", "permission denied"],
  ["EISDIR", "this is a folder, not a file"],
]);

function causeOf(error: unknown): string {
  return CAUSES.get((error as NodeJS.ErrnoException).code ?? "") ?? `cannot be read: ${messageOf(error)}`;
}

/** Reads an open file, and owns its descriptor. */
export class FileSource implements ByteSource {
  readonly size: number;
  private readonly opened: Stats;
  private closed = false;

  constructor(
    readonly location: string,
    private readonly descriptor: number,
    readonly statistics = newStatistics(),
  ) {
    this.opened = fstatSync(descriptor);
    this.size = this.opened.size;
  }

  static open(path: string): FileSource {
    let descriptor: number;
    try {
      // Without O_NONBLOCK, opening a named pipe would wait for a writer.
      descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    } catch (error) {
      throw new BadFileError(path, causeOf(error));
    }
    const source = new FileSource(path, descriptor);
    if (source.opened.isFile()) return source;
    closeSync(descriptor);
    const kind = source.opened.isDirectory() ? "a folder" : "a pipe or a device";
    throw new BadFileError(path, `this is ${kind}, not a file`);
  }

  async fill(target: Uint8Array, offset: number): Promise<void> {
    this.fillSync(target, offset);
  }

  fillSync(target: Uint8Array, offset: number): void {
    // The system may have given the descriptor's number to another file by now.
    if (this.closed) throw new Error(`${this.location} was read after it was closed`);
    const began = performance.now();
    let whole: boolean;
    try {
      whole = this.readAll(target, offset) && this.isUnchanged();
    } catch (error) {
      throw new BadFileError(this.location, causeOf(error), { offset });
    }
    if (!whole) throw new BadFileError(this.location, "the file changed while it was being read", { offset });
    this.statistics.requests += 1;
    this.statistics.bytesRead += target.length;
    this.statistics.readSeconds += (performance.now() - began) / 1000;
  }

  async close(): Promise<void> {
    if (!this.closed) closeSync(this.descriptor);
    this.closed = true;
  }

  private readAll(target: Uint8Array, offset: number): boolean {
    for (let done = 0; done < target.length; ) {
      const count = readSync(
        this.descriptor,
        target,
        done,
        Math.min(target.length - done, LONGEST_READ),
        offset + done,
      );
      if (count === 0) return false;
      done += count;
    }
    return true;
  }

  private isUnchanged(): boolean {
    const now = fstatSync(this.descriptor);
    return now.size === this.opened.size && now.mtimeMs === this.opened.mtimeMs;
  }
}
