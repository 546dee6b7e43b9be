import { dirname, extname, resolve, sep } from "node:path";
import {
  Node,
  Project,
  type ResolutionHostFactory,
  type Signature,
  type Symbol as TsSymbol,
  type Type,
  ts,
} from "ts-morph";
import { normaliseText } from "../io/text.js";
import type { ModuleContents } from "./host.js";
import type { ImportedParameter, ImportedSymbol, ImportedType } from "./program.js";
import type { SourceFile } from "./syntax/ast.js";

const EXTENSIONS = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs"];

const COMPILER_OPTIONS: ts.CompilerOptions = {
  strict: true,
  allowJs: true,
  resolveJsonModule: true,
  allowImportingTsExtensions: true,
  noEmit: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  // The DOM's and Node's types would take most of the time, and no signature that we accept uses them.
  lib: ["lib.es2023.d.ts"],
  types: [],
};

/** Thrown with the reason why an export cannot be used in an analysis. */
class Unusable extends Error {}

/** Reads what a module exports. `selgenTypes` is the file that `import … from "selgen"` stands for. */
export function readSignatures({ path, text }: SourceFile, selgenTypes: string): ModuleContents {
  if (!EXTENSIONS.includes(extname(path))) {
    const fault = `${path} is not a TypeScript or JavaScript module; for an analysis file, use \`include\``;
    return { exports: new Map(), sources: new Map([[path, text]]), fault };
  }
  const isSelgen = (file: string): boolean => resolve(file).startsWith(dirname(selgenTypes) + sep);
  const unresolved: string[] = [];
  const resolutionHost = resolver(selgenTypes, isSelgen, unresolved);
  const project = new Project({ compilerOptions: COMPILER_OPTIONS, resolutionHost });
  const module = project.createSourceFile(path, text, { overwrite: true });
  const program = project.getProgram().compilerObject;
  const files = program
    .getSourceFiles()
    .filter(
      ({ fileName }) =>
        fileName === module.getFilePath() || !(fileName.includes("/node_modules/") || isSelgen(fileName)),
    );
  const sources = new Map(files.map((file) => [resolve(file.fileName), normaliseText(file.text)]));
  for (const absent of unresolved) sources.set(absent, "");
  const [syntaxError] = files.flatMap((file) => program.getSyntacticDiagnostics(file));
  const fault = syntaxError
    ? describeError(syntaxError)
    : unresolved[0] && `${path} needs ${unresolved[0]}, which is not there`;
  const exported = fault
    ? []
    : [...module.getExportedDeclarations()].filter(([, declarations]) => declarations.length > 0);
  return { exports: new Map(exported.map(([name, declarations]) => [name, describe(declarations)])), sources, fault };
}

/** Adds to `unresolved` each relative import that leads nowhere. */
function resolver(
  selgenTypes: string,
  isSelgen: (file: string) => boolean,
  unresolved: string[],
): ResolutionHostFactory {
  return (host) => ({
    resolveModuleNames: (names, importer) =>
      names.map((name) => {
        if (name === "selgen") return { resolvedFileName: selgenTypes.replaceAll(sep, "/") };
        const isRelative = name.startsWith(".");
        if (isSelgen(importer) && !isRelative) return undefined;
        const { resolvedModule } = ts.resolveModuleName(name, importer, COMPILER_OPTIONS, host);
        const target = resolve(dirname(importer), name);
        const isUsers = !isSelgen(importer) && !importer.includes("/node_modules/");
        if (!resolvedModule && isRelative && isUsers && !host.fileExists(target)) unresolved.push(target);
        return resolvedModule;
      }),
  });
}

function describeError({ file, start, messageText }: ts.DiagnosticWithLocation): string {
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return `${file.fileName}:${line + 1}:${character + 1}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
}

function describe(declarations: readonly Node[]): ImportedSymbol {
  try {
    const value = declarations.find((node) => !Node.isInterfaceDeclaration(node) && !Node.isTypeAliasDeclaration(node));
    if (!value) throw new Unusable("it is a type, not a function");
    const type = value.getType();
    if (type.getProperty("inputs") && type.getProperty("outputs")) return describeProducer(type, value);
    const signatures = type.getCallSignatures();
    if (signatures.length > 1) throw new Unusable("it has overloads; export a function with one signature");
    if (signatures.length === 1) return describeFunction(signatures[0], value);
    throw new Unusable(`it is not a function or a producer, but of type \`${type.getText(value)}\``);
  } catch (error) {
    if (error instanceof Unusable) return { kind: "unusable", reason: error.message };
    throw error;
  }
}

function describeFunction(signature: Signature, at: Node): ImportedSymbol {
  const result = signature.getReturnType();
  if (result.getProperty("then")) throw new Unusable("it is async, and must give its result at once");
  if (result.isAny()) throw new Unusable("its result has type `any`; annotate it, such as `: number`");
  const returns = importedType(result.getNonNullableType());
  if (returns === undefined || returns === "number[]") {
    throw new Unusable(`it returns \`${result.getText(at)}\`, not a number, a boolean or a string`);
  }
  const parameters = signature.getParameters().map((parameter) => describeParameter(parameter, at));
  return { kind: "function", parameters, returns, mayBeMissing: result.isNullable() };
}

function describeParameter(symbol: TsSymbol, at: Node): ImportedParameter {
  const name = symbol.getName();
  const declaration = symbol.getValueDeclaration()?.asKind(ts.SyntaxKind.Parameter);
  if (declaration?.isRestParameter())
    throw new Unusable(`\`...${name}\` is a rest parameter; take a \`readonly number[]\``);
  const declared = symbol.getTypeAtLocation(at);
  if (declared.isAny())
    throw new Unusable(`its parameter \`${name}\` has type \`any\`; annotate it, such as \`${name}: number\``);
  const type = importedType(declared.getNonNullableType());
  if (type) return { name, type, optional: declaration?.isOptional() ?? false };
  throw new Unusable(
    `its parameter \`${name}\` is a \`${declared.getText(at)}\`, not a \`number\`, \`boolean\`, \`string\` or \`readonly number[]\``,
  );
}

function importedType(type: Type): ImportedType | undefined {
  const kinds = new Set((type.isUnion() ? type.getUnionTypes() : [type]).map(plainType));
  return kinds.size === 1 ? [...kinds][0] : undefined;
}

function plainType(type: Type): ImportedType | undefined {
  if (type.isNumber() || type.isNumberLiteral()) return "number";
  if (type.isBoolean() || type.isBooleanLiteral()) return "boolean";
  if (type.isString() || type.isStringLiteral()) return "string";
  const isList = ["Array", "ReadonlyArray", "ArrayLike"].includes(type.getSymbol()?.getName() ?? "");
  return isList && type.getNumberIndexType()?.isNumber() ? "number[]" : undefined;
}

function describeProducer(type: Type, at: Node): ImportedSymbol {
  const ports = <K extends string>(side: string, kinds: readonly K[]): { name: string; type: K }[] => {
    const properties = type.getPropertyOrThrow(side).getTypeAtLocation(at).getProperties();
    return properties.map((property) => {
      const literal = property.getTypeAtLocation(at).getLiteralValue();
      const kind = kinds.find((candidate) => candidate === literal);
      if (kind) return { name: property.getName(), type: kind };
      const choices = kinds.map((candidate) => `"${candidate}"`).join(" or ");
      throw new Unusable(`\`${side}.${property.getName()}\` must be ${choices}, in a call of \`defineProducer\``);
    });
  };
  return {
    kind: "producer",
    inputs: ports("inputs", ["number", "list"]),
    outputs: ports("outputs", ["number", "boolean", "list"]),
  };
}
