import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { UserError } from "../../../src/io/errors.js";
import { checkKeys, parseCorrectionSet } from "../../../src/runtime/corrections/correction-set.js";
import { seededUniform } from "../../../src/runtime/statistics/seeded.js";
import { hasShared, sharedPath } from "../../support/shared.js";
import {
  binning,
  callable,
  category,
  correction,
  extracted,
  formula,
  hashprng,
  inputList,
  setText,
  transform,
} from "./build.js";

describe("a malformed file", () => {
  test.each([
    ['{\n"schema_version": 2,\n"corrections": [1 2]}', /^sf.json is not valid JSON: .* on line 3$/],
    ["", /^sf.json is not valid JSON/],
    ['{"316000": [[1, 5]]}', "sf.json: this is not a correctionlib file"],
    ['{"schema_version": 3}', "sf.json: it has correctionlib's schema 3, and selgen reads schema 2"],
    ['{"schema_version": 2}', "sf.json, at corrections: expected a list, found nothing"],
    [
      setText([correction("a", "x", 1), correction("a", "x", 2)]),
      'at corrections[1]: a second correction is called "a"',
    ],
  ])("%j", (text, message) => {
    expect(() => parseCorrectionSet(text, "sf.json")).toThrow(UserError);
    expect(() => parseCorrectionSet(text, "sf.json")).toThrow(message);
  });

  test.each([
    [binning("x", [0, 1, 1], [1, 2]), "data.edges: edges must increase, but 1 follows 1"],
    [binning("x", [0, 1], [1, 2]), "data.content: there are 2 items for 1 bins"],
    [binning("x", { n: 1, low: 0, high: "inf" }, [1]), "data.edges: uniform bins need finite ends"],
    [binning("x", [0, 1], [1], "clip"), 'data.flow: expected one of "clamp", "error", "wrap", found "clip"'],
    [binning("y", [0, 1], [1]), 'data.input: "y" is not an input; the inputs are "x", "s"'],
    [binning("s", [0, 1], [1]), 'data.input: input "s" has type string, but real or int is needed'],
    [
      category("s", [["a", binning("x", [0, 1], [null])]]),
      "data.content[0].value.content[0]: expected a number, found null",
    ],
    [category("s", [[1, 1]]), "data.content[0].key: expected a string, found 1"],
    [
      category("s", [
        ["a", 1],
        ["a", 2],
      ]),
      'data.content[1]: the key "a" occurs twice',
    ],
    [formula("x*y", ["x"]), "data.variables: the formula needs 2, but there are 1"],
    [formula("[2]", [], [1]), "data.parameters: the formula needs 3, but there are 1"],
    [
      formula("2*TMath::Log(x)", ["x"]),
      'data.expression: expected a number, variable, parameter or known function, found "TMath::Log" at character 3',
    ],
    [formula("pow(x)", ["x"]), 'data.expression: expected ",", found ")"'],
    [formula("x 2", ["x"]), 'data.expression: expected an operator, found "2"'],
    [formula("(".repeat(1e4), []), "data.expression: it is nested more than 500 deep"],
    [{ nodetype: "formularef", index: 0, parameters: [] }, "data.index: generic_formulas has no item 0"],
    [hashprng([], "normal"), "data.inputs: it is empty"],
    [{ nodetype: "lwtnn" }, "data: lwtnn nodes (neural networks) are not supported"],
  ])("names the file, correction and place: case %#", (data, message) => {
    expect(() => extracted("x s:string", data)).toThrow(`sf.json, correction "sf", at ${message}`);
  });

  test("does not hide its sound corrections", () => {
    const compound = {
      name: "c",
      inputs: inputList("y"),
      inputs_update: [],
      input_op: "*",
      output_op: "*",
      stack: ["good"],
    };
    const set = parseCorrectionSet(
      setText([correction("bad", "x", {}), correction("good", "x", 2)], [compound]),
      "sf.json",
    );
    expect(set.names).toEqual(["bad", "good", "c"]);
    expect(callable(set.extract("good"))(0)).toBe(2);
    expect(set.extract("constructor")).toBeUndefined();
    expect(() => set.extract("c")).toThrow('at stack[0]: "good" needs the real input "x", which the compound lacks');
  });
});

