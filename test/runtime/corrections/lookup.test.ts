import { describe, expect, test } from "vitest";
import { parseCorrectionSet, stringifyCorrection } from "../../../src/runtime/corrections/correction-set.js";
import { compileCorrection } from "../../../src/runtime/corrections/lookup.js";
import { ValueFault } from "../../../src/runtime/event-error.js";
import { chi2prob } from "../../../src/runtime/statistics/chi-square.js";
import { bytesPerCall } from "../../support/allocation.js";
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

const lookup = (inputs, data, more = {}) => callable(extracted(inputs, data, more));

describe.each([
  ["listed", [0, 1, 2, 3]],
  ["uniform", { n: 3, low: 0, high: 3 }],
])("%s bins", (_, edges) => {
  const withFlow = (flow) => lookup("x", binning("x", edges, [10, 20, 30], flow));
  const outside = [-0.5, 3, 4.5];

  test("hold their lower edge", () => {
    expect([0, 0.99, 1, 2, 2.9999999999999996].map((x) => withFlow("error")(x))).toEqual([10, 10, 20, 30, 30]);
  });

  test.each([
    ["clamp", [10, 30, 30]],
    ["wrap", [30, 10, 20]],
    [0, [0, 0, 0]],
    [formula("2*x", ["x"]), [-1, 6, 9]],
  ])("flow %j", (flow, expected) => expect(outside.map((x) => withFlow(flow)(x))).toEqual(expected));

  test("name the correction, input, value and range in a fault", () => {
    expect(() => withFlow("error")(3)).toThrow(
      new ValueFault('correction "sf": input x is 3, outside its range [0, 3)'),
    );
    expect(() => withFlow("error")(NaN)).toThrow("is NaN");
    expect(() => withFlow("wrap")(Infinity)).toThrow(ValueFault);
  });
});

test("a multibinning runs fastest in its last input, and any input can flow", () => {
  const edges = [[0, 1, 2], { n: 3, low: 0, high: 30 }];
  const sf = lookup("y:int x", {
    nodetype: "multibinning",
    inputs: ["x", "y"],
    edges,
    content: [1, 2, 3, 4, 5, 6],
    flow: -1,
  });
  expect([sf(0, 0), sf(25, 0), sf(10, 1.5), sf(30, 0), sf(0, 2)]).toEqual([1, 3, 5, -1, -1]);
});

test("non-finite numbers survive, bare or quoted, and strings stay as they are", () => {
  const data = category("s", [
    ["a, Infinity]", binning("x", ["<-Infinity>", 0, 1, "+inf"], ["<NaN>", 2, "<Infinity>"])],
    ["inf", 5],
  ]);
  const text = setText([correction("sf", "s:string x", data)]).replace(/"<(.*?)>"/g, "$1");
  const sf = callable(parseCorrectionSet(text, "sf.json").extract("sf"));
  expect([-1e300, 0, 1e300].map((x) => sf("a, Infinity]", x))).toEqual([NaN, 2, Infinity]);
  expect(sf("inf", 0)).toBe(5);
});

describe("categories", () => {
  test("fall back on their default, even if it is zero", () => {
    const sf = lookup(
      "n:int",
      category(
        "n",
        [
          [-5, 2],
          [2 ** 40, 3],
        ],
        0,
      ),
    );
    expect([sf(-5), sf(2 ** 40), sf(0)]).toEqual([2, 3, 0]);
  });

  test("list their keys in a fault", () => {
    const sf = lookup(
      "syst:string",
      category("syst", [
        ["up", 2],
        ["__proto__", 3],
      ]),
    );
    expect(sf("__proto__")).toBe(3);
    expect(() => sf("constructor")).toThrow(
      new ValueFault('correction "sf": input syst is "constructor", which is not among its keys: "up", "__proto__"'),
    );
  });

  test("refuse a fraction for an integer, default or not", () => {
    expect(() => lookup("n:int", category("n", [[1, 2]], 1))(1.5)).toThrow("input n is 1.5, which is not an integer");
  });
});

describe("formulas", () => {
  test.each([
    ["1+2*3^2-8/4/2", 18],
    ["2^3^2", 512],
    ["1-2+3", 2],
    ["x -1", 2],
    ["2*-x", -6],
    ["2^-1", 0.5],
    ["-x^2", 9],
    ["-2^2", 4],
    ["0-x^2", -9],
    ["-(x^2)", -9],
    ["1<2==1", 1],
    ["1+1>2", 0],
    ["x>=3", 1],
    ["x<=2", 0],
    ["x!=3", 0],
    ["1||0&&0", 1],
    ["0==0&&2", 1],
    ["x+10*y+100*z+1000*t", 6543],
    ["x[3]-x[0]", 3],
    ["[1]*x+[0]", 6.5],
    [" 23. * 2e-1 ", 23 * 0.2],
    ["1e+2+.5", 100.5],
    ["max(x,y)-min(x,y)", 1],
    ["max(1,sqrt(-1))", 1],
    ["min(sqrt(-1),1)", NaN],
    ["pow(x,3)", 27],
    ["atan2(x,y)", Math.atan2(3, 4)],
    ["(x-y)*(y-x)+(x-y)", -2],
    ["abs(-x)", 3],
    ["acosh(x)", Math.acosh(3)],
    ...[
      "sqrt",
      "exp",
      "log",
      "log10",
      "sin",
      "cos",
      "tan",
      "asin",
      "acos",
      "atan",
      "sinh",
      "cosh",
      "tanh",
      "asinh",
      "atanh",
    ].map((name) => [`${name}([0])`, Math[name](0.5)]),
  ])("%s is %d", (expression, value) => {
    expect(lookup("d c b a", formula(expression, ["a", "b", "c", "d"], [0.5, 2]))(6, 5, 4, 3)).toBe(value);
  });

  test("erf", () => {
    const sf = lookup("x", formula("erf(x)", ["x"]));
    expect(sf(-0.5)).toBeCloseTo(-0.5204998778130465, 14);
    for (const x of [0.01, 1.9, 4]) expect(1 - sf(x)).toBeCloseTo(chi2prob(2 * x * x, 1), 13);
    expect(sf(30)).toBe(1);
  });

  test("references share a formula but not its parameters", () => {
    const ref = (parameters) => ({ nodetype: "formularef", index: 1, parameters });
    const generic_formulas = [formula("x", ["x"]), formula("[0]+[1]*x", ["x"])];
    const sf = lookup("x", binning("x", [0, 2, 4], [ref([1, 2]), ref([10, 20])]), { generic_formulas });
    expect([sf(1), sf(3), sf(1)]).toEqual([3, 70, 3]);
  });
});

