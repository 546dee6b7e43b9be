import { closeSync, mkdirSync, openSync, renameSync, rmSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { messageOf, UserError } from "../errors.js";
import { removeAbandonedScratch, scratchPath } from "../scratch-paths.js";

/** A file that grows under a temporary name and takes its real one when it is whole. */
export class OutputFile {
  /** Where the next appended byte goes. */
  position = 0;
  private readonly aside: string;
  private descriptor: number | undefined;

  constructor(readonly path: string) {
    this.aside = scratchPath(dirname(path));
    this.explaining(() => {
      mkdirSync(dirname(path), { recursive: true });
      removeAbandonedScratch(dirname(path));
      this.descriptor = openSync(this.aside, "wx");
    });
  }

  append(bytes: Uint8Array): void {
    this.writeAt(this.position, bytes);
    this.position += bytes.length;
  }

  writeAt(position: number, bytes: Uint8Array): void {
    const { descriptor } = this;
    if (descriptor === undefined) throw new Error(`${this.path} is already closed`);
    this.explaining(() => {
      for (let done = 0; done < bytes.length; ) {
        done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
      }
    });
  }

  commit(): void {
    this.explaining(() => {
      this.closeDescriptor();
      renameSync(this.aside, this.path);
    });
  }

  /** Harmless after `commit`. */
  discard(): void {
    this.closeDescriptor();
    rmSync(this.aside, { force: true });
  }

  private closeDescriptor(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private explaining(action: () => void): void {
    try {
      action();
    } catch (error) {
      throw new UserError(`${this.path}: cannot be written: ${messageOf(error)}`);
    }
  }
}
