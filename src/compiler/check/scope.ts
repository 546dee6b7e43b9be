import type { Declaration, Span, Word } from "../syntax/ast.js";
import type { Home, Node } from "../terms/nodes.js";
import type { Item, Value } from "./values/values.js";

/** A name that expressions can use. */
export interface Entry {
  readonly name: Word;
  readonly declaration: Declaration;
  readonly inLibrary: boolean;
  /** Set for a region's define. */
  readonly scope?: Scope;
  /** The declarations and input collections that it names. */
  readonly uses: Set<Entry>;
  readonly collections: Set<string>;
  used: boolean;
}

export interface Scope {
  /** Generator variables, members and a function's parameters. */
  readonly locals: ReadonlyMap<string, { readonly value: Value; readonly span: Span }>;
  readonly self?: Item;
  /** The defines of the region and of its parents. */
  readonly defines?: ReadonlyMap<string, Entry>;
  /** The region's parent is faulty, so an unknown name may be one of its defines. */
  readonly lostNames?: boolean;
  /** The declaration being checked. */
  readonly owner?: Entry;
  /** In an object's `from`, its own name means the input's. */
  readonly inOwnFrom?: boolean;
  /** Selectors whose names stand for their stage at the row where a plot is filled. */
  readonly staged?: ReadonlySet<Node>;
  /** The calls that led here, outermost first. */
  readonly calls?: readonly { readonly entry: Entry; readonly span: Span }[];
  /** Where helper nodes go. */
  readonly home: Home;
}

export function emptyScope(home: Home, owner?: Entry): Scope {
  return { locals: new Map(), home, owner };
}

export function withLocals(scope: Scope, added: Iterable<readonly [Word, Value]>): Scope {
  const locals = new Map(scope.locals);
  for (const [{ text, span }, value] of added) locals.set(text, { value, span });
  return { ...scope, locals };
}

const marks = new WeakMap<Scope, string>();
let marked = 0;

/** Equal for scopes in which the same text means the same. */
export function scopeMark(scope: Scope): string {
  if (scope.locals.size === 0 && !scope.self && !scope.staged) return "";
  const mark = marks.get(scope) ?? `@${marked++}`;
  marks.set(scope, mark);
  return mark;
}
