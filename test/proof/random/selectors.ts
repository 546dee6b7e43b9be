import { COMPUTED, candidateShape, type Declared, type Kind, numeric, type Shape } from "./context.js";
import type { Dice } from "./dice.js";
import type { Expressions } from "./expressions.js";

export const KINDS: Kind[] = ["number", "number", "integer", "boolean"];

const PLAIN_CUTS = ["pt > 12", "abs(eta) < 2.1 and pt < 72", "-2.5 < phi < 2.9", "pt > 43 or eta < 1.1"];

/** The lines of an object or a hypothesis, and what later declarations need to know of it. */
export function writeSelector(dice: Dice, outer: Expressions, isHypothesis: boolean) {
  const name = dice.name(isHypothesis ? "best" : "object");
  const head = writeSources(dice, outer, dice.chance(isHypothesis ? 0.85 : 0.3));
  let { shape } = head;
  const inBody = () => bodyOf(outer, shape, head.size);
  const statements = dice.chance(0.35) ? [writeReplacement(dice, outer, shape)] : [];
  dice.repeat(0, 2, () => {
    const field = { name: dice.name("field"), kind: dice.pick(KINDS) };
    statements.splice(dice.between(0, statements.length), 0, `define ${field.name} = ${inBody().of(field.kind)}`);
    shape = { ...shape, fields: [...shape.fields, field] };
  });
  const cuts = dice.repeat(0, 3, () => dice.name("c"));
  // An object of only such cuts is compiled to a sieve.
  const isPlain = dice.chance(0.3);
  const cut = () => (isPlain ? dice.pick(PLAIN_CUTS) : inBody().cut());
  // Cuts keep their order, but may stand above the defines that they use.
  statements.splice(dice.between(0, statements.length), 0, ...cuts.map((label) => `cut ${label}: ${cut()}`));
  if (isHypothesis) statements.push(`${dice.pick(["minimize", "maximize"])} ${inBody().risky()}`);
  else if (dice.chance(0.6)) {
    statements.push(`sort ${isPlain ? "eta" : inBody().number()} ${dice.pick(["ascending", "descending"])}`);
  }
  if (isHypothesis) shape = { ...shape, fields: [...shape.fields, ...numeric(["score"])] };
  const declared: Declared = {
    text: name,
    shape,
    size: head.size,
    isHypothesis,
    cuts,
    source: isHypothesis ? undefined : head.source,
  };
  const opening = `${isHypothesis ? "hypothesis" : "object"} ${name} from ${head.text} {`;
  return { lines: [opening, ...statements.map((statement) => `  ${statement}`), "}"], declared };
}

function writeSources(dice: Dice, outer: Expressions, hasMembers: boolean) {
  if (hasMembers) {
    const { text, members, body } = outer.sources(dice.pick([3, 3, 4]));
    return { text, shape: candidateShape(members), size: body.context.loops };
  }
  const source = outer.collection();
  return { ...source, source: /^\w+$/.test(source.text) ? source : undefined };
}

function bodyOf(outer: Expressions, shape: Shape, loops: number) {
  const fields = [...numeric(COMPUTED), ...shape.fields].map(({ name, kind }) => ({ text: name, kind }));
  const members = shape.members.map(({ name, shape }) => ({ text: name, shape }));
  return outer.with({
    values: [...outer.context.values, ...fields],
    items: [{ text: "this", shape }, ...members],
    loops,
  });
}

function writeReplacement(dice: Dice, outer: Expressions, { cartesian }: Shape) {
  const whole = "define p4 = ptetaphim(pt * 1.1, eta, phi + 0.1, mass)";
  if (cartesian) return whole;
  return dice.oneOf(
    () => "define pt = pt * 1.5",
    () => `define pt = pt + clamp(${outer.number()} ?? 0, 0, 10)`,
    () => "define eta = eta / 2 + pt / 256",
    () => "define mass = mass + 2",
    () => whole,
  );
}
