import type { Expression, ExpressionOf, Source } from "../../../src/compiler/syntax/ast.js";
import { allOf, anyOf, asItem, bestBy, compare, FUNCTIONS, not, OPERATORS, overlaps } from "./builtins.js";
import { Item, type Value } from "./items.js";
import { computedFrom } from "./rounding.js";
import type { World } from "./world.js";

export interface Scope {
  readonly world: World;
  /** Generator variables and a function's parameters. */
  readonly variables?: ReadonlyMap<string, Value>;
  readonly self?: Item;
  /** In a plot with `after`: how many cuts apply to each required object. */
  readonly stages?: ReadonlyMap<string, number>;
}

function withVariables(scope: Scope, added: Iterable<[string, Value]>): Scope {
  return { ...scope, variables: new Map([...(scope.variables ?? []), ...added]) };
}

export function evaluate(expression: Expression, scope: Scope): Value {
  const of = (inner: Expression) => evaluate(inner, scope);
  switch (expression.kind) {
    case "number":
    case "string":
    case "boolean":
      return expression.value;
    case "this":
      return scope.self;
    case "name":
      return lookUp(expression.name, scope);
    case "parentheses":
      return of(expression.inner);
    case "field": {
      const { target, field } = expression;
      if (field.text !== "ranked" || target.kind !== "name") return fieldOf(of(target), field.text);
      return scope.world.selection(target.name).after(scope.stages?.get(target.name));
    }
    case "index":
      return (of(expression.target) as Value[])?.[of(expression.index) as number];
    case "slice": {
      const [from, to] = [expression.from, expression.to].map((end) => end && (of(end) as number));
      return (of(expression.target) as Value[])?.slice(from, to);
    }
    case "stage":
      return scope.world.selection(expression.object.text).stage(expression.mode, expression.cut.text);
    case "call":
      return call(expression, scope);
    case "unary": {
      const operand = of(expression.operand) as number;
      if (expression.operator === "not") return not(operand);
      return operand && computedFrom([operand], expression.operator === "-" ? -operand : operand);
    }
    case "binary":
      return binary(expression.operator, of(expression.left), () => of(expression.right));
    case "comparison": {
      const operands = expression.operands.map(of);
      return allOf(expression.operators.map((operator, k) => compare(operands[k], operator, operands[k + 1])));
    }
    case "in":
    case "is": {
      const left = of(expression.left);
      if (left === undefined) return undefined;
      const matches = (other) =>
        expression.kind === "in" ? compare(left, "==", other) : overlaps(left as Item, other);
      return (of(expression.right) as Value[]).some(matches) !== expression.negated;
    }
    case "if": {
      const test = of(expression.test);
      return test === undefined ? undefined : of(test ? expression.yes : expression.no);
    }
    case "list":
      return expression.items.map(of);
    case "generator":
      return passing(expression, scope).map((inner) => evaluate(expression.element, inner));
    case "error":
      throw new Error("the text has a syntax error");
  }
}

function lookUp(name: string, { variables, self, stages, world }: Scope) {
  if (variables?.has(name)) return variables.get(name);
  if (self?.has(name)) return self.field(name);
  return stages?.has(name) ? world.selection(name).value(stages.get(name)) : world.named(name);
}

function fieldOf(target: Value, name: string): Value {
  return Array.isArray(target) ? target.map((item) => fieldOf(item, name)) : asItem(target)?.field(name);
}

function binary(operator: string, left: Value, lazyRight: () => Value) {
  if (operator === "??") return left ?? lazyRight();
  if (operator === "and") return left === false ? false : allOf([left, lazyRight()]);
  if (operator === "or") return left === true ? true : anyOf([left, lazyRight()]);
  const right = lazyRight();
  if (typeof left === "boolean" || typeof right === "boolean") {
    if (operator === "&") return allOf([left, right]);
    if (operator === "|") return anyOf([left, right]);
  }
  return left === undefined || right === undefined ? undefined : OPERATORS[operator](left, right);
}

function call({ callee, args }: ExpressionOf<"call">, scope: Scope): Value {
  const { name } = callee as ExpressionOf<"name">;
  const { world } = scope;
  if (name === "minby" || name === "maxby") {
    const generator = args[0] as ExpressionOf<"generator">;
    const best = bestBy(passing(generator, scope), (inner) => evaluate(generator.element, inner), name === "maxby");
    return best?.variables.get(generator.sources[0].members[0].text);
  }
  if (name === "failed") {
    const item = evaluate(args[0], scope) as Item;
    return item && world.selection((args[1] as ExpressionOf<"name">).name).failedBits(item);
  }
  const values = args.map((arg) => evaluate(arg, scope));
  const declared = world.declaration(name);
  if (declared?.kind === "function") {
    return evaluate(
      declared.body,
      withVariables(
        { world },
        declared.params.map((param, k) => [param.text, values[k]]),
      ),
    );
  }
  if (name === "exists") return values[0] !== undefined;
  return values.includes(undefined) ? undefined : FUNCTIONS.get(name)(...values);
}

function passing({ sources, filter }: ExpressionOf<"generator">, scope: Scope) {
  const scopes = assignments(sources, scope).map((members) => withVariables(scope, members));
  return scopes.filter((inner) => !filter || evaluate(filter, inner) === true);
}

/** Nested loops, the last member fastest, without the assignments that hold an input particle twice. */
export function assignments(sources: readonly Source[], scope: Scope) {
  let found = [new Map<string, Value>()];
  for (const { members, collection } of sources) {
    found = found.flatMap((earlier) =>
      subsets(evaluate(collection, withVariables(scope, earlier)) as Value[], members.length).map(
        (chosen) => new Map([...earlier, ...members.map((member, k) => [member.text, chosen[k]] as const)]),
      ),
    );
  }
  return found.filter((members) => {
    const particles = [...members.values()].flatMap((member) => (member instanceof Item ? member.particles : []));
    return new Set(particles).size === particles.length;
  });
}

function subsets(values: Value[], size: number): Value[][] {
  if (size === 0) return [[]];
  return values.flatMap((first, k) => subsets(values.slice(k + 1), size - 1).map((rest) => [first, ...rest]));
}
