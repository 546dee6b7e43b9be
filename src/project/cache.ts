import { createHash } from "node:crypto";
import { accessSync, constants, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { entryFile, packageFile, runsFromSource } from "../io/package-files.js";
import { writeFileAside } from "../io/write-aside.js";

const MAX_FILES = 600;
const OUR_FILE = /^[0-9a-f]{64}\.(json|mjs)$/;

/** Files with the digests of their contents. */
export type Digests = readonly (readonly [path: string, digest: string | null])[];

export function isUnchanged(digests: Digests): boolean {
  return digests.every(([path, digest]) => digestOfFile(path) === digest);
}

export function digestOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** `null` for a file that cannot be read: that it was absent may be what the compiler relied on. */
export function digestOfFile(path: string): string | null {
  try {
    return digestOf(readFileSync(path));
  } catch {
    return null;
  }
}

/** Compiled analyses, in a folder of the user's own. Every key includes selgen's build, so no format needs a version. */
export class Cache {
  private readonly folder = writableFolder();
  private readonly build = buildFingerprint();

  keyFor(parts: unknown): string {
    return digestOf(JSON.stringify([this.build, parts]));
  }

  /** What `write` stored under the key, unless it is gone or damaged. */
  read<T>(key: string): T | undefined {
    try {
      return JSON.parse(readFileSync(join(this.folder, `${key}.json`), "utf8"));
    } catch {
      return undefined;
    }
  }

  write(key: string, value: unknown): Promise<void> {
    return writeFileAside(join(this.folder, `${key}.json`), JSON.stringify(value));
  }

  bundlePath(key: string): string {
    return join(this.folder, `${key}.mjs`);
  }

  /** Removes the oldest files beyond the limit. */
  prune(): void {
    const paths = readdirSync(this.folder).flatMap((name) => (OUR_FILE.test(name) ? join(this.folder, name) : []));
    const dated = paths.map((path) => ({ path, time: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }));
    for (const { path } of dated.sort((a, b) => b.time - a.time).slice(MAX_FILES)) rmSync(path, { force: true });
  }
}

let temporaryFolder: string | undefined;

/** Where the home folder is read-only, as on some batch nodes, a cache lasts as long as the process. */
function writableFolder(): string {
  const { SELGEN_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  try {
    const folder = resolve(SELGEN_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "selgen"));
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    temporaryFolder ??= folderUntilExit();
    return temporaryFolder;
  }
}

function folderUntilExit(): string {
  const folder = mkdtempSync(join(tmpdir(), "selgen-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The bundled entry names its chunks by the hashes of their contents, so it stands for all of the code. */
function buildFingerprint(): string {
  const folders = [join("templates", "modules"), ...(runsFromSource ? ["src", "grammar"] : [])];
  const files = folders.flatMap((folder) =>
    readdirSync(packageFile(folder), { recursive: true, encoding: "utf8" }).map((name) => packageFile(folder, name)),
  );
  return digestOf(JSON.stringify([entryFile("selgen"), ...files.sort()].map((path) => [path, digestOfFile(path)])));
}
