import type { CstNode } from "chevrotain";
import type { SourceFile, Span, Word } from "./ast.js";
import { type Token, wordOf } from "./tokenize.js";

/** A node of chevrotain's tree, whose children are found by their rule's or token's name, or by their label. */
export class Node {
  constructor(
    private readonly cst: CstNode,
    readonly file: SourceFile,
  ) {}

  get rule(): string {
    return this.cst.name;
  }

  get span(): Span {
    const { startOffset = 0, endOffset = 0 } = this.cst.location ?? {};
    return { file: this.file, start: startOffset, end: endOffset + 1 };
  }

  has(key: string): boolean {
    return key in this.cst.children;
  }

  nodes(key: string): Node[] {
    return ((this.cst.children[key] ?? []) as CstNode[]).map((child) => new Node(child, this.file));
  }

  node(key: string): Node {
    return this.nodes(key)[0];
  }

  tokens(key: string): readonly Token[] {
    return (this.cst.children[key] ?? []) as Token[];
  }

  words(key: string): Word[] {
    return this.tokens(key).map((token) => wordOf(this.file, token));
  }

  word(key: string): Word {
    return this.words(key)[0];
  }

  optionalWord(key: string): Word | undefined {
    return this.words(key).at(0);
  }
}

export function joinSpans(first: Span, last: Span): Span {
  return { file: first.file, start: first.start, end: last.end };
}
