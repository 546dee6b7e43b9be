import { type Expression, type Fit, textOf, type Word } from "../../syntax/ast.js";
import type { FitModel, Node } from "../../terms/nodes.js";
import { FIT_SCALARS } from "../../terms/nodes.js";
import { constant, invoke, named, part, TRUE } from "../../terms/terms.js";
import type { Context } from "../context.js";
import { expectItem, expectNumber, expectVector } from "../expressions/expect.js";
import { evaluate } from "../expressions/expressions.js";
import { resolveName } from "../expressions/names.js";
import { unwrapped } from "../mentions.js";
import type { Scope } from "../scope.js";
import { double } from "../values/scalars.js";
import {
  allPresent,
  type Component,
  condition,
  type Item,
  integer,
  type NumberValue,
  real,
  type Value,
} from "../values/values.js";
import { CARTESIAN, CARTESIAN_WITH_MASS, NOTHING, POLAR, vectorItem, vectorOf } from "../values/vectors.js";

interface FitParticle {
  readonly name: string;
  readonly basis: readonly Component[];
  readonly measured: readonly NumberValue[];
  readonly resolutions: readonly NumberValue[];
}

function record(noun: string, fields: ReadonlyMap<string, Value>, present = TRUE): Item {
  return {
    kind: "item",
    present,
    noun,
    names: [...fields.keys()],
    own: (name) => fields.get(name),
    vector: () => undefined,
    particles: [],
    computedTogether: true,
  };
}

function fitParticle(
  context: Context,
  member: Word,
  scope: Scope,
  resolutions: Fit["measures"][number]["resolutions"],
): FitParticle {
  const value = resolveName(context, member, scope);
  const written = context.distinct("resolution", resolutions, ({ component }) => component);
  const basis = written.some(({ component }) => /^p[xyz]$/.test(component.text)) ? CARTESIAN_WITH_MASS : POLAR;
  const coordinates: readonly string[] = basis.slice(0, 3);
  const stray = written.find(({ component }) => !coordinates.includes(component.text));
  if (stray)
    context.fail("bad-fit", stray.component.span, {
      reason: "Resolutions are for pt, eta and phi, or else for px, py and pz",
    });
  const ownScope = { ...scope, self: expectItem(context, value, member) };
  const resolution = (coordinate: string): NumberValue => {
    const expression = written.find(({ component }) => component.text === coordinate)?.value;
    if (!expression) return NOTHING;
    if (expression.kind === "name" && expression.name === "free") return real(constant(Number.POSITIVE_INFINITY));
    return expectNumber(context, evaluate(context, expression, ownScope), expression);
  };
  return {
    name: member.text,
    basis,
    measured: basis.map(expectVector(context, value, member).get),
    resolutions: coordinates.map(resolution),
  };
}

/** The names in `a + b + c`. */
function summands(written: Expression): Word[] | undefined {
  const expression = unwrapped(written);
  if (expression.kind === "name") return [{ text: expression.name, span: expression.span }];
  if (expression.kind !== "binary" || expression.operator !== "+") return undefined;
  const [left, right] = [summands(expression.left), summands(expression.right)];
  return left && right && [...left, ...right];
}

function checkDegrees(context: Context, fit: Fit, particles: readonly FitParticle[]): void {
  const free = particles
    .flatMap(({ resolutions }) => resolutions)
    .filter(({ term }) => term.op === "constant" && term.value === Number.POSITIVE_INFINITY);
  const { length } = fit.constraints;
  if (length === 0)
    context.fail("bad-fit", fit.name.span, { reason: "A fit needs a constraint, such as `mass q1 + q2 = 80.4`" });
  if (free.length > length)
    context.fail("bad-fit", fit.name.span, {
      reason: `${length} constraints cannot determine ${free.length} free quantities`,
    });
}

function fitResult(fit: Fit, node: Node, particles: readonly FitParticle[], inputs: readonly NumberValue[]): Item {
  const name = fit.name.text;
  const solved = named(invoke("fit", node, "other", inputs.map(double)), name);
  const number = (index: number): NumberValue => real(part(solved, index, "number"));
  const startOf = (particle: number): number => FIT_SCALARS.length + 7 * particle;
  const fitted = particles.map(
    (particle, k) =>
      [
        particle.name,
        vectorItem(
          vectorOf(
            CARTESIAN,
            CARTESIAN.map((_, c) => number(startOf(k) + c)),
          ),
        ),
      ] as const,
  );
  const pulls = particles.map(({ name: member, basis }, k) => {
    const coordinates = basis.slice(0, 3).map((coordinate, c) => [coordinate, number(startOf(k) + 4 + c)] as const);
    return [member, record(`the pulls of ${member}`, new Map(coordinates))] as const;
  });
  const fields = new Map<string, Value>([
    ...fitted,
    ["converged", condition(part(solved, 0, "boolean"))],
    ["chi2", number(1)],
    ["ndf", integer(number(2).term)],
    ["probability", number(3)],
    ["pull", record(`the pulls of ${name}`, new Map(pulls))],
  ]);
  return record(`the fit ${name}`, fields, allPresent(inputs));
}

export function checkFit(context: Context, fit: Fit, scope: Scope): Item {
  const measures = fit.measures.flatMap(({ members, resolutions }) =>
    members.map((member) => ({ member, resolutions })),
  );
  const particles = context
    .distinct("measured member", measures, ({ member }) => member)
    .map(({ member, resolutions }) => fitParticle(context, member, scope, resolutions));
  /** A member that no `measure` names enters as it is. */
  const positions = (members: readonly Word[]): number[] =>
    context
      .distinct("member", members, (member) => member)
      .map((member) => {
        resolveName(context, member, scope);
        const known = particles.findIndex(({ name }) => name === member.text);
        return known >= 0 ? known : particles.push(fitParticle(context, member, scope, [])) - 1;
      });
  const masses: NumberValue[] = [];
  const constraints = fit.constraints.map(({ members, value: expression }): FitModel["constraints"][number] => {
    const value = evaluate(context, expression, scope);
    const others = value.kind === "item" ? summands(expression) : undefined;
    if (value.kind === "item" && !others) {
      context.fail("bad-fit", expression.span, {
        reason: `${textOf(expression)} is neither a mass nor a sum of members`,
      });
    }
    masses.push(others ? NOTHING : expectNumber(context, value, expression));
    return others ? { members: positions(members), equals: positions(others) } : { members: positions(members) };
  });
  checkDegrees(context, fit, particles);
  const model: FitModel = {
    particles: particles.map(({ basis }) => (basis === POLAR ? "polar" : "cartesian")),
    constraints,
  };
  const node = context.keep(
    fit,
    (): Node => ({ kind: "fitter", name: `${fit.name.text}Fit`, home: scope.home, span: fit.span, model }),
  );
  const inputs = [
    ...particles.flatMap(({ measured }) => measured),
    ...particles.flatMap(({ resolutions }) => resolutions),
    ...masses,
  ];
  return fitResult(fit, node, particles, inputs);
}
