import { FIT_SCALARS } from "../terms/nodes.js";
import type { TermType } from "../terms/operators.js";
import type { Term } from "../terms/terms.js";

interface FitOutput {
  readonly index: number;
  readonly name: string;
  readonly type: TermType;
  /** Where the `KinematicFit` has it. */
  readonly path: string;
}

export function fitOutputs(fit: Term, used: readonly number[]): FitOutput[] {
  return used.map((index) => {
    const particle = Math.floor((index - FIT_SCALARS.length) / 7);
    const slot = (index - FIT_SCALARS.length) % 7;
    const scalar: string | undefined = FIT_SCALARS[index];
    const path = scalar ?? (slot < 4 ? `fitted[${4 * particle + slot}]` : `pulls[${3 * particle + slot - 4}]`);
    return {
      index,
      name: `${fit.name}_${path.replace(/\W/g, "")}`,
      type: scalar === "converged" ? "boolean" : "number",
      path,
    };
  });
}

export function fitStatements(fit: Term, fitter: string, inputs: readonly string[]): string[] {
  const particles = "node" in fit && fit.node.kind === "fitter" ? fit.node.model.particles.length : 0;
  const target = (k: number): string => {
    if (k < 4 * particles) return `measured[${k}]`;
    return k < 7 * particles ? `resolutions[${k - 4 * particles}]` : `masses[${k - 7 * particles}]`;
  };
  return [...inputs.map((input, k) => `${fitter}.${target(k)} = ${input};`), `${fitter}.solve();`];
}
