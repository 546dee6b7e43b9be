import type { CheckOptions, Program } from "../program.js";
import type { Declaration, DeclarationOf, Region, Span, Word } from "../syntax/ast.js";
import type { Node } from "../terms/nodes.js";
import { Input } from "./expressions/input.js";
import type { Varied } from "./expressions/memos.js";
import { namesIn } from "./mentions.js";
import { simulationOnlyRegions } from "./regions/simulation-only.js";
import { Reporter } from "./reporter.js";
import type { Entry } from "./scope.js";

const MAX_EXPANSIONS = 500_000;

/** Thrown when functions and defines expand into more than can be compiled. */
export class TooComplex extends Error {
  constructor(readonly span: Span) {
    super();
  }
}

export function isInLibrary({ span }: Pick<Declaration, "span">): boolean {
  return span.file.path.startsWith("selgen:");
}

/** What one check finds out that an earlier part of it should have known, so that it is run again. */
export interface Lessons {
  /** The keys of varied values that some variation can make missing. */
  readonly optionalTargets: Set<string>;
  /** The schema is of data, and it would not do: whatever data cannot reach must go unchecked. */
  readonly lacksSimulation: boolean;
}

/** The state of one check of a program. */
export class Context extends Reporter {
  readonly declarations: readonly Declaration[];
  readonly entries = new Map<string, Entry>();
  readonly input: Input = new Input(this);
  /** What some `vary` replaces, by key, with each place where the analysis computes it. */
  readonly varied = new Map<string, Varied[]>();
  readonly isData: Node = { kind: "isData", name: "isData", home: { kind: "input" } };
  readonly familyMember: Node = { kind: "familyMember", name: "familyMember", home: { kind: "input" } };
  /** Params whose values shaped the generated code. */
  readonly fixedParams = new Set<Node>();
  /** Names mentioned by what is skipped for data alone: they need not check. */
  readonly excused = new Set<string>();
  /** A declaration may have been lost to an earlier fault, so an unknown name says nothing new. */
  readonly incomplete: boolean;
  private readonly results = new Map<Entry, unknown>();
  private readonly checking: Entry[] = [];
  private readonly kept = new Map<object, unknown>();
  private expansions = 0;

  constructor(
    program: Program,
    options: CheckOptions,
    readonly lessons: Lessons,
  ) {
    super(program, options);
    const all = program.trees.flatMap(({ declarations }) => declarations);
    const leftOut: ReadonlySet<Declaration> = lessons.lacksSimulation
      ? this.leaveOut(simulationOnlyRegions(all))
      : new Set();
    this.declarations = all.filter((declaration) => !leftOut.has(declaration));
    this.incomplete = program.diagnostics.some(({ code }) => code === "unreadable-file" || code === "unknown-library");
  }

  private leaveOut(regions: ReadonlySet<Region>): ReadonlySet<Region> {
    for (const region of regions) {
      namesIn(region, this.excused);
      this.report("region-left-out", region.name.span, { name: region.name.text });
    }
    return regions;
  }

  declared<K extends Declaration["kind"]>(...kinds: K[]): DeclarationOf<K>[] {
    return this.declarations.filter((declaration): declaration is DeclarationOf<K> =>
      kinds.includes(declaration.kind as K),
    );
  }

  /** One of each name, in written order. The user's overrides the library's; any other repeat is reported. */
  distinct<T>(what: string, things: readonly T[], nameOf: (thing: T) => Word): T[] {
    const byName = new Map<string, T>();
    for (const thing of things) {
      const name = nameOf(thing);
      const earlier = byName.get(name.text);
      const first = earlier && nameOf(earlier);
      if (!first || (isInLibrary(first) && !isInLibrary(name))) byName.set(name.text, thing);
      else if (isInLibrary(first) === isInLibrary(name)) this.reportRepeat(what, name, first);
    }
    return [...byName.values()];
  }

  reportRepeat(what: string, name: Word, first: Pick<Word, "span"> | undefined): void {
    const related = first ? [{ span: first.span, message: "the first is here" }] : [];
    this.report("declared-twice", name.span, { what, name: name.text }, { related });
  }

  /** Checks a declaration the first time it is needed. Undefined if it has a fault. */
  once<T>(entry: Entry, check: () => T): T | undefined {
    if (this.results.has(entry)) return this.results.get(entry) as T | undefined;
    if (this.checking.includes(entry)) {
      const cycle = [...this.checking.slice(this.checking.indexOf(entry)), entry].map(({ name }) => name.text);
      this.fail("cycle", this.span, { names: cycle, hidesInput: this.input.has(entry.name.text) });
    }
    const { callSite } = this;
    this.callSite = undefined;
    this.checking.push(entry);
    const result = this.attempt(entry.name.span, check);
    this.checking.pop();
    this.callSite = callSite;
    this.results.set(entry, result);
    return result;
  }

  /** In the order in which their checks ended, which puts each after all that it uses. */
  get checked(): Entry[] {
    return [...this.results.keys()];
  }

  /** Makes something once for a piece of syntax or a node, however often that is checked. */
  keep<T>(owner: object, make: () => T): T {
    if (!this.kept.has(owner)) this.kept.set(owner, make());
    return this.kept.get(owner) as T;
  }

  spend(): void {
    if (++this.expansions > MAX_EXPANSIONS) throw new TooComplex(this.callSite ?? this.span);
  }
}
