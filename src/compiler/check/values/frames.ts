import { apply, minus, over, plus, type Term, times } from "../../terms/terms.js";
import { calculate } from "./scalars.js";
import type { Component, NumberValue, Vector } from "./values.js";
import { CARTESIAN, norm, vectorOf } from "./vectors.js";

const AXES: readonly Component[] = ["px", "py", "pz"];

function dot(a: Vector, b: Vector): NumberValue {
  const product = (x: Term, y: Term, z: Term, u: Term, v: Term, w: Term): Term =>
    plus(plus(times(x, u), times(y, v)), times(z, w));
  return calculate([...AXES.map(a.get), ...AXES.map(b.get)], product, "real");
}

/** From the cross product, since an arc cosine loses small angles. */
export function openingAngle(a: Vector, b: Vector): NumberValue {
  const cross = (x: Term, y: Term, z: Term, u: Term, v: Term, w: Term): Term =>
    norm(minus(times(y, w), times(z, v)), minus(times(z, u), times(x, w)), minus(times(x, v), times(y, u)));
  const sine = calculate([...AXES.map(a.get), ...AXES.map(b.get)], cross);
  return calculate([sine, dot(a, b)], (y, x) => apply("atan2", y, x), "real");
}

/** A pure boost, so the axes stay parallel to the laboratory's. A frame without a positive m² gives NaN. */
export function inRestFrame(vector: Vector, frame: Vector): Vector {
  const mass = calculate([frame.get("mass")], (signed) =>
    over(apply("abs", signed), apply("sqrt", apply("sign", signed))),
  );
  const energies = [vector.get("energy"), frame.get("energy"), mass];
  const energy = calculate(
    [...energies, dot(vector, frame)],
    (own, total, m, along) => over(minus(times(own, total), along), m),
    "real",
  );
  const share = calculate([...energies, energy], (own, total, m, seen) => over(plus(own, seen), plus(total, m)));
  const momentum = AXES.map((axis) =>
    calculate([vector.get(axis), frame.get(axis), share], (own, total, part) => minus(own, times(part, total))),
  );
  return vectorOf(CARTESIAN, [...momentum, energy]);
}
