import { createHash } from "node:crypto";
import { createReadStream, linkSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { scratchPath } from "../io/scratch-paths.js";

/** Of all who try, on any machine, exactly one succeeds, and the file is whole when it appears. NFS keeps that for `link`. */
export function createOnce(path: string, content: string): boolean {
  const aside = scratchPath(dirname(path));
  try {
    writeFileSync(aside, content, { flush: true });
    linkSync(aside, path);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    // An NFS client that repeats a request whose answer was lost is told that its own link exists.
    return statSync(aside).nlink === 2;
  } finally {
    rmSync(aside, { force: true });
  }
}

export function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}

export function digestOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

export async function digestOfFile(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest("hex");
}
