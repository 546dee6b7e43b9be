import { matchTriggers, type TriggerPattern } from "../../../runtime/triggers.js";
import { type Expression, textOf } from "../../syntax/ast.js";
import { apply, ENTRY, or, read, type Term, ZERO } from "../../terms/terms.js";
import type { Context } from "../context.js";
import { knownElements, knownText } from "../expressions/constants.js";
import { expectItem, expectNumber, expectSequence, expectVector, wrongType } from "../expressions/expect.js";
import { nearest } from "../suggestions.js";
import { inRestFrame, openingAngle } from "../values/frames.js";
import { neutrinos } from "../values/neutrinos.js";
import { extremeBy } from "../values/reductions.js";
import { calculate } from "../values/scalars.js";
import { spanSequence } from "../values/sequences.js";
import {
  allPresent,
  type Component,
  condition,
  guarded,
  type NumberValue,
  type Value,
  type Vector,
} from "../values/values.js";
import {
  CARTESIAN,
  deltaEta,
  deltaPhi,
  deltaR,
  POLAR,
  POLAR_WITH_ENERGY,
  transverseMass,
  vectorItem,
  vectorOf,
} from "../values/vectors.js";
import type { Builtin } from "./builtins.js";
import type { Call } from "./calls.js";

const MOTHER_FIELDS = ["genPartIdxMother", "M1"];

function ofTwoVectors(compute: (a: Vector, b: Vector) => NumberValue): Builtin {
  return {
    usage: "a, b",
    count: [2, 2],
    evaluate: (call) => compute(call.expect(0, expectVector), call.expect(1, expectVector)),
  };
}

/** Takes two four-vectors, or two plain angles. */
function difference(component: Component, compute: (a: NumberValue, b: NumberValue) => NumberValue): Builtin {
  const angle = (context: Context, value: Value, where: Expression): NumberValue =>
    value.kind === "number" ? value : expectVector(context, value, where).get(component);
  return { usage: "a, b", count: [2, 2], evaluate: (call) => compute(call.expect(0, angle), call.expect(1, angle)) };
}

function maker(basis: readonly Component[]): Builtin {
  return {
    usage: basis.join(", "),
    count: [4, 4],
    evaluate(call) {
      const values = call.expectAll(expectNumber);
      const wrapped = values.map((value, k) =>
        basis[k] === "phi" ? calculate([value], (phi) => apply("wrapAngle", phi), "real") : value,
      );
      return vectorItem(vectorOf(basis, wrapped), allPresent(values));
    },
  };
}

function firedTerm(context: Context, pattern: TriggerPattern, where: Expression): Term {
  const { branches } = context.input.groups();
  const flags = [...branches.values()].filter(({ type, list }) => type === "bool" && !list).map(({ name }) => name);
  let matches: string[];
  try {
    matches = matchTriggers(pattern, flags);
  } catch {
    return context.fail("bad-value", where.span, { text: textOf(where), expected: `a well-formed ${pattern.syntax}` });
  }
  if (matches.length === 0) {
    const details = { pattern: pattern.text, near: nearest(pattern.text.replace(/(_v)?\.?\*$/, ""), flags) };
    context.report(
      context.options.schemaOrigin === "all-files" ? "no-such-trigger" : "unseen-trigger",
      where.span,
      details,
    );
  }
  return apply("!==", read({ node: context.input.trigger(pattern) }, "number", ENTRY), ZERO);
}

function fired(syntax: TriggerPattern["syntax"]): Builtin {
  return {
    usage: '"pattern", …',
    count: [1, Number.POSITIVE_INFINITY],
    evaluate(call) {
      const terms = call.expectAll((context, value, where) =>
        (value.kind === "sequence" ? knownElements(context, value, where) : [value]).map((pattern) =>
          firedTerm(context, { syntax, text: knownText(context, pattern, where) }, where),
        ),
      );
      return condition(or(...terms.flat()));
    },
  };
}

function ancestors(call: Call): Value {
  const { context } = call;
  const particle = call.expect(0, expectItem);
  const fields = call.args.length > 1 ? [call.expect(1, knownText)] : MOTHER_FIELDS;
  const { root } = particle;
  const branch =
    root && fields.map((field) => context.input.branchOf(root.collection.name, field)).find((found) => found?.list);
  if (!root || !branch || branch.optional || /64|string/.test(branch.type)) {
    return wrongType(context, particle, call.args[0], `an input particle with a 32-bit field ${fields.join(" or ")}`);
  }
  const collection = context.input.collection(root.collection.name);
  const { from = ZERO, to = ZERO } = collection.range ?? {};
  const mothers = read({ node: context.input.column(branch, root.collection) }, "other");
  const count = apply("ancestorCount", mothers, from, to, root.index);
  const at = (generation: Term): Value =>
    collection.element([apply("ancestorAt", mothers, from, root.index, generation)]);
  return guarded({ ...spanSequence(ZERO, count, `ancestors ${count.id}`, at), distinct: true }, particle.present);
}

export const physicsBuiltins: Readonly<Record<string, Builtin>> = {
  deltaR: ofTwoVectors(deltaR),
  mt: ofTwoVectors(transverseMass),
  angle: ofTwoVectors(openingAngle),
  restFrame: {
    usage: "x, frame",
    count: [2, 2],
    evaluate: (call) => vectorItem(inRestFrame(call.expect(0, expectVector), call.expect(1, expectVector))),
  },
  deltaPhi: difference("phi", deltaPhi),
  deltaEta: difference("eta", deltaEta),
  ptetaphim: maker(POLAR),
  ptetaphie: maker(POLAR_WITH_ENERGY),
  pxpypze: maker(CARTESIAN),
  fired: fired("glob"),
  firedMatching: fired("regex"),
  ancestors: { usage: 'particle[, "mother field"]', count: [1, 2], evaluate: ancestors },
  neutrinos: {
    usage: "lepton, met, mW",
    count: [3, 3],
    evaluate: (call) =>
      neutrinos(call.expect(0, expectVector), call.expect(1, expectVector), call.expect(2, expectNumber)),
  },
  closest: {
    usage: "x, collection",
    count: [2, 2],
    evaluate(call) {
      const centre = call.expect(0, expectVector);
      const among = call.expect(1, expectSequence);
      const distance = (element: Value): NumberValue =>
        deltaR(centre, expectVector(call.context, element, call.args[1]));
      return extremeBy("min", among, distance, among.element);
    },
  },
};
