import { resolve } from "node:path";
import type { Diagnostic } from "../compiler/diagnostics/diagnostic.js";
import { writeFileAside } from "../io/write-aside.js";
import type { Analysis } from "../runtime/analysis.js";
import { loadBundle } from "./bundle.js";
import { Cache, type Digests, digestOf, digestOfFile, isUnchanged } from "./cache.js";
import type { ProjectOptions } from "./check-project.js";
import { chooseSchema, type DeclaredInput, DeclaredInputError, type SchemaChoice } from "./choose-schema.js";

export type BuildOptions = Omit<ProjectOptions, "overrides">;

export interface Built {
  readonly analysis: Analysis;
  /** The path of its one module, which may be copied anywhere and given to `loadBundle`. */
  readonly bundle: string;
  /** The files to run over in place of its datasets, if any. */
  readonly files: readonly string[];
}

export interface Build {
  readonly diagnostics: readonly Diagnostic[];
  readonly notices: readonly string[];
  /** The files that the outcome depends on. */
  readonly dependencies: readonly string[];
  /** Absent after errors. */
  readonly built?: Built;
}

/** Cached by the analysis's path and params: enough to choose its schema without parsing it. */
interface SourceRecord {
  readonly digests: Digests;
  readonly declared: DeclaredInput;
}

/** Cached by all that goes into a compilation. */
interface BundleRecord {
  readonly digest: string;
  readonly diagnostics: readonly Diagnostic[];
}

/** Compiles an analysis and loads it. When nothing has changed since an earlier time, the compiler is not loaded. */
export async function buildAnalysis(path: string, options: BuildOptions = {}): Promise<Build> {
  const cache = new Cache();
  // Diagnostics show the path as it was given, and params may name the datasets' files.
  const sourceKey = cache.keyFor([path, resolve(path), [...(options.params ?? [])]]);
  const bundleKey = (digests: Digests, { schema, schemaOrigin, dataOnly }: SchemaChoice): string =>
    cache.keyFor([sourceKey, digests, schema, schemaOrigin, dataOnly, options.listObjects]);

  const known = cache.read<SourceRecord>(sourceKey);
  const choice = known && isUnchanged(known.digests) ? await chooseIfReadable(known.declared, options) : undefined;
  const record = known && choice && cache.read<BundleRecord>(bundleKey(known.digests, choice));
  if (record && digestOfFile(cache.bundlePath(record.digest)) === record.digest) {
    return load(cache, record, known.digests, choice);
  }

  const { compileBundle } = await import("./compile-bundle.js");
  const { bundled, declared, ...found } = await compileBundle(path, options);
  if (!bundled) return found;
  const fresh: BundleRecord = { digest: digestOf(bundled.code), diagnostics: found.diagnostics };
  cache.prune();
  await writeFileAside(cache.bundlePath(fresh.digest), bundled.code);
  if (bundled.isConsistent) {
    await cache.write(bundleKey(bundled.digests, bundled.choice), fresh);
    await cache.write(sourceKey, { digests: bundled.digests, declared } satisfies SourceRecord);
  }
  return load(cache, fresh, bundled.digests, bundled.choice);
}

/** Only the compiler can point at the line of an `input` that cannot be read. */
function chooseIfReadable(declared: DeclaredInput, options: BuildOptions): Promise<SchemaChoice | undefined> {
  return chooseSchema(declared, options).catch((error: unknown) => {
    if (error instanceof DeclaredInputError) return undefined;
    throw error;
  });
}

async function load(cache: Cache, record: BundleRecord, digests: Digests, choice: SchemaChoice): Promise<Build> {
  const bundle = cache.bundlePath(record.digest);
  return {
    diagnostics: record.diagnostics,
    notices: choice.notices,
    dependencies: digests.map(([path]) => path),
    built: { analysis: await loadBundle(bundle), bundle, files: choice.files },
  };
}
