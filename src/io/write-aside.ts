import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { messageOf, UserError } from "./errors.js";
import { removeAbandonedScratch, scratchPath, withCleanup } from "./scratch-paths.js";

/** Lists the files that we wrote in a folder: the only ones that a later write may replace or remove. */
const MANIFEST = ".selgen-files.json";
const MANIFEST_FORMAT = 1;

export interface FolderOptions {
  /** Which files of the previous write stay although they are not written again. Paths are relative, with `/`. */
  readonly keep?: (file: string) => boolean;
  /** Told when a file that is not ours had to be renamed. */
  readonly warn?: (message: string) => void;
}

/** Readers see the old file or the whole new one, even after a crash. Missing folders are made. */
export async function writeFileAside(path: string, content: string | Uint8Array): Promise<void> {
  writing(path, () => {
    fs.mkdirSync(dirname(path), { recursive: true });
    replaceFile(path, content);
  });
}

/**
 * Lets `fill` write into an empty staging folder, and moves what it wrote into `folder` once it has succeeded.
 * The folder itself is never replaced, so it may be the working folder, a mount point or a link.
 */
export async function writeFolderAside<T>(
  folder: string,
  fill: (staging: string) => Promise<T>,
  options: FolderOptions = {},
): Promise<T> {
  const target = resolve(folder);
  const staging = scratchPath(target);
  const firstMade = writing(folder, () => {
    const made = fs.mkdirSync(target, { recursive: true });
    ownFiles(target);
    removeAbandonedScratch(target);
    fs.mkdirSync(staging);
    return made;
  });
  const cleanUp = (): void => {
    fs.rmSync(staging, { recursive: true, force: true, maxRetries: 3 });
    if (firstMade !== undefined) removeEmptyFolders(target, dirname(firstMade));
  };
  return withCleanup(cleanUp, async () => {
    const outcome = await fill(staging);
    writing(folder, () => moveIn(staging, target, options));
    return outcome;
  });
}

function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Error && "code" in error)) throw error;
    const isFileInTheWay = error.code === "EEXIST" || error.code === "ENOTDIR";
    throw new UserError(
      `cannot write ${path}: ${isFileInTheWay ? "a file is where a folder must be" : messageOf(error)}`,
    );
  }
}

function replaceFile(path: string, content: string | Uint8Array): void {
  const aside = scratchPath(dirname(path));
  try {
    fs.writeFileSync(aside, content, { flush: true });
    fs.renameSync(aside, path);
  } finally {
    fs.rmSync(aside, { force: true });
  }
}

/** Synchronous, so that an interrupt is handled before or after it and never half-way. */
function moveIn(staging: string, target: string, { keep, warn }: FolderOptions): void {
  const fresh = filesIn(staging);
  const previous = ownFiles(target);
  for (const file of fresh) {
    const obstacle = obstacleTo(file, staging, target, previous);
    if (obstacle !== undefined) {
      const refuge = unusedName(`${obstacle}.orig`);
      fs.renameSync(obstacle, refuge);
      warn?.(`${obstacle} was not written by selgen; it is now ${refuge}`);
    }
    fs.mkdirSync(dirname(join(target, file)), { recursive: true });
  }
  writeManifest(target, [...previous, ...fresh]);
  for (const file of fresh) moveFile(join(staging, file), join(target, file));
  const current = new Set([...fresh, ...[...previous].filter((file) => keep?.(file))]);
  // On a case-blind file system, an old name may now lead to a new file.
  const inodes = new Set([...current].map((file) => statusOf(join(target, file))?.ino));
  for (const file of previous) {
    const status = statusOf(join(target, file));
    if (!status?.isFile() || inodes.has(status.ino)) continue;
    fs.rmSync(join(target, file));
    removeEmptyFolders(dirname(join(target, file)), target);
  }
  writeManifest(target, current);
}

/** A subfolder may be a link to another disk, which a rename cannot reach. */
function moveFile(from: string, to: string): void {
  try {
    fs.renameSync(from, to);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EXDEV") throw error;
    const aside = scratchPath(dirname(to));
    fs.copyFileSync(from, aside);
    fs.renameSync(aside, to);
  }
}

/** What stands in the way of `file` and would be lost: something else under its name, or a file where a folder must be. */
function obstacleTo(file: string, staging: string, target: string, ours: ReadonlySet<string>): string | undefined {
  let path = target;
  for (const segment of file.split("/").slice(0, -1)) {
    path = join(path, segment);
    if (statusOf(path) === undefined) return undefined;
    if (!fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) return path;
  }
  path = join(target, file);
  const status = statusOf(path);
  if (status === undefined) return undefined;
  return status.isFile() && (ours.has(file) || haveSameBytes(path, join(staging, file))) ? undefined : path;
}

function haveSameBytes(a: string, b: string): boolean {
  const { size } = fs.statSync(a);
  const isCheapToCompare = size < 2 ** 26;
  return isCheapToCompare && size === fs.statSync(b).size && fs.readFileSync(a).equals(fs.readFileSync(b));
}

function statusOf(path: string): fs.BigIntStats | undefined {
  try {
    return fs.lstatSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

function unusedName(path: string): string {
  let candidate = path;
  for (let n = 2; statusOf(candidate) !== undefined; n++) candidate = `${path}${n}`;
  return candidate;
}

function filesIn(folder: string, prefix = ""): string[] {
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) =>
      entry.isDirectory() ? filesIn(join(folder, entry.name), `${prefix}${entry.name}/`) : [prefix + entry.name],
    );
}

/** Removes `folder` and its parents below `stop`, for as long as they are empty. */
function removeEmptyFolders(folder: string, stop: string): void {
  for (let path = folder; path !== stop; path = dirname(path)) {
    if (!statusOf(path)?.isDirectory() || fs.readdirSync(path).length > 0) return;
    fs.rmdirSync(path);
  }
}

/** The files that our last write left in `folder`. */
export function ownFiles(folder: string): Set<string> {
  let manifest: { format?: unknown; files?: unknown } | null;
  try {
    manifest = JSON.parse(fs.readFileSync(join(folder, MANIFEST), "utf8"));
  } catch {
    return new Set();
  }
  if (typeof manifest?.format === "number" && manifest.format > MANIFEST_FORMAT) {
    throw new UserError(`${folder} was written by a newer selgen; update selgen, or choose another folder`);
  }
  return new Set(Array.isArray(manifest?.files) ? manifest.files.filter(isInsidePath) : []);
}

function isInsidePath(file: unknown): file is string {
  return typeof file === "string" && file.split(/[/\\]/).every((segment) => segment !== "" && segment !== "..");
}

function writeManifest(folder: string, files: Iterable<string>): void {
  const manifest = { format: MANIFEST_FORMAT, files: [...new Set(files)].sort() };
  replaceFile(join(folder, MANIFEST), `${JSON.stringify(manifest, null, 2)}\n`);
}
