import { apply, constant, minus, named, over, plus, square, type Term, TRUE, times, ZERO } from "../../terms/terms.js";
import { calculate, operate } from "./scalars.js";
import { type Component, type Item, type NumberValue, real, type Vector } from "./values.js";

export const POLAR: readonly Component[] = ["pt", "eta", "phi", "mass"];
export const POLAR_WITH_ENERGY: readonly Component[] = ["pt", "eta", "phi", "energy"];
export const CARTESIAN: readonly Component[] = ["px", "py", "pz", "energy"];
export const CARTESIAN_WITH_MASS: readonly Component[] = ["px", "py", "pz", "mass"];

type Formula = readonly [inputs: readonly Component[], compute: (...terms: Term[]) => Term];

const sumOfSquares = (...terms: Term[]): Term => terms.map(square).reduce(plus);
export const norm = (...terms: Term[]): Term => apply("sqrt", sumOfSquares(...terms));

const FROM_POLAR: Partial<Record<Component, Formula>> = {
  px: [["pt", "phi"], (pt, phi) => times(pt, apply("cosine", phi))],
  py: [["pt", "phi"], (pt, phi) => times(pt, apply("sine", phi))],
  pz: [["pt", "eta"], (pt, eta) => times(pt, apply("hyperbolicSine", eta))],
  p: [["pt", "pz"], norm],
  energy: [["pt", "pz", "mass"], (pt, pz, mass) => apply("energyOf", sumOfSquares(pt, pz), mass)],
  mass: [["pt", "pz", "energy"], (pt, pz, energy) => apply("signedRoot", minus(square(energy), sumOfSquares(pt, pz)))],
};

const FROM_CARTESIAN: Partial<Record<Component, Formula>> = {
  pt: [["px", "py"], norm],
  phi: [["px", "py"], (px, py) => apply("atan2", py, px)],
  eta: [["pt", "pz"], (pt, pz) => apply("pseudorapidity", pt, pz)],
  p: [["px", "py", "pz"], norm],
  energy: [["mass", "px", "py", "pz"], (mass, ...momentum) => apply("energyOf", sumOfSquares(...momentum), mass)],
  mass: [CARTESIAN, (px, py, pz, energy) => apply("signedRoot", minus(square(energy), sumOfSquares(px, py, pz)))],
};

const RAPIDITY: Formula = [
  ["energy", "pz"],
  (energy, pz) => times(constant(0.5), apply("log", over(plus(energy, pz), minus(energy, pz)))),
];

export function isPolar({ basis }: Pick<Vector, "basis">): boolean {
  return basis.includes("pt");
}

export function cachedVector(basis: readonly Component[], compute: Vector["get"]): Vector {
  const known = new Map<Component, NumberValue>();
  return {
    basis,
    get(component) {
      const value = known.get(component) ?? compute(component);
      known.set(component, value);
      return value;
    },
  };
}

/** `given` supplies the basis and may supply more; the other components are computed. */
export function vectorFrom(
  basis: readonly Component[],
  given: (component: Component) => NumberValue | undefined,
): Vector {
  const formulas = isPolar({ basis }) ? FROM_POLAR : FROM_CARTESIAN;
  const vector: Vector = cachedVector(basis, (component) => {
    const [inputs, compute] = formulas[component] ?? RAPIDITY;
    const value = given(component) ?? calculate(inputs.map(vector.get), compute, "real");
    if (value.term.op === "apply") value.term.hint ??= component;
    return value;
  });
  return vector;
}

export function vectorOf(basis: readonly Component[], values: readonly NumberValue[]): Vector {
  return vectorFrom(basis, (component) => values[basis.indexOf(component)]);
}

function cartesianFrom(compute: (component: Component) => NumberValue): Vector {
  return vectorFrom(CARTESIAN, (component) => (CARTESIAN.includes(component) ? compute(component) : undefined));
}

export function addVectors(vectors: readonly Vector[]): Vector {
  if (vectors.length === 1) return vectors[0];
  return cartesianFrom((component) =>
    vectors.map(({ get }) => get(component)).reduce((a, b) => operate("+", [a, b], "real")),
  );
}

export function subtractVectors(a: Vector, b: Vector): Vector {
  return cartesianFrom((component) => operate("-", [a.get(component), b.get(component)], "real"));
}

export function scaleVector(vector: Vector, operator: "*" | "/", factor: NumberValue): Vector {
  return cartesianFrom((component) => operate(operator, [vector.get(component), factor], "real"));
}

export function namedVector(vector: Vector, name: string): Vector {
  const label = (value: NumberValue, component: Component): NumberValue => ({
    ...value,
    term: named(value.term, `${name}_${component}`),
  });
  const { basis } = vector;
  const inner = vectorFrom(basis, (component) =>
    basis.includes(component) ? label(vector.get(component), component) : undefined,
  );
  return cachedVector(basis, (component) => label(inner.get(component), component));
}

export function vectorItem(vector: Vector, present: Term = TRUE): Item {
  return {
    kind: "item",
    present,
    noun: "a four-vector",
    names: [],
    own: () => undefined,
    vector: () => vector,
    particles: [],
  };
}

export function deltaPhi(a: NumberValue, b: NumberValue): NumberValue {
  return calculate([a, b], (first, second) => named(apply("wrapAngle", minus(first, second)), "deltaPhi"), "real");
}

export function deltaEta(a: NumberValue, b: NumberValue): NumberValue {
  return calculate([a, b], (first, second) => named(minus(first, second), "deltaEta"), "real");
}

export function deltaR(a: Vector, b: Vector): NumberValue {
  const sides = [deltaEta(a.get("eta"), b.get("eta")), deltaPhi(a.get("phi"), b.get("phi"))];
  return calculate(sides, (eta, phi) => named(norm(eta, phi), "deltaR"));
}

export function transverseMass(a: Vector, b: Vector): NumberValue {
  return calculate(
    [a.get("pt"), b.get("pt"), a.get("phi"), b.get("phi")],
    (ptA, ptB, phiA, phiB) => {
      const opening = minus(constant(1), apply("cos", minus(phiA, phiB)));
      return named(apply("sqrt", times(times(times(constant(2), ptA), ptB), opening)), "mt");
    },
    "real",
  );
}

export const NOTHING: NumberValue = real(ZERO);
