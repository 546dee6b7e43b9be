import type { PlannedCode } from "../plan/plan.js";
import type { Node, Statement } from "../terms/nodes.js";
import { termsOf } from "../terms/reading.js";
import { ENTRY, type Term } from "../terms/terms.js";
import { Block } from "./block.js";
import { columnFilledBy, withoutJump } from "./fill-shapes.js";
import { type ItemLoop, itemLoopOf } from "./item-loop.js";
import { type SieveShape, sieveShapeOf } from "./sieve-shape.js";
import { call, prefixed, strided } from "./snippets.js";
import { arrayOf, Names, quote } from "./spelling.js";
import { type Surroundings, TermWriter } from "./term-writer.js";
import { Usage } from "./usage.js";

/** Names that generated functions use without declaring them through `Names`. */
export const FIXED_LOCALS = ["entry", "index", "live", "items", "n", "out", "at", "start", "stop", "kept"];

const LONGEST_SWITCH = 16;

export interface ModuleScope extends Pick<Surroundings, "nodeName" | "runtime"> {
  readonly names: Names;
}

/** The inside of a node's `bind`. */
export interface FunctionBody {
  readonly preamble: readonly string[];
  readonly parameters: string;
  readonly lines: readonly string[];
}

function writeKeep(writer: TermWriter, node: Node, { key, rank, span }: Statement & { readonly kind: "keep" }): void {
  const { block } = writer;
  block.add("if (out.countsOnly) {", "  if (out.count()) return;", "  continue;", "}", ...(span ? quote(span) : []));
  const isBest = node.kind === "selector" && node.keeps === "best";
  const ranking = rank ? writer.expression(rank).text : "";
  if (isBest) block.add(`if (!out.admits(${ranking})) continue;`);
  const slots = key.map((term) => writer.expression(term).text);
  block.add(key.length === 0 ? `out.add(${ranking});` : `const at = out.add(${ranking});`);
  block.add(...slots.map((slot, k) => `out.keys[at${k === 0 ? "" : ` + ${k}`}] = ${slot};`));
}

function writeStatement(writer: TermWriter, node: Node, statement: Statement): void {
  const expressions = (terms: readonly Term[]): ReturnType<TermWriter["expression"]>[] =>
    terms.map((term) => writer.expression(term));
  switch (statement.kind) {
    case "each":
      writer.clauses(statement.clauses, [], () => {
        for (const inner of statement.body) writeStatement(writer, node, inner);
      });
      break;
    case "put":
      writer.block.add(`${call(`out.${statement.method}`, expressions(statement.args)).text};`);
      break;
    case "weigh":
      writer.block.add(`out[entry] = ${writer.expression(statement.value).text};`);
      break;
    case "store": {
      const place = (k: number): string =>
        strided(writer.expression(statement.index), node.kind === "memo" ? node.width : 1, statement.offset + k);
      writer.block.add(...expressions(statement.values).map(({ text }, k) => `out.values[${place(k)}] = ${text};`));
      break;
    }
    case "keep":
      writeKeep(writer, node, statement);
  }
}

function writeItemLoop(writer: TermWriter, node: Node, itemLoop: ItemLoop, module: ModuleScope): void {
  const { collection, variable } = itemLoop;
  const { clauses, body } = withoutJump(itemLoop);
  writer.block.add(`const items = ${module.runtime("itemsOf")}(${module.nodeName(collection)}, live);`);
  const loop = new Block(writer.block, [ENTRY, variable]);
  loop.add("const entry = items.entries[n];", `const ${writer.bindVariable(variable)} = items.indices[n];`);
  const writeBody = (): void => {
    for (const statement of body) writeStatement(writer, node, statement);
  };
  writer.within(loop, () => writer.clauses(clauses, [], writeBody, [loop]));
  loop.close("for (let n = 0; n < items.count; n++)");
}