describe("transforms", () => {
  test("round an integer input half away from zero", () => {
    const sf = lookup(
      "n:int x",
      transform(
        "n",
        formula("x", ["x"]),
        category("n", [
          [-2, 1],
          [0, 2],
          [2, 3],
        ]),
      ),
    );
    expect([sf(9, -1.5), sf(9, -0.4), sf(9, 1.5)]).toEqual([1, 2, 3]);
  });

  test("change an input only for their own content", () => {
    const doubled = transform("x", formula("2*x", ["x"]), formula("x", ["x"]));
    expect(lookup("x y", transform("y", doubled, formula("x+10*y", ["x", "y"])))(1, 0)).toBe(21);
  });

  test("leave the caller's inputs alone, after a fault too", () => {
    const sf = compileCorrection(stringifyCorrection(extracted("x", transform("x", 7, binning("x", [0, 1], [1])))));
    sf.numbers[0] = 0.5;
    expect(() => sf.evaluate()).toThrow("x is 7");
    expect(sf.numbers[0]).toBe(0.5);
  });
});

describe("hashprng", () => {
  const draw = (distribution) => lookup("a b c:int", hashprng(["a", "b", "c"], distribution));

  test.each([
    ["stdflat", 0.5312947726732237],
    ["normal", -1.263776278956304],
    ["stdnormal", 2.227655564267796],
  ])("%s gives the value in correctionlib's tests", (distribution, value) => {
    expect(draw(distribution)(1.2, 2.3, 5)).toBe(value);
  });

  test.each([-1n, -(2n ** 40n) - 3n, 2n ** 31n, 2n ** 52n + 1n])("hashes the integer %s as 64 bits", (integer) => {
    const sameBits = new Float64Array(BigInt64Array.of(integer).buffer)[0];
    const asReal = lookup("a b c", hashprng(["a", "b", "c"], "stdflat"));
    expect(draw("stdflat")(1, 2, Number(integer))).toBe(asReal(1, 2, sameBits));
  });
});

describe("compound corrections", () => {
  const members = [
    correction("first", "pt", formula("x/5", ["pt"])),
    correction("second", "eta pt", formula("x+y", ["eta", "pt"])),
  ];
  const compound = (input_op, output_op, stack = ["first", "second"], more = []) => {
    const text = setText(
      [...members, ...more],
      [{ name: "all", inputs: inputList("pt eta"), inputs_update: ["pt"], input_op, output_op, stack }],
    );
    return parseCorrectionSet(text, "jec.json").extract("all");
  };

  test.each([
    ["*", "*", 2 * 21],
    ["+", "+", 2 + 13],
    ["/", "/", 2 / 6],
    ["*", "last", 21],
  ])("update with %s and combine with %s", (inputOperator, outputOperator, value) => {
    expect(callable(compound(inputOperator, outputOperator))(10, 1)).toBe(value);
  });

  test("may use a member twice", () => expect(callable(compound("*", "*", ["first", "first"]))(10, 0)).toBe(8));

  test("name the member in a fault", () => {
    const sf = callable(
      compound("*", "*", ["first", "narrow"], [correction("narrow", "pt", binning("pt", [0, 15], [1]))]),
    );
    expect(() => sf(10, 0)).toThrow('correction "narrow" (in "all"): input pt is 20');
  });

  test("allocate nothing, whatever their nodes", () => {
    const leaves = [
      0.5,
      formula("log(x+2)^1.5+erf(x)", ["pt"]),
      ...["stdflat", "normal", "stdnormal"].map((name) => hashprng(["pt", "eta", "n", "n", "pt"], name)),
    ];
    const mixed = transform(
      "n",
      formula("3*x", ["eta"]),
      category("n", [[0, 1.5]], binning("eta", { n: 5, low: 0, high: 1 }, leaves, "wrap")),
    );
    const text = setText(
      [
        ...members,
        correction(
          "mixed",
          "pt eta n:int s:string",
          category("s", [["", binning("pt", [0, 5, 50], [mixed, mixed], "clamp")]]),
        ),
      ],
      [
        {
          name: "all",
          inputs: inputList("pt eta n:int s:string"),
          inputs_update: ["pt"],
          input_op: "*",
          output_op: "+",
          stack: ["first", "mixed", "second"],
        },
      ],
    );
    const code = `
      import { compileCorrection } from "../../../src/runtime/corrections/lookup.js";
      const lookup = compileCorrection(${JSON.stringify(text)});
      const total = new Float64Array(1);
      function call(k) {
        lookup.numbers[0] = (k % 97) * 0.31;
        lookup.numbers[1] = (k % 89) * 0.023;
        total[0] += lookup.evaluate();
      }`;
    expect(bytesPerCall(code, import.meta.dirname, 500_000)).toBeLessThan(1);
  });
});
