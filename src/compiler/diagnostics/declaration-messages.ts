import { error, warning } from "./diagnostic.js";
import { asMessage, didYouMean, listed, quoted, sentences } from "./phrases.js";

interface Named {
  readonly name: string;
}

interface Unknown extends Named {
  readonly near?: string;
  readonly names: readonly string[];
}

const reason = ({ reason: sentence }: { reason: string }): { message: string } => ({ message: asMessage(sentence) });

export const declarationMessages = {
  "declared-twice": error<Named & { what: string }>("A name or label is used twice.", ({ what, name }) => ({
    message: `the ${what} ${quoted(name)} is already taken`,
    hint: "Rename one of the two, or remove it.",
  })),
  cycle: error<{ names: readonly string[]; hidesInput: boolean }>(
    "Declarations depend on each other in a cycle.",
    ({ names, hidesInput }) => ({
      message: `these depend on each other in a cycle: ${names.join(" → ")}`,
      hint: hidesInput
        ? `For the file's own, write input.${names[0]}.`
        : names.length === 2
          ? `It cannot use itself. In an object's body, write pt, not ${names[0]}.pt; the item itself is \`this\`.`
          : "Let one of them use the input collection, or a simpler object, in place of the other.",
    }),
  ),
  "wrong-order": error<{ names: readonly string[] }>("`order` contradicts a dependency.", ({ names }) => ({
    message: `${names.at(-1)} cannot come after ${names[0]}, which needs it first: ${names.join(" → ")}`,
    hint: "Swap them, or remove `order`: objects follow their dependencies by themselves.",
  })),
  "no-objective": error<Named>("A hypothesis does not say which candidate is best.", ({ name }) => ({
    message: `the hypothesis ${name} does not say which candidate is best`,
    hint: "Add `minimize EXPRESSION` or `maximize EXPRESSION`. To keep all candidates, make it an `object`.",
  })),
  "misplaced-ordering": error<{ kind: string }>("An object has an objective, or a hypothesis a sort.", ({ kind }) =>
    kind === "object"
      ? {
          message: "an object keeps all its items, so it has no best one",
          hint: "Make it a `hypothesis`, or use `sort`.",
        }
      : { message: "a hypothesis is ordered by its score", hint: "Use `minimize` or `maximize` in place of `sort`." },
  ),
  "second-ordering": error<{ kind: string }>("There is a second sort or objective.", ({ kind }) => ({
    message: kind === "object" ? "an object is sorted by one key" : "a hypothesis has one score",
    hint: "Combine the two into one expression.",
  })),
  "bad-fit": error<{ reason: string }>("A kinematic fit is not well posed.", reason),
  "unknown-region": error<Unknown>("A region's parent does not exist.", ({ name, near, names }) => ({
    message: `there is no region ${quoted(name)}`,
    hint: sentences(didYouMean(near), listed("The regions are", names)),
  })),
  "bad-require": error<{ text: string }>(
    "`require` is given more than an object and bounds on its count.",
    ({ text }) => ({
      message: "`require` takes an object and bounds on its count: muon, muon >= 2, muon == 1 or 2 <= jet <= 4",
      hint: `For any other condition, write \`cut\`, as in: cut ${text}`,
    }),
  ),
  "hypothesis-count": error<Named>("More than one of a hypothesis is required.", ({ name }) => ({
    message: `${name} is one best candidate, so there are never more`,
    hint: `To count its candidates, write cut count(${name}.ranked) >= 2.`,
  })),
  "bound-not-reached": error<Named & { region: string }>(
    "An upper bound waits for a cut that the region never lists.",
    ({ name, region }) => ({
      message: `the upper bound holds on the last cut of ${name}, which ${region} never reaches`,
      hint: `Add \`require ${name}\` further down, or bound this stage with cut count(${name}@LABEL) <= N.`,
    }),
  ),
  "not-required": error<Named & { region: string }>(
    "A plot follows the rows of an object that the region does not require.",
    ({ name, region }) => ({
      message: `${region} has no rows of ${name}`,
      hint: `Add \`require ${name}\`.`,
    }),
  ),
  "placement-outside-region": error("A top-level plot names a row.", () => ({
    message: "a plot at top level is filled for every event, so it has no rows to follow",
    hint: "Move it into a region.",
  })),
  "bad-bins": error<{ reason: string }>("A plot's axes or bins are impossible, or past the limit.", reason),
  "two-collections": error<{ texts: readonly string[] }>(
    "Two axes are lists from different collections.",
    ({ texts }) => ({
      message: `${texts.map(quoted).join(" and ")} are lists from different collections, so their elements cannot be paired`,
      hint: "For all pairs, declare `object pair from a in A, b in B` and plot pair.a.pt against pair.b.pt. For the leading ones, take [0].",
    }),
  ),
  "unknown-setting": error<Named & { near?: string; known: readonly string[] }>(
    "A plot or dataset has a setting that does not exist.",
    ({ name, near, known }) => ({
      message: `there is no setting ${quoted(name)}`,
      hint: sentences(didYouMean(near), listed("The settings are", known)),
    }),
  ),
  "unnamed-column": error<{ text: string }>("A computed value in `save` has no name.", ({ text }) => ({
    message: "a computed value needs a name in the skim",
    hint: `Write NAME = ${text}.`,
  })),
  "bad-dataset": error<{ reason: string }>("A dataset's settings are incomplete or contradict each other.", reason),
  "generator-label": error<{ label: string }>(
    "The generator's weight is not where normalisation looks for it.",
    ({ label }) => ({
      message:
        label === "generator"
          ? "the weight `generator` normalises the datasets, so it must hold for all simulated events"
          : `the weight ${quoted(label)} reads genWeight, but datasets are normalised by the sum of the weight labelled \`generator\``,
      hint: "Write `weight generator: genWeight` at top level, or give each dataset its `sumw`.",
    }),
  ),
  "unknown-param": error<Unknown>("`--set` names no param.", ({ name, near, names }) => ({
    message: `--set names ${quoted(name)}, but there is no such param`,
    hint: sentences(didYouMean(near), listed("The params are", names)),
  })),
  "bad-param-value": error<Named & { given: string; expected: string }>(
    "`--set` gives a param a value of another kind.",
    ({ name, given, expected }) => ({
      message: `--set gives ${name} the value ${quoted(given)}, but it takes ${expected}`,
    }),
  ),
  "unknown-correction": error<Unknown & { file: string }>(
    "A correction file has no correction of this name.",
    ({ name, file, near, names }) => ({
      message: `${file} has no correction ${quoted(name)}`,
      hint: sentences(didYouMean(near), listed('Choose one with `named "…"`. It has', names)),
    }),
  ),
  "bad-correction": error<{ reason: string }>("A correction is malformed.", ({ reason: message }) => ({ message })),
  "unknown-export": error<Unknown & { file: string }>(
    "A TypeScript module does not export this name.",
    ({ name, file, near, names }) => ({
      message: `${file} does not export ${quoted(name)}`,
      hint: sentences(didYouMean(near), listed("It exports", names)),
    }),
  ),
  "unusable-import": error<Named & { reason: string }>(
    "An imported name is no function of numbers, booleans, strings and lists.",
    ({ name, reason: why }) => ({
      message: `${name} cannot be used in an analysis: ${why}`,
    }),
  ),
  "not-a-producer": error<Named>("`produce` names something that `defineProducer` did not make.", ({ name }) => ({
    message: `${quoted(name)} is not a producer`,
    hint: "Import a constant made with defineProducer. A plain function is called in a `define`.",
  })),
  "unknown-target": error<{ text: string; near?: string }>(
    "The left side in `vary` is nothing that can be varied.",
    ({ text, near }) => ({
      message: `${quoted(text)} is not a stored input field, a weight's label, a param or a define`,
      hint: didYouMean(near),
    }),
  ),
  "ambiguous-target": error<{ text: string; kinds: readonly string[] }>(
    "The left side in `vary` has two meanings.",
    ({ text, kinds }) => ({
      message: `${quoted(text)} is both a ${kinds.join(" and a ")}, so it is unclear which to vary`,
      hint: "Rename one of them.",
    }),
  ),
  "cannot-vary": error<{ text: string; isDataWeight?: boolean }>(
    "The left side in `vary` is of a kind that cannot be replaced.",
    ({ text, isDataWeight }) => ({
      message: `${quoted(text)} cannot be varied`,
      hint: isDataWeight
        ? "Variations are for simulation only, and this weight is for data."
        : "Numbers, conditions and four-vectors can, for an event or an input particle. Put what changes into a param or a top-level define, and vary that.",
    }),
  ),
  "fixed-param": error<Named>("A param that shapes bins, patterns or other params is varied.", ({ name }) => ({
    message: `${name} cannot be varied, since bins, trigger patterns, settings or other params are made from it`,
    hint: "Use a second param for those, or `define` for a value that should follow.",
  })),
  "too-many": error<{ what: string; limit: number }>(
    "The analysis is past a limit on its size.",
    ({ what, limit }) => ({
      message: `there are too many ${what}; the limit is ${limit}`,
      hint: "Split the analysis.",
    }),
  ),

  unused: warning<Named & { kind: string }>("A declaration is never used.", ({ kind, name }) => ({
    message: `the ${kind === "produce" ? "producer" : kind} ${quoted(name)} is never used`,
    hint:
      kind === "object" || kind === "hypothesis"
        ? `Its cuts select no events until a region says \`require ${name}\`.`
        : undefined,
  })),
  "contradictory-cuts": warning<{ alone: boolean }>(
    "Nothing can pass, because limits on one value exclude each other.",
    ({ alone }) => ({
      message: alone
        ? "nothing can pass this: its limits exclude each other"
        : "nothing can pass both this and an earlier cut",
      hint: "Check the direction of the comparisons, and whether an `and` should be an `or`.",
    }),
  ),
  "vector-ignores-define": warning<Named & { basis: readonly string[] }>(
    "A redefined component does not enter the four-vector.",
    ({ name, basis }) => ({
      message: `the four-vector is made of ${basis.join(", ")}, so it does not follow the new ${name}`,
      hint: "Redefine those, or all at once with `define p4 = …`.",
    }),
  ),
  "energy-left-behind": warning<Named>("A momentum is rescaled, but the stored energy is not.", ({ name }) => ({
    message: `the energy does not follow the new ${name}, so masses will be wrong`,
    hint: "These particles store their energy, not their mass. Rescale it by the same factor.",
  })),
  "region-left-out": warning<Named>(
    "A region for simulation is left out when compiling against data alone.",
    ({ name }) => ({
      message: `${name} is left out: no data passes it, and there is no simulation to check it against`,
    }),
  ),
  "variation-without-effect": warning("A variation changes nothing that the results depend on.", () => ({
    message: "no row or plot depends on what this varies, so its results equal the nominal ones",
  })),
};
