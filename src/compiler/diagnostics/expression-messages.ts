import { error, warning } from "./diagnostic.js";
import { didYouMean, listed, quoted, sentences } from "./phrases.js";

interface Unknown {
  readonly name: string;
  readonly near?: string;
  readonly habit?: string;
}

interface Text {
  readonly text: string;
}

export const expressionMessages = {
  "unknown-name": error<Unknown & { fields?: readonly string[]; noun?: string; builtIn: boolean; dataOnly?: boolean }>(
    "A name is no variable, field, declaration or branch.",
    ({ name, near, habit, fields, noun, builtIn, dataOnly }) => ({
      message: noun
        ? `${quoted(name)} is not a field of ${noun}, nor declared, nor in the input`
        : `${quoted(name)} is neither declared nor in the input`,
      hint: sentences(
        habit ?? didYouMean(near),
        dataOnly && "If only simulation has it, read it under `if isMC then …`.",
        fields && listed("The fields are", fields),
        builtIn &&
          !near &&
          !habit &&
          "Names were checked against the built-in NanoAOD schema; for other files, give --input FILE.",
      ),
    }),
  ),
  "unknown-field": error<Unknown & { noun: string; fields: readonly string[] }>(
    "An item or record has no such field.",
    ({ name, noun, near, habit, fields }) => ({
      message: `${noun} has no field ${quoted(name)}`,
      hint: sentences(didYouMean(near) ?? habit, listed("The fields are", fields)),
    }),
  ),
  "unknown-function": error<Unknown>("A called name is not a function.", ({ name, near, habit }) => ({
    message: `there is no function ${quoted(name)}`,
    hint: habit ?? didYouMean(near) ?? `Declare it with \`function ${name}(x) = …\`, or import it from TypeScript.`,
  })),
  "unknown-cut": error<{ label: string; owner: string; near?: string; labels: readonly string[] }>(
    "An object or region has no cut with this label.",
    ({ label, owner, near, labels }) => ({
      message: `${owner} has no cut ${quoted(label)}`,
      hint: sentences(didYouMean(near), listed("Its labels are", labels)),
    }),
  ),
  "unreadable-branch": error<{ name: string; reason: string }>(
    "The branch exists, but selgen cannot read its type.",
    ({ name, reason }) => ({
      message: `the branch ${quoted(name)} cannot be read: ${reason}`,
      hint: "`selgen inspect FILE` lists what can.",
    }),
  ),
  "ambiguous-name": error<{ name: string; noun: string }>(
    "A bare name is both a field and a declaration.",
    ({ name, noun }) => ({
      message: `${quoted(name)} is both a field of ${noun} and a declaration`,
      hint: `Write this.${name} for the field, or rename the declaration.`,
    }),
  ),
  "this-outside-object": error("`this` stands outside an object's body.", () => ({
    message: "there is no item here for `this` to mean",
    hint: "It is known in the body of an object or hypothesis. Pass it to a function as an argument.",
  })),
  "function-as-value": error<{ name: string }>("A function is named but not called.", ({ name }) => ({
    message: `${quoted(name)} is a function, not a value`,
    hint: `Call it: ${name}(…).`,
  })),
  "not-a-function": error<Text & { habit?: string }>(
    "A field or value is called like a method.",
    ({ text, habit }) => ({
      message: `${quoted(text)} cannot be called`,
      hint: habit ?? "Fields take no parentheses, and functions take all their arguments inside them: deltaR(a, b).",
    }),
  ),
  "argument-count": error<{ name: string; usage: string; given: number }>(
    "A call has too many or too few arguments.",
    ({ name, usage, given }) => ({
      message: `${name} does not take ${given} argument${given === 1 ? "" : "s"}`,
      hint: `Write ${name}(${usage}).`,
    }),
  ),
  "wrong-type": error<Text & { found: string; expected: string; hint?: string }>(
    "A value is not of the kind that is needed.",
    ({ text, found, expected, hint }) => ({
      message: `${quoted(text)} is ${found}, but this needs ${expected}`,
      hint,
    }),
  ),
  "mixed-types": error<{ what: string; found: readonly string[] }>(
    "Alternatives are of different kinds.",
    ({ what, found }) => ({
      message: `${what} must be of one kind, not ${found.join(" and ")}`,
    }),
  ),
  "operator-on-list": error<Text & { ofItems: boolean }>(
    "An operator or a cut is applied to a whole list.",
    ({ text, ofItems }) => ({
      message: `${quoted(text)} is a whole ${ofItems ? "collection" : "list"}, but this needs one value; operators do not broadcast`,
      hint: ofItems
        ? `Count it with count(${text}), take one item with ${text}[0], loop with any(x.pt > 30 for x in ${text}), or join collections with union(a, b).`
        : "Say which you mean: any(j.pt > 30 for j in Jet), all(…), count(j for j in Jet if j.pt > 30), sum(…) or Jet[0].pt. For a new list, write [j.pt * 2 for j in Jet]. In an object's body, the item's own field is just pt.",
    }),
  ),
  "mask-index": error<{ target: string }>("A collection is indexed by a condition, as in numpy.", ({ target }) => ({
    message: "an index is a position, not a mask",
    hint: `Filter with [x for x in ${target} if …], or declare an object with a cut.`,
  })),
  "number-as-condition": error<Text>("A number stands where a condition is needed.", ({ text }) => ({
    message: `${quoted(text)} is a number, not a condition`,
    hint: `Compare it, as in ${text} != 0 or ${text} >= 2, or test one bit with bit(x, n).`,
  })),
  "count-of-booleans": error<{ rewritten?: string }>(
    "`count` is given conditions, and would count the false ones too.",
    ({ rewritten }) => ({
      message: "`count` counts every element, true or false",
      hint: rewritten
        ? `To count the true ones, write ${rewritten}.`
        : "To count the true ones, use sum(…), or filter with `if`.",
    }),
  ),
  "bits-for-logic": error<{ operator: string; word: string }>(
    "`&` or `|` joins comparisons, as in numpy.",
    ({ operator, word }) => ({
      message: `\`${operator}\` binds tighter than a comparison, so here it would combine the bits of its two neighbours`,
      hint: `Write \`${word}\` to join conditions. If you do mean bits, put that part in parentheses.`,
    }),
  ),
  "chain-direction": error("A chain of comparisons changes direction.", () => ({
    message: "a chain of comparisons must run in one direction, as in 60 < mass <= 120",
    hint: "Join separate comparisons with `and`, or put one in parentheses to compare it as a condition.",
  })),
  "not-an-integer": error<Text & { input?: string }>(
    "A real number stands where only integers make sense.",
    ({ text, input }) => ({
      message: `${quoted(text)} is a real number, but ${input ? `the input ${input}` : "this"} needs an integer`,
      hint: "Use floor(x) or round(x) if that is what you mean.",
    }),
  ),
  "not-a-vector": error<Text & { fields: readonly string[] }>(
    "An item lacks the fields of a four-vector.",
    ({ text, fields }) => ({
      message: `${quoted(text)} is not a four-vector`,
      hint: `That takes pt, eta and phi; px, py, pz and E; or pt and phi. An object can define them. ${listed("Its fields are", fields)}`,
    }),
  ),
  "not-constant": error<Text & { orDefine?: boolean }>(
    "A value must be known before any event is read.",
    ({ text, orDefine }) => ({
      message: `${quoted(text)} must be known before any event is read`,
      hint: orDefine ? "Use `define` for a value that depends on the event." : "Use numbers, strings and params.",
    }),
  ),
  "bad-value": error<Text & { expected: string }>(
    "A written value is outside what its place allows.",
    ({ text, expected }) => ({
      message: `${quoted(text)} will not do here: expected ${expected}`,
    }),
  ),
  "unnamed-source": error<Text>("One of several sources has no member name.", ({ text }) => ({
    message: `the items of ${quoted(text)} need a name here`,
    hint: `Write x in ${text}. To join collections into one, write union(a, b).`,
  })),
  "needs-one-source": error<{ name: string }>(
    "`minby` or `maxby` is not given a generator over one source.",
    ({ name }) => ({
      message: `${name} takes a generator over one source`,
      hint: `Write ${name}(j.pt for j in jet). For the best of several members, declare a hypothesis.`,
    }),
  ),
  "no-such-trigger": error<{ pattern: string; near?: string }>(
    "A trigger pattern matches in none of the files.",
    ({ pattern, near }) => ({
      message: `no trigger in the input matches ${quoted(pattern)}`,
      hint: sentences(
        didYouMean(near) ?? "`selgen inspect FILE` lists the paths.",
        /[*.]/.test(pattern) && "Any text is `*` in fired, and `.*` in firedMatching.",
      ),
    }),
  ),
  "correction-key": error<{
    correction: string;
    input: string;
    given: string;
    accepted: readonly (string | number)[];
    near?: string;
  }>("A constant argument is no key of the correction.", ({ correction, input, given, accepted, near }) => ({
    message: `${correction} has no entry for ${input} = ${given}`,
    hint: sentences(didYouMean(near), listed("It accepts", accepted)),
  })),
  "producer-as-function": error<{ name: string }>("A producer is called like a function.", ({ name }) => ({
    message: `${quoted(name)} is a producer, which cannot be called in an expression`,
    hint: `Write \`produce result = ${name}(…)\` at top level, then use result.OUTPUT.`,
  })),
  "too-complex": error("Functions and defines expand into more than can be compiled.", () => ({
    message: "this expands into more code than can be compiled",
    hint: "Functions are expanded at each call. Nest them less deeply, or name shared parts with `define`.",
  })),

  "unseen-trigger": warning<{ pattern: string; near?: string }>(
    "A trigger pattern matches nothing in the schema at hand.",
    ({ pattern, near }) => ({
      message: `no trigger in the schema matches ${quoted(pattern)}; a run fails unless one of its files has it`,
      hint: didYouMean(near),
    }),
  ),
  "negative-index": warning<{ target: string }>("A negative index is always missing.", ({ target }) => ({
    message: "a negative index means “no match”, so this is always missing",
    hint: `The last item is ${target}[count(${target}) - 1].`,
  })),
  "missing-in-veto": warning<Text & { replacement: string }>(
    "A cut reads like a veto, but fails where its value is missing.",
    ({ text, replacement }) => ({
      message: `${quoted(text)} can be missing, and this cut then fails, though it reads like a veto`,
      hint: `To pass in that case, write ${replacement}, or use all(…) or not any(…). To fail on purpose, put exists(…) and before it.`,
    }),
  ),
  "power-of-conditions": warning("`^` joins two conditions, as the exclusive or of C++ and Python.", () => ({
    message: "`^` raises to a power; it is not an exclusive or",
    hint: "For exactly one of two conditions, write (a) != (b).",
  })),
  "abs-of-comparison": warning<{ replacement: string }>(
    "The parenthesis of `abs` closes too late.",
    ({ replacement }) => ({
      message: "this takes the absolute value of a comparison",
      hint: `Write ${replacement}.`,
    }),
  ),
  "list-as-range": warning<Text & { ends: readonly string[] }>(
    "A real number is sought in a list of two, as if that were a range.",
    ({ text, ends }) => ({
      message: `this asks whether ${quoted(text)} equals one of two values; a list is not a range`,
      hint: `Write ${ends[0]} <= ${text} <= ${ends[1]}.`,
    }),
  ),
  "unwrapped-angle": warning<{ replacement: string }>(
    "Two azimuths are subtracted without wrapping.",
    ({ replacement }) => ({
      message: "this difference is not wrapped, so two nearby directions can be almost 2π apart",
      hint: `Write ${replacement}.`,
    }),
  ),
  "signed-difference": warning<Text>("`deltaPhi` or `deltaEta` is limited on its positive side only.", ({ text }) => ({
    message: `${quoted(text)} has a sign, so this treats its negative values as small`,
    hint: `Write abs(${text}). If the sign is meant, name the value with \`define\`.`,
  })),
  "outside-mask": warning<Text & { value: number }>(
    "Masked bits are compared with a value that they cannot have.",
    ({ text, value }) => ({
      message: `${quoted(text)} is never ${value}`,
      hint: `To test the bits, write ${text} != 0.`,
    }),
  ),
  "unused-variable": warning<{ name: string; field: string }>(
    "A generator reads the object's own field, and never its variable.",
    ({ name, field }) => ({
      message: `${quoted(name)} is never used: ${quoted(field)} here means this.${field}`,
      hint: `Did you mean ${name}.${field}?`,
    }),
  ),
  "no-particles": warning<Text>("`overlaps` is asked of a bare four-vector.", ({ text }) => ({
    message: `${quoted(text)} is a bare four-vector and holds no input particle, so nothing overlaps it`,
    hint: "Ask it of each summand, or make the sum a candidate: hypothesis z from (a, b) in muon { … }.",
  })),
  "massless-vector": warning<{ name: string; field: string }>(
    "A collection's `m` is not taken for its mass.",
    ({ name, field }) => ({
      message: `${name} has no field mass or E, so its four-vectors are massless; its field ${field} is not used`,
      hint: `If that is the mass, declare an object with \`define mass = ${field}\`.`,
    }),
  ),
};
