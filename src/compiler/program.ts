import type { Schema } from "../io/schema.js";
import type { CorrectionSet } from "../runtime/corrections/correction-set.js";
import type { ParamValue } from "../runtime/outline.js";
import type { Diagnostic } from "./diagnostics/diagnostic.js";
import type { Declaration, Span, SyntaxTree } from "./syntax/ast.js";

export type ImportedType = "number" | "boolean" | "string" | "number[]";

export interface ImportedParameter {
  readonly name: string;
  readonly type: ImportedType;
  readonly optional: boolean;
}

/** What a TypeScript module exports under one name. */
export type ImportedSymbol =
  | {
      readonly kind: "function";
      readonly parameters: readonly ImportedParameter[];
      readonly returns: "number" | "boolean" | "string";
      /** It may return `undefined` or `null`, which is a missing value. */
      readonly mayBeMissing: boolean;
    }
  | {
      readonly kind: "producer";
      readonly inputs: readonly { readonly name: string; readonly type: "number" | "list" }[];
      readonly outputs: readonly { readonly name: string; readonly type: "number" | "boolean" | "list" }[];
    }
  | { readonly kind: "unusable"; readonly reason: string };

export interface ImportedModule {
  /** Absolute. */
  readonly path: string;
  readonly exports: ReadonlyMap<string, ImportedSymbol>;
}

/** An analysis with all that it refers to, read and parsed. */
export interface Program {
  /** The analysis first, then each include once. */
  readonly trees: readonly SyntaxTree[];
  /** Each `import`'s module and each `correction`'s file. One that could not be read is absent, and reported. */
  readonly imports: ReadonlyMap<Declaration, ImportedModule>;
  readonly corrections: ReadonlyMap<Declaration, CorrectionSet>;
  /** The absolute path of every file that was read or tried, those that imports import among them. */
  readonly dependencies: readonly string[];
  /** Of the contents of all those files. */
  readonly hash: string;
  readonly diagnostics: readonly Diagnostic[];
}

export interface CheckOptions {
  readonly schema: Schema;
  /** `all-files`: the union over every file to be read. `sample`: some of them, or a saved schema. */
  readonly schemaOrigin: "all-files" | "sample" | "built-in";
  /** The schema comes from data alone, so whatever only simulation needs is left out. */
  readonly dataOnly?: boolean;
  /** From `--set`, as typed, or already as values. */
  readonly params?: ReadonlyMap<string, string | { readonly value: ParamValue }>;
  /** Adds a skim named `objects` of every event, with each object's kinematics and position: `selgen pick` shows it. */
  readonly listObjects?: boolean;
}

/** A name in the source and what it means, for editors. */
export interface Reference {
  readonly span: Span;
  readonly kind: "declaration" | "field" | "variable" | "label" | "region" | "branch" | "builtin";
  /** Where the name is declared; equal to `span` at the declaration itself. Absent for input names and built-ins. */
  readonly definition?: Span;
  /** Such as `collection of muon` or `number`. */
  readonly type: string;
  /** The input branch that it reads. */
  readonly branch?: string;
  /** The names that may follow it after a dot. */
  readonly fields: () => readonly string[];
}
