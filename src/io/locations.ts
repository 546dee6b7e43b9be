import { existsSync, lstatSync, readdirSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { FileSystemAdapter } from "tinyglobby";
import { messageOf, UserError } from "./errors.js";
import { readTextFile } from "./text.js";

export interface ExpandedLocations {
  /** Absolute paths and URLs, in written order; the matches of a pattern or a folder are sorted by path. */
  readonly locations: string[];
  readonly warnings: string[];
}

const DATA_FILES = "**/*.{root,parquet,parq,pq}";

/**
 * Turns paths, patterns, folders, `.txt` lists and URLs into data files, each of them once.
 * A plain path that does not exist is kept, so that opening it reports it like any other bad file.
 */
export async function expandLocations(entries: readonly string[], baseFolder: string): Promise<ExpandedLocations> {
  const expansion = new Expansion();
  for (const entry of entries) await expansion.addEntry(entry, { folder: baseFolder, prefix: "", lists: [] });
  return { locations: [...expansion.locations.values()], warnings: [...expansion.warnings] };
}

export function isUrl(location: string): boolean {
  return /^[a-z][a-z0-9+.-]+:\/\//i.test(location);
}

/** Where an entry was written. */
interface Origin {
  readonly folder: string;
  /** Starts a message about the entry. */
  readonly prefix: string;
  /** The identities of the lists that led here. */
  readonly lists: readonly string[];
}

class Expansion {
  /** By identity. */
  readonly locations = new Map<string, string>();
  readonly warnings = new Set<string>();

  async addEntry(entry: string, origin: Origin): Promise<void> {
    if (entry === "") throw new UserError(`${origin.prefix}a file name is empty`);
    if (isUrl(entry) && !/^file:/i.test(entry)) return this.addLocation(entry, entry);
    for (const path of await this.filesOf(entry, origin)) {
      if (extname(path).toLowerCase() === ".txt") await this.addList(path, origin);
      else this.addLocation(path, identityOf(path));
    }
  }

  private addLocation(location: string, identity: string): void {
    const earlier = this.locations.get(identity);
    if (earlier === undefined) this.locations.set(identity, location);
    else if (earlier === location) this.warnings.add(`${location} is named more than once; it is read once`);
    else this.warnings.add(`${location} is the same file as ${earlier}; it is read once`);
  }

  private async addList(path: string, origin: Origin): Promise<void> {
    const identity = identityOf(path);
    if (origin.lists.includes(identity)) throw new UserError(`${origin.prefix}the list ${path} includes itself`);
    const entries = (await readTextFile(path)).split(/\r\n|\r|\n/).map(entryOfLine);
    if (entries.every((entry) => entry === "")) throw new UserError(`${origin.prefix}the list ${path} names no files`);
    const lists = [...origin.lists, identity];
    for (const [line, entry] of entries.entries()) {
      if (entry !== "") await this.addEntry(entry, { folder: dirname(path), prefix: `${path}:${line + 1}: `, lists });
    }
  }

  private async filesOf(entry: string, origin: Origin): Promise<string[]> {
    const written = localPath(entry, origin);
    const path = resolve(origin.folder, written);
    if (existsSync(path)) return statSync(path).isDirectory() ? this.filesBeneath(path, origin) : [path];
    if (!/[*?]|\[.+\]|\{.+\}/.test(written)) return [path];
    const matches = await this.match(written, origin.folder, true);
    if (matches.length === 0) throw new UserError(`${origin.prefix}no file matches ${path}`);
    return matches;
  }

  private async filesBeneath(folder: string, origin: Origin): Promise<string[]> {
    const files = await this.match(DATA_FILES, folder, false);
    if (files.length === 0) throw new UserError(`${origin.prefix}the folder ${folder} holds no .root or .parquet file`);
    return files;
  }

  private async match(pattern: string, cwd: string, caseSensitiveMatch: boolean): Promise<string[]> {
    const { globSync } = await import("tinyglobby");
    const fs = candidFileSystem(this.warnings);
    const literalParentheses = pattern.replace(/(?<!\\)[()]/g, "\\$&");
    const options = { cwd, fs, caseSensitiveMatch, absolute: true, expandDirectories: false };
    return globSync(literalParentheses, options).sort();
  }
}

/** A `#` starts a comment at the start of a line or after a space. Quotes around a name are dropped. */
function entryOfLine(line: string): string {
  const quoted = /^\s*(["'])(.*?)\1\s*(#.*)?$/.exec(line);
  return quoted ? quoted[2] : line.replace(/(^|\s)#.*/, "").trim();
}

function localPath(entry: string, origin: Origin): string {
  if (entry === "~" || entry.startsWith("~/")) return join(homedir(), entry.slice(1));
  if (!/^file:/i.test(entry)) return entry;
  // CMSSW writes local files as `file:name.root`.
  if (!isUrl(entry)) return entry.slice("file:".length);
  try {
    return fileURLToPath(entry);
  } catch (error) {
    throw new UserError(`${origin.prefix}${entry}: ${messageOf(error)}`);
  }
}

/** Equal for all names of one file, hard links included. Some network file systems number no files. */
function identityOf(path: string): string {
  if (!existsSync(path)) return path;
  const { dev, ino, size, mtimeNs } = statSync(path, { bigint: true });
  return ino === 0n ? realpathSync(path) : `${dev}:${ino}:${size}:${mtimeNs}`;
}

/** The glob library passes over broken links and unreadable folders in silence, which would lose events unnoticed. */
function candidFileSystem(warnings: Set<string>): FileSystemAdapter {
  const listFolder = (path: string): unknown => {
    try {
      return readdirSync(path, { withFileTypes: true });
    } catch (error) {
      if (existsSync(path) && statSync(path).isDirectory()) warnings.add(`a folder is left out: ${messageOf(error)}`);
      return [];
    }
  };
  return {
    readdirSync: listFolder,
    realpathSync: (path: string): string => (existsSync(path) ? realpathSync(path) : path),
    statSync: (path: string): unknown => (existsSync(path) ? statSync(path) : lstatSync(path)),
  } as FileSystemAdapter;
}
