import { dirname, relative, resolve } from "node:path";
import { type Analysed, analyse, dataSourcesOf } from "../compiler/analyse.js";
import { diagnose } from "../compiler/diagnostics/catalogue.js";
import { hasErrors } from "../compiler/diagnostics/diagnostic.js";
import { loadProgram } from "../compiler/load-program.js";
import type { CheckOptions, Program } from "../compiler/program.js";
import { UserError } from "../io/errors.js";
import {
  chooseSchema,
  type DeclaredInput,
  DeclaredInputError,
  type SchemaChoice,
  type SchemaOptions,
} from "./choose-schema.js";
import { nodeHost } from "./node-host.js";

export interface ProjectOptions extends SchemaOptions, Pick<CheckOptions, "params" | "listObjects"> {
  /** Texts that take the place of files, by absolute path: an editor's unsaved changes. */
  readonly overrides?: ReadonlyMap<string, string>;
}

interface CheckedProject extends Analysed {
  readonly program: Program;
  readonly declared: DeclaredInput;
  /** Absent when there was no schema to check against; the diagnostics then say why. */
  readonly choice?: SchemaChoice;
  /** Warnings that belong to no line of the analysis. */
  readonly notices: readonly string[];
}

/** Reads an analysis with all that it refers to, and checks it against the schema of its input. */
export async function checkProject(path: string, options: ProjectOptions = {}): Promise<CheckedProject> {
  const program = await loadProgram(path, nodeHost(options.overrides));
  const { input, datasets } = dataSourcesOf(program, options.params);
  const declared = { folder: dirname(resolve(path)), input: input?.path, datasets };
  let choice: SchemaChoice;
  try {
    choice = await chooseSchema(declared, options);
  } catch (error) {
    const diagnostics = [...program.diagnostics];
    if (input && error instanceof DeclaredInputError) {
      const reason = error.message.replace(`${input.path}: `, "");
      diagnostics.push(diagnose("unreadable-file", input.span, { path: relative("", input.path), reason }));
    }
    // Errors in the text come first: they may be why the data was not found.
    if (!(error instanceof UserError) || !hasErrors(diagnostics)) throw error;
    return { program, declared, diagnostics, references: [], notices: [] };
  }
  const { schema, schemaOrigin, dataOnly, notices } = choice;
  const { params, listObjects } = options;
  return {
    program,
    declared,
    choice,
    notices,
    ...analyse(program, { schema, schemaOrigin, dataOnly, params, listObjects }),
  };
}
