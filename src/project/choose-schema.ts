import { extname } from "node:path";
import type { CheckOptions } from "../compiler/program.js";
import { BadFileError, UserError } from "../io/errors.js";
import { expandLocations } from "../io/locations.js";
import type { Schema } from "../io/schema.js";
import { mergeSchemas, readSchema } from "../io/schema-file.js";
import { demandDeclared } from "../runtime/run/datasets.js";
import { type OpenFiles, withOpenFiles } from "../runtime/run/open-files.js";
import { inOrder } from "../runtime/run/promises.js";

export interface SchemaOptions {
  /** The data files on the command line. */
  readonly data?: readonly string[];
  /** `--input`: a data file or a saved schema. */
  readonly input?: string;
  readonly tree?: string;
  readonly isData?: boolean;
  readonly skipBadFiles?: boolean;
  /** Given when events are about to be read: the datasets chosen, or none for all. Their files must then exist. */
  readonly datasetsToRun?: readonly string[];
  readonly openFiles?: OpenFiles;
}

interface DeclaredDataset {
  readonly name: string;
  readonly isData: boolean;
  readonly files: readonly string[];
  readonly tree?: string;
}

/** What an analysis says of its input. */
export interface DeclaredInput {
  /** What the datasets' files are relative to. */
  readonly folder: string;
  readonly input?: string;
  readonly datasets: readonly DeclaredDataset[];
}

export interface SchemaChoice extends Pick<CheckOptions, "schema" | "schemaOrigin" | "dataOnly"> {
  /** The files to run over in place of datasets, if any. */
  readonly files: readonly string[];
  readonly notices: readonly string[];
}

/** The analysis's own `input` cannot be read, which is reported at that line. */
export class DeclaredInputError extends UserError {}

/** The first that exists of: the command line's files, `--input`, `input`, the datasets' first files, NanoAOD. */
export function chooseSchema(declared: DeclaredInput, options: SchemaOptions): Promise<SchemaChoice> {
  const { data = [], input, tree, isData = false, datasetsToRun } = options;
  const { datasets } = declared;
  return withOpenFiles(options.openFiles, async (openFiles) => {
    const inner = { ...options, openFiles };
    if (data.length > 0) {
      const schema = await schemaOfAll(data, inner);
      return { schema, schemaOrigin: "all-files", dataOnly: isData, files: data, notices: [] };
    }
    demandDeclared(
      datasetsToRun ?? [],
      datasets.map(({ name }) => name),
    );
    const dataOnly = isData || (datasets.length > 0 && datasets.every((dataset) => dataset.isData));
    const sample = { schemaOrigin: "sample", dataOnly, files: [], notices: [] } as const;
    if (input !== undefined) return { ...sample, schema: await schemaOfInput(input, tree) };
    if (declared.input === undefined) return { ...sample, ...(await schemaOfDatasets(declared, inner)) };
    const schema = await schemaOfInput(declared.input, tree).catch((error: unknown) => {
      throw error instanceof UserError ? new DeclaredInputError(error.message) : error;
    });
    const servesAsData = datasets.length === 0 && extname(declared.input).toLowerCase() !== ".json";
    return { ...sample, schema, files: servesAsData ? [declared.input] : [] };
  });
}

type Reading = SchemaOptions & { readonly openFiles: OpenFiles };

async function schemaOfInput(input: string, tree: string | undefined): Promise<Schema> {
  const { locations } = await expandLocations([input], process.cwd());
  return readSchema(locations[0], { tree });
}

async function schemaOfAll(data: readonly string[], options: Reading): Promise<Schema> {
  const { locations } = await expandLocations(data, process.cwd());
  let merged: Schema | undefined;
  let fault: BadFileError | undefined;
  for await (const found of inOrder(locations, (location) => schemaOrFault(location, options.tree, options))) {
    if (found instanceof BadFileError) fault ??= found;
    else merged = merged ? mergeSchemas([merged, found]) : found;
  }
  if (!merged) throw new UserError(`no file can be read. ${fault?.message}`);
  return merged;
}

async function schemaOrFault(
  location: string,
  tree: string | undefined,
  options: Reading,
): Promise<Schema | BadFileError> {
  try {
    return await options.openFiles.use(location, tree, (file) => file.schema);
  } catch (error) {
    if (options.skipBadFiles && error instanceof BadFileError) return error;
    throw error;
  }
}

async function schemaOfDatasets(
  { datasets, folder }: DeclaredInput,
  options: Reading,
): Promise<Pick<SchemaChoice, "schema" | "schemaOrigin" | "notices">> {
  const schemas: Schema[] = [];
  const notices: string[] = [];
  const kindsRead = new Set<boolean>();
  for await (const { dataset, found } of inOrder(datasets, (dataset) => sampleDataset(dataset, folder, options))) {
    if (found instanceof UserError) {
      if (!options.datasetsToRun)
        notices.push(`names are not checked against dataset ${dataset.name}: ${found.message}`);
    } else {
      schemas.push(found);
      kindsRead.add(dataset.isData);
    }
  }
  const schemaOrigin = schemas.length > 0 ? "sample" : "built-in";
  // Data alone knows nothing of what only simulation holds, so NanoAOD stands in for simulation that is not at hand.
  if (schemas.length === 0 || (!kindsRead.has(false) && datasets.some(({ isData }) => !isData))) {
    schemas.push((await import("../io/nanoaod-schema.js")).nanoAodSchema());
  }
  return { schema: mergeSchemas(schemas), schemaOrigin, notices };
}

/** The schema of a dataset's first file. Only a dataset that is about to be run must be at hand. */
async function sampleDataset(
  dataset: DeclaredDataset,
  folder: string,
  options: Reading,
): Promise<{ dataset: DeclaredDataset; found: Schema | UserError }> {
  const { datasetsToRun, tree } = options;
  try {
    let found: Schema | UserError = new UserError("it names no files");
    for (const location of (await expandLocations(dataset.files, folder)).locations) {
      found = await schemaOrFault(location, dataset.tree ?? tree, options);
      if (!(found instanceof UserError)) break;
    }
    return { dataset, found };
  } catch (error) {
    const isRun = datasetsToRun?.length === 0 || datasetsToRun?.includes(dataset.name);
    if (isRun || !(error instanceof UserError)) throw error;
    return { dataset, found: error };
  }
}
