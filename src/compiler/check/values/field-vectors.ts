import { COMPONENTS, type Component, type NumberValue, type Vector } from "./values.js";
import { CARTESIAN, CARTESIAN_WITH_MASS, isPolar, NOTHING, POLAR, POLAR_WITH_ENERGY, vectorFrom } from "./vectors.js";

// How an item's fields make its four-vector.

export type FieldReader = (name: string) => NumberValue;

export function componentNamed(field: string): Component | undefined {
  const lower = field.toLowerCase();
  return lower === "e" ? "energy" : COMPONENTS.find((component) => component === lower);
}

/** The field that stands for each component; of several, the first. */
export function rolesOf(names: readonly string[]): Map<Component, string> {
  const roles = new Map<Component, string>();
  for (const name of names) {
    const component = componentNamed(name);
    if (component && !roles.has(component)) roles.set(component, name);
  }
  return roles;
}

function storedBasis(has: (...components: Component[]) => boolean): readonly Component[] | undefined {
  if (has("pt", "eta", "phi")) return has("energy") && !has("mass") ? POLAR_WITH_ENERGY : POLAR;
  if (has("px", "py", "pz")) return has("energy") ? CARTESIAN : CARTESIAN_WITH_MASS;
  return undefined;
}

export function vectorOfFields(names: readonly string[], read: FieldReader): Vector | undefined {
  const roles = rolesOf(names);
  const has = (...components: Component[]): boolean => components.every((component) => roles.has(component));
  const stored = storedBasis(has);
  if (!stored && !has("pt", "phi") && !has("px", "py")) return undefined;
  const basis = stored ?? (has("pt", "phi") ? POLAR : CARTESIAN_WITH_MASS);
  const used = stored ?? basis.filter((component) => component !== "mass");
  return vectorFrom(basis, (component) => {
    const field = used.includes(component) ? roles.get(component) : undefined;
    if (field !== undefined) return read(field);
    return basis.includes(component) ? NOTHING : undefined;
  });
}

function followingBasis(base: Vector, defined: ReadonlySet<Component>, hasStoredMass: boolean): readonly Component[] {
  const byEnergy = defined.has("energy") && !defined.has("mass") && !(hasStoredMass && isPolar(base));
  if (isPolar(base))
    return byEnergy || (base.basis.includes("energy") && !defined.has("mass")) ? POLAR_WITH_ENERGY : POLAR;
  if (defined.has("pt") || defined.has("eta") || defined.has("phi")) return byEnergy ? POLAR_WITH_ENERGY : POLAR;
  if (defined.has("mass")) return CARTESIAN_WITH_MASS;
  return byEnergy ? CARTESIAN : base.basis;
}

/** The vector after some of an item's kinematic fields were defined anew. It is `base` itself if none of them counts. */
export function followingVector(
  base: Vector,
  defines: readonly string[],
  hasStoredMass: boolean,
  read: FieldReader,
): Vector {
  const roles = rolesOf(defines);
  const basis = followingBasis(base, new Set(roles.keys()), hasStoredMass);
  if (!basis.some((component) => roles.has(component))) return base;
  return vectorFrom(basis, (component) => {
    if (!basis.includes(component)) return undefined;
    const field = roles.get(component);
    return field === undefined ? base.get(component) : read(field);
  });
}
