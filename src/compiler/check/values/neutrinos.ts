import {
  apply,
  choose,
  constant,
  less,
  minus,
  named,
  ONE,
  over,
  plus,
  square,
  type Term,
  times,
  ZERO,
} from "../../terms/terms.js";
import { double } from "./scalars.js";
import { spanSequence } from "./sequences.js";
import {
  allPresent,
  guarded,
  type Item,
  integer,
  type NumberValue,
  real,
  type Sequence,
  type Vector,
} from "./values.js";
import { CARTESIAN, CARTESIAN_WITH_MASS, NOTHING, vectorItem, vectorOf } from "./vectors.js";

/**
 * Solves (lepton + neutrino)² = mW² for the neutrino's pz. With k = (mW² − m²)/2 + pT(l)·pT(ν) and d = E² − pz(l)²,
 * the roots are (k pz(l) ± E √(k² − d pT(ν)²)) / d.
 */
export function neutrinos(lepton: Vector, met: Vector, massW: NumberValue): Sequence {
  const inputs = [...CARTESIAN.map(lepton.get), met.get("px"), met.get("py"), massW];
  const [px, py, pz, energy, metX, metY, mass] = inputs.map(double);
  const d = named(minus(square(energy), square(pz)), "nu_d");
  const leptonMass2 = minus(d, plus(square(px), square(py)));
  const k = named(
    plus(over(minus(square(mass), leptonMass2), constant(2)), plus(times(px, metX), times(py, metY))),
    "nu_k",
  );
  const discriminant = named(minus(square(k), times(d, plus(square(metX), square(metY)))), "nu_discriminant");
  const centre = named(over(times(k, pz), d), "nu_centre");
  const halfGap = named(over(times(energy, apply("sqrt", apply("max", discriminant, ZERO))), d), "nu_halfGap");
  const outward = choose(less(centre, ZERO), apply("negate", halfGap), halfGap);
  const solution = (which: Term): Item => {
    const longitudinal = named(choose(less(which, ONE), minus(centre, outward), plus(centre, outward)), "nu_pz");
    const vector = vectorOf(CARTESIAN_WITH_MASS, [real(metX), real(metY), real(longitudinal), NOTHING]);
    return {
      ...vectorItem(vector),
      noun: "a neutrino",
      names: ["charge"],
      own: (name) => (name === "charge" ? integer(ZERO) : undefined),
    };
  };
  const count = choose(less(discriminant, ZERO), ONE, constant(2));
  return guarded(spanSequence(ZERO, count, `neutrinos ${discriminant.id}`, solution), allPresent(inputs));
}