function writeSieve(writer: TermWriter, { variable, cuts, rank, span }: SieveShape, switches: readonly string[]): void {
  const loop = new Block(writer.block, [variable]);
  const index = writer.bindVariable(variable);
  if (cuts.length > 0) loop.add("let kept = 1;");
  writer.within(loop, () => {
    for (const { test, cut } of cuts) {
      loop.add(...quote(cut.span));
      const parts = (test.op === "and" ? test.args : [test]).map((part) => prefixed("+", writer.expression(part)).text);
      loop.add(`if (${switches[cut.index]}) kept &= ${parts.join(" & ")};`);
    }
    if (rank && span) loop.add(...quote(span));
    const args = [index, cuts.length > 0 ? "kept" : "1", ...(rank ? [writer.expression(rank).text] : [])];
    loop.add(`out.offer(${args.join(", ")});`);
  });
  loop.close(`for (let ${index} = start; ${index} < stop; ${index}++)`);
}

function writeWork(writer: TermWriter, node: Node, body: readonly Statement[], module: ModuleScope): string[] {
  const writeAll = (): void => {
    for (const statement of body) writeStatement(writer, node, statement);
  };
  if (node.kind === "formula") {
    const values = [node.value].flat().map((term) => writer.expression(term).text);
    writer.block.add(`return ${Array.isArray(node.value) ? arrayOf(values) : values[0]};`);
    return [];
  }
  const isPerItem = node.kind === "memo" && node.index !== ENTRY;
  if (isPerItem) writer.bindVariable(node.index, "index");
  if (node.kind === "memo" || node.kind === "selector") {
    writeAll();
    return isPerItem ? ["entry", "index"] : ["entry"];
  }
  const itemLoop = node.kind === "plot" ? itemLoopOf(body) : undefined;
  const whole = itemLoop ? columnFilledBy(itemLoop.variable, itemLoop) : columnFilledBy(ENTRY, { clauses: [], body });
  if (whole) {
    const args = (itemLoop ? [itemLoop.collection, whole] : [whole]).map(module.nodeName);
    writer.block.add(`out.${itemLoop ? "fillItems" : "fillEvents"}(live, ${args.join(", ")});`);
    return ["live"];
  }
  if (itemLoop) {
    writeItemLoop(writer, node, itemLoop, module);
    return ["live"];
  }
  const loop = new Block(writer.block, [ENTRY]);
  loop.add("const entry = live.events[n];");
  writer.within(loop, writeAll);
  loop.close("for (let n = 0; n < live.count; n++)");
  return ["live"];
}

/** Marks those that the code does not mention, as linters and `noUnusedParameters` ask. */
function parameterList(names: readonly string[], lines: readonly string[]): string {
  const code = lines.filter((line) => !line.trimStart().startsWith("//")).join("\n");
  return names.map((name) => (new RegExp(`\\b${name}\\b`).test(code) ? name : `_${name}`)).join(", ");
}

function rootTerms(node: Node, body: readonly Statement[]): Term[] {
  const terms = node.kind === "formula" ? [node.value].flat() : body.flatMap(termsOf);
  const last = body[0]?.kind === "each" ? body[0].body[0] : undefined;
  // A hypothesis uses its rank twice.
  return node.kind === "selector" && node.keeps === "best" && last?.kind === "keep" && last.rank
    ? [...terms, last.rank]
    : terms;
}

export function functionBody(node: Node, code: PlannedCode, module: ModuleScope): FunctionBody {
  const usage = new Usage(rootTerms(node, code.body), new Set([...code.onlyInData, ...code.onlyInSimulation]));
  const sieve = sieveShapeOf(node, code.body);
  const attempt = (repeated: ReadonlySet<Term>): FunctionBody & Pick<TermWriter, "written"> => {
    const names = new Names([], module.names);
    const switches =
      node.kind === "selector"
        ? node.cuts.map((label, k) =>
            names.claim(label.length > LONGEST_SWITCH ? `cut${k + 1}Applies` : `${label}Applies`),
          )
        : [];
    const root = new Block();
    const writer = new TermWriter(root, { ...module, names, usage, repeated, cutSwitch: (index) => switches[index] });
    if (sieve) writeSieve(writer, sieve, switches);
    const parameters = parameterList(
      sieve ? ["start", "stop"] : writeWork(writer, node, code.body, module),
      root.lines,
    );
    const preamble = switches.length > 0 ? [`const ${arrayOf(switches)} = out.applies;`] : [];
    return { preamble, parameters, lines: root.lines, written: writer.written };
  };
  const first = attempt(new Set());
  const repeated = [...first.written].filter(([, times]) => times > 1).map(([term]) => term);
  return repeated.length === 0 ? first : attempt(new Set(repeated));
}