describe("checkKeys", () => {
  const syst = (...keys) =>
    category(
      "syst",
      keys.map((key) => [key, 1]),
    );
  const data = extracted(
    "x year:int syst:string",
    category("year", [
      [2017, syst("nominal")],
      [2018, binning("x", [0, 1], [syst("nominal", "up")])],
    ]),
  );

  test("follows the constants to the keys that apply", () => {
    expect(checkKeys(data, [undefined, 2018, "up"])).toBeUndefined();
    expect(checkKeys(data, [undefined, 2017, "up"])).toEqual({ input: 2, accepted: ["nominal"] });
    expect(checkKeys(data, [undefined, 2016, "up"])).toEqual({ input: 1, accepted: [2017, 2018] });
  });

  test("refuses only what no event could accept", () => {
    expect(checkKeys(data, [undefined, undefined, "up"])).toBeUndefined();
    expect(checkKeys(data, [undefined, undefined, "Up"])).toEqual({ input: 2, accepted: ["nominal", "up"] });
    expect(checkKeys(extracted("n:int", category("n", [[1, 1]], 0)), [2])).toBeUndefined();
    expect(checkKeys(extracted("n:int", transform("n", 1, category("n", [[1, 1]]))), [2])).toBeUndefined();
  });
});

/** Walks the JSON to a random leaf, choosing inputs that lead there, and evaluates its formula as JavaScript. */
function randomLeaf(owner, node, inputs, random) {
  if (typeof node === "number") return node;
  const below = (child) => randomLeaf(owner, child, inputs, random);
  if (node.nodetype === "category") {
    const { key, value } = node.content[Math.floor(random() * node.content.length)];
    inputs.set(node.input, key);
    return below(value);
  }
  if (node.edges) {
    const axes = node.inputs ? node.inputs.map((name, k) => [name, node.edges[k]]) : [[node.input, node.edges]];
    return below(node.content[axes.reduce((cell, [name, edges]) => randomCell(cell, name, edges, inputs, random), 0)]);
  }
  const { expression, variables } = node.nodetype === "formula" ? node : owner.generic_formulas[node.index];
  const code = expression.replaceAll("^", "**").replaceAll("[", "p[").replace(/\w+\(/g, "Math.$&");
  return new Function("p", "x", "y", "z", `return ${code}`)(
    node.parameters,
    ...variables.map((name) => inputs.get(name)),
  );
}

function randomCell(cell, name, given, inputs, random) {
  const edges = given.n
    ? Array.from({ length: given.n + 1 }, (_, k) => given.low + (k * (given.high - given.low)) / given.n)
    : given;
  const bin = Math.floor(random() * (edges.length - 1));
  const [low, high] = [edges[bin], edges[bin + 1]].map((edge) => Math.max(-1e9, Math.min(1e9, edge)));
  inputs.set(name, (low + high) / 2);
  return cell * (edges.length - 1) + bin;
}

describe.skipIf(!hasShared)("the public correction files", () => {
  test("agree with a plain reading of their JSON in random bins", () => {
    let draws = 0;
    const random = () => seededUniform(draws++, 0, 0, 0, 0);
    for (const file of readdirSync(sharedPath("data", "corrections")).filter((name) => name.includes(".json"))) {
      const bytes = readFileSync(sharedPath("data", "corrections", file));
      const text = String(file.endsWith(".gz") ? gunzipSync(bytes) : bytes);
      const set = parseCorrectionSet(text, file);
      for (const json of JSON.parse(
        text.replace(/(-?)Infinity|"([-+]?)inf"/g, "$1$21e999").replaceAll("+1e999", "1e999"),
      ).corrections) {
        const evaluate = callable(set.extract(json.name));
        for (let trial = 0; trial < 20; trial++) {
          const inputs = new Map(json.inputs.map(({ name, type }) => [name, type === "int" ? 1 : 20 + 50 * random()]));
          const expected = randomLeaf(json, json.data, inputs, random);
          expect(evaluate(...inputs.values()), `${json.name} at ${[...inputs]}`).toBeCloseTo(expected, 10);
        }
      }
    }
    expect(draws).toBeGreaterThan(3000);
  });
});
