import * as t from "../../../grammar/tokens.js";
import type { SyntaxTree } from "../syntax/ast.js";
import { endOf, isA, type Token } from "../syntax/tokenize.js";
import { type SyntaxNode, syntaxNodes } from "../syntax/walk.js";

/** What goes between two tokens on one line; `bracket` is the innermost that is open after `left`. */
export type Spacing = (left: Token, right: Token, bracket: Token | undefined) => string;

export function spacingIn(tree: SyntaxTree): Spacing {
  const gluedEnds = new Set(Array.from(syntaxNodes(tree.declarations), gluedEnd));
  return (left, right, bracket) => {
    // `1.x` would be read as the number `1.` and a name.
    if (isA(left, t.Numeral) && isA(right, t.Dot)) return " ";
    const isTight =
      gluedEnds.has(endOf(left)) ||
      isA(left, t.LParen, t.LBracket, t.Dot, t.At) ||
      isA(right, t.RParen, t.RBracket, t.Dot, t.At, t.Comma, t.Colon) ||
      (isA(left, t.Colon) && isA(bracket, t.LBracket)) ||
      [left.image, right.image].includes("^");
    return isTight ? "" : " ";
  };
}

/** Keywords are names too, so only the tree can tell `f(x)` from `cut (x)`, and `a - 3` from `to -3`. */
function gluedEnd(node: SyntaxNode): number | undefined {
  const { file, start } = node.span;
  switch (node.kind) {
    case "call":
      return node.callee.span.end;
    case "index":
    case "slice":
      return node.target.span.end;
    case "function":
      return node.name.span.end;
    case "produce":
      return node.producer.span.end;
    case "unary":
      return "+-!".includes(file.text[start]) ? start + 1 : undefined;
    case "stage":
      return node.mode === "through"
        ? undefined
        : file.text.indexOf(node.mode, node.object.span.end) + node.mode.length;
    default:
      return undefined;
  }
}
