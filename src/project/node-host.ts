import { createHash } from "node:crypto";
import { readdir, realpath } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import type { CompilerHost, CorrectionFile, ModuleContents } from "../compiler/host.js";
import { LIBRARY_PREFIX } from "../compiler/load-program.js";
import type { SourceFile } from "../compiler/syntax/ast.js";
import { MAX_SOURCE_BYTES } from "../compiler/syntax/limits.js";
import { messageOf } from "../io/errors.js";
import { packageFile, runsFromSource } from "../io/package-files.js";
import { decodeText, MAX_TEXT_BYTES, normaliseText, readFileBytes, readTextFile, TextFileError } from "../io/text.js";

// Watch mode and the language server load a program after every edit. Both caches are checked against the contents.
const correctionCache = new Map<string, { readonly storedHash: string; readonly file: CorrectionFile }>();
const moduleCache = new Map<string, ModuleContents>();

/** Reads the disk, except for the analysis files in `overrides`: an editor's unsaved texts, by absolute path. */
export function nodeHost(overrides: ReadonlyMap<string, string> = new Map()): CompilerHost {
  return {
    absolute: (path) => resolve(path),
    identify: (path) => realpath(path).catch(() => path),
    libraries,
    readSource: async (path) => {
      const unsaved = overrides.get(path);
      return unsaved === undefined ? readTextFile(path, MAX_SOURCE_BYTES) : normaliseText(unsaved);
    },
    readCorrections,
    readModule,
  };
}

/** The absolute path of a source, the standard library's included. */
export function pathOfSource({ path }: SourceFile): string {
  return path.startsWith(LIBRARY_PREFIX)
    ? packageFile("stdlib", `${path.slice(LIBRARY_PREFIX.length)}.sel`)
    : resolve(path);
}

async function libraries(): Promise<ReadonlyMap<string, string>> {
  const files = (await readdir(packageFile("stdlib"))).filter((file) => file.endsWith(".sel")).sort();
  return new Map(files.map((file) => [basename(file, ".sel"), packageFile("stdlib", file)]));
}

function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

async function readCorrections(path: string): Promise<CorrectionFile> {
  const stored = await readFileBytes(path, MAX_TEXT_BYTES);
  const storedHash = sha256(stored);
  const cached = correctionCache.get(path);
  if (cached?.storedHash === storedHash) return cached.file;
  const { parseCorrectionSet } = await import("../runtime/corrections/correction-set.js");
  const text = decodeText(gunzipIfCompressed(stored, path), path);
  const file = { set: parseCorrectionSet(text, path), hash: sha256(text) };
  correctionCache.set(path, { storedHash, file });
  return file;
}

function gunzipIfCompressed(stored: Uint8Array, path: string): Uint8Array {
  if (stored[0] !== 0x1f || stored[1] !== 0x8b) return stored;
  try {
    return gunzipSync(stored, { maxOutputLength: MAX_TEXT_BYTES });
  } catch (error) {
    const reason =
      error instanceof RangeError
        ? `it unpacks to more than the limit of ${MAX_TEXT_BYTES / 2 ** 20} MB`
        : `its gzip data is damaged (${messageOf(error)})`;
    throw new TextFileError(path, reason);
  }
}

async function readModule(path: string): Promise<ModuleContents> {
  const cached = moduleCache.get(path);
  if (cached && (await isCurrent(cached))) return cached;
  const text = await readTextFile(path);
  const { readSignatures } = await import("../compiler/signatures.js");
  const selgenTypes = runsFromSource ? packageFile("src/index.ts") : packageFile("dist/types/src/index.d.ts");
  const module = readSignatures({ path, text }, selgenTypes);
  if (!module.fault) moduleCache.set(path, module);
  return module;
}

async function isCurrent({ sources }: ModuleContents): Promise<boolean> {
  const matches = [...sources].map(async ([path, text]) => text === (await readTextFile(path).catch(() => undefined)));
  return (await Promise.all(matches)).every(Boolean);
}
