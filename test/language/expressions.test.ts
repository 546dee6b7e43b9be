import { describe, expect, test } from "vitest";
import { errorsOf, eventsOf, run, testValues } from "./support.js";

const _ = undefined;
const events = {
  "x:float64": [3],
  "narrow:float32": [Math.fround(0.1)],
  "n:int32": [7],
  "byte:uint8": [200],
  "large:uint32": [4_000_000_000],
  "yes:bool": [true],
  "None_pt:float32[nNone]": [[]],
  "None_ok:bool[nNone]": [[]],
  "Jet_pt:float32[nJet]": [[50, 30, 50]],
  "Jet_other:int16[nJet]": [[2, -1, 5]],
  "Scale:float32[nScale]": [[0.5, 2]],
};

describe("operators", () => {
  testValues(events, "", [
    ["1 + 2 * 3 - 8 / 4 / 2", 6],
    ["-x^2", -9],
    ["-x ** 2", -9],
    ["2^3^2", 512],
    ["2 ^ -1", 0.5],
    ["x - 1 - 1", 1],
    ["n / 2", 3.5],
    ["7 / 2", 3.5],
    ["-n % 3", 2],
    ["n % -3", -2],
    ["-7.5 % 2", 0.5],
    ["-6 % 3", 0],
    ["2 * n % 4", 2],
    ["n & 4 != 0", 1],
    ["n & 8 == 0", 1],
    ["1 | 2 & 4", 1],
    ["1 << 2 + 1", 8],
    ["n & 1 << 2", 4],
    ["-n >> 1", -4],
    ["-n & 3", 1],
    ["1 << 40", 2 ** 40],
    ["large & 0x80000000", 2 ** 31],
    ["large | 1", 4_000_000_001],
    ["large >> 31", 1],
    ["byte << 24", 200 * 2 ** 24],
    ["yes & false", 0],
    ["yes | false", 1],
    ["yes || false && false", 1],
    ["not x > 5", 1],
    ["!yes or yes", 1],
    ["not yes and false", 0],
    ["x = 3", 1],
    ["2 < x <= 3", 1],
    ["3 < x < 5", 0],
    ["5 > x > 2 > 1", 1],
    ["n in [11, 7]", 1],
    ["-n in [-7]", 1],
    ["x not in [3]", 0],
    ["None[0].pt ?? 2 > 1", 1],
    ["x ?? 1 + 1", 3],
    ["None[0].pt ?? None[1].pt ?? 4", 4],
    ["if yes then 1 else 2 + 10", 1],
    ["if x < 1 then 1 else if x < 5 then 2 else 3", 2],
    ["yes + yes", 2],
    ["sum(j.pt > 40 for j in Jet)", 2],
    ["15. + .5 + 1e3 + 0x5", 1020.5],
    ["byte + byte", 400],
    ["large * 2", 8e9],
    ["narrow * 1e9", Math.fround(0.1) * 1e9],
    ["narrow == 0.1", 0],
  ]);
});

describe("functions", () => {
  const plain = ["sqrt", "exp", "log", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"];
  testValues(
    events,
    "function norm(a, b) = sqrt(square(a) + square(b))\nfunction square(x) = x * x\nfunction lead(c) = c[0].pt",
    [
      ...plain.map((name) => [`${name}(x / 4)`, Math[name](0.75)]),
      ["pow(x, 3)", 27],
      ["hypot(x, 4)", 5],
      ["atan2(x, -1)", Math.atan2(3, -1)],
      ["floor(-x / 2)", -2],
      ["ceil(-x / 2)", -1],
      ["round(x / 2)", 2],
      ["round(-x / 2)", -2],
      ["round(x - 0.6)", 2],
      ["sign(-x)", -1],
      ["sign(x - 3)", 0],
      ["min(x, n, 2)", 2],
      ["max(x, n)", 7],
      ["clamp(n, 0, x)", 3],
      ["popcount(large)", 13],
      ["bit(n, 0)", 1],
      ["bit(n, 3)", 0],
      ["bit(large, 31)", 1],
      ["bit(n, 32)", 0],
      ["chi2prob(x, 2)", Math.exp(-1.5)],
      ["pi", Math.PI],
      ["norm(x, 4)", 5],
      ["lead(Jet)", 50],
      ["lead(None)", _],
    ],
  );
});

describe("missing values", () => {
  testValues(events, "define unknown = None[0].pt > 0\ndefine nan = sqrt(-x)", [
    ["Jet[3].pt", _],
    ["Jet[-1].pt", _],
    ["Jet[Jet[1].other].pt", _],
    ["Scale[2]", _],
    ["Scale[1]", 2],
    ["min(None.pt)", _],
    ["max(None.pt)", _],
    ["mean(None.pt)", _],
    ["minby(j.pt for j in None).pt", _],
    ["sum(None.pt)", 0],
    ["count(None)", 0],
    ["any(None.ok)", 0],
    ["all(None.ok)", 1],
    ["max(x, None[0].pt)", _],
    ["None[0].pt * 0", _],
    ["None[0].pt ^ 0", _],
    ["None[0].pt != 1", _],
    ["None[0].pt in [1]", _],
    ["false and unknown", 0],
    ["unknown and false", 0],
    ["unknown and true", _],
    ["unknown or true", 1],
    ["unknown or false", _],
    ["not unknown", _],
    ["if unknown then 1 else 2", _],
    ["exists(unknown)", 0],
    ["exists(Jet[2])", 1],
    ["any(Jet[j.other].pt > 40 for j in Jet)", 1],
    ["any(Jet[j.other].pt > 60 for j in Jet)", _],
    ["all(Jet[j.other].pt > 40 for j in Jet)", _],
    ["all(Jet[j.other].pt > 60 for j in Jet)", 0],
    ["mean(Jet[j.other].pt for j in Jet)", 50],
    ["count(Jet[j.other] for j in Jet)", 1],
    ["count(j for j in Jet if Jet[j.other].pt < 60)", 1],
    ["exists(nan)", 1],
    ["nan > 0", 0],
    ["not nan > 0", 1],
    ["nan != 0", 1],
    ["(nan ?? 1) == 1", 0],
  ]);
});

describe("collections", () => {
  testValues(events, "", [
    ["count(Jet[0:2])", 2],
    ["count(Jet[1:9])", 2],
    ["count(Jet[5:9])", 0],
    ["count(Jet[2:1])", 0],
    ["sum(Jet[1:n].pt)", 80],
    ["Jet.pt[1]", 30],
    ["index(Jet[1:][1])", 2],
    ["index(maxby(j.pt for j in Jet))", 0],
    ["index(minby(-j.pt for j in Jet))", 0],
    ["[j.pt for j in Jet if j.pt > 40][1]", 50],
    ["sum(s * 2 for s in Scale)", 5],
    ["count(Scale)", 2],
    ["max([1, x, 2])", 3],
    ["count(a for a in Jet, b in Jet)", 6],
    ["count(a for (a, b) in Jet)", 3],
    ["count(a for (a, b, c) in Jet)", 1],
    ["sum(b.pt for a in Jet, b in Jet[index(a):])", 130],
    ["sum(a.pt * s for a in Jet, s in Scale)", 325],
  ]);
});

describe("64-bit integers", () => {
  const big = 2n ** 53n + 1n;
  const wide = {
    "event:uint64": [big, big - 1n],
    "mask:uint64": [2n ** 63n + 2n ** 40n + 1n, 2n ** 40n],
    "signed:int64": [-big, -5n],
  };

  testValues(wide, "", [
    ["event == 9007199254740993", 1, 0],
    ["event > 9007199254740992", 1, 0],
    ["event in [9007199254740993, 1]", 1, 0],
    ["signed == -9007199254740993", 1, 0],
    ["signed < -9007199254740992", 1, 0],
    ["mask > event", 1, 0],
    ["event & 1", 1, 0],
    ["bit(mask, 63)", 1, 0],
    ["bit(mask, 0)", 1, 0],
    ["popcount(mask)", 3, 1],
    ["mask >> 40", 2 ** 23 + 1, 1],
    ["mask & 0x10000000000 != 0", 1, 1],
    ["mask & 0x8000000000000000 != 0", 1, 0],
    ["mask & (1 << 63) != 0", 1, 0],
    ["(mask | 1) == mask", 1, 0],
  ]);

  test.each(["event + 1", "event * 0.5", "sqrt(event)", "event / 2"])(
    "%s is an error, not a rounded result",
    async (value) => {
      await expect(run(`region r { cut c: ${value} > 0 }`, wide)).rejects.toThrow(/entry 0/);
    },
  );

  test("a remainder is exact or refused", async () => {
    const odd = await eventsOf("region r { cut c: event % 2 == 1 }", { "event:uint64": [big] }).then(
      ({ c }) => c,
      (error) => error.name,
    );
    expect([1, "EventError"]).toContain(odd);
  });

  test.each([
    "cut c: small and event + 1 > 0",
    "cut c: not (not small or event + 1 < 0)",
    "cut c: if small then event + 1 > 0 else false",
    "cut first: small; cut c: event + 1 > 0",
    "define next = event + 1; cut c: small and next > 0",
    "cut c: any(event + s > 0 for s in Scale if small)",
    "cut c: small; plot p: event + 1 bins 2 from 0 to 2",
    "cut c: small; weight w: event + 1",
    "cut first: small; cut c: count(risky) > 0",
    "cut c: count(guarded) > 0",
  ])("what `%s` guards raises no error", async (body) => {
    const objects =
      "object risky from Jet { cut event + pt > 0 }\nobject guarded from Jet { cut small; cut event + pt > 0 }";
    const table = {
      "event:uint64": [big, 5n],
      "small:bool": [false, true],
      "Scale:float32[nScale]": [[1], [1]],
      "Jet_pt:float32[nJet]": [[1], [1]],
    };
    expect((await eventsOf(`${objects}\nregion r { ${body} }`, table)).c).toBe(1);
  });
});

describe("four-vectors", () => {
  const [pt, eta, phi] = [5, Math.asinh(12 / 5), Math.atan2(4, 3)];
  const record = (name, fields) =>
    Object.fromEntries(Object.entries(fields).map(([field, value]) => [`${name}_${field}:float64`, [value]]));
  const vectors = {
    ...record("A", { pt, eta, phi, mass: 84 }),
    ...record("B", { PT: pt, Eta: eta, Phi: phi, E: 85 }),
    ...record("C", { Px: 3, Py: 4, Pz: 12, E: 85 }),
    ...record("D", { pt, eta, phi, energy: 85 }),
    ...record("Light", { pt, eta, phi }),
    ...record("Tachyon", { pt, eta, phi, mass: -5 }),
    ...record("Stored", { pt, eta, phi, mass: 84, px: 99 }),
    ...record("MET", { pt: 20, phi: -3 }),
    ...record("Flat", { px: -6, py: -8 }),
  };
  const offered = { pt, eta, phi, mass: 84, energy: 85, px: 3, py: 4, pz: 12, p: 13, rapidity: Math.log(97 / 73) / 2 };

  testValues(vectors, "", [
    ...["A", "B", "C", "D", "pxpypze(3, 4, 12, 85)"].flatMap((name) =>
      Object.entries(offered).map(([field, value]) => [`${name}.${field}`, value]),
    ),
    ["Light.energy", 13],
    ["Light.mass", 0],
    ["Tachyon.energy", 12],
    ["pxpypze(3, 4, 12, 12).mass", -5],
    ["Stored.px", 99],
    ["MET.energy", 20],
    ["MET.pz", 0],
    ["Flat.pt", 10],
    ["Flat.mass", 0],
    ["(A + B + C).mass", 252],
    ["(A + Flat).pt", 5],
    ["ptetaphim(5, 0, 0, 12).energy", 13],
    ["ptetaphim(5, 0, 1 + pi, 12).phi", 1 - Math.PI],
    ["deltaPhi(A, MET)", phi + 3 - 2 * Math.PI],
    ["deltaPhi(MET, A)", 2 * Math.PI - phi - 3],
    ["deltaEta(MET, C)", -eta],
    ["deltaR(A, Flat)", Math.hypot(eta, Math.PI)],
    ["mt(A, Flat)", Math.sqrt(200)],
  ]);
});

describe("a four-vector follows the defines", () => {
  const fields = { Jet_pt: 10, Jet_eta: 0, Jet_phi: 0, Track_px: 3, Track_py: 4, Track_pz: 12, Track_E: 85 };
  const particles = Object.fromEntries(Object.entries(fields).map(([name, value]) => [`${name}:float32[]`, [[value]]]));
  testValues(
    particles,
    `object doubled from union(Jet, Track) { define p4 = this + this }
     object scaled from union(Jet, Track) { define pt = pt * 2 }
     object lone from j in Jet { define pt = pt * 2 }
     object stored from Track { define pt = pt * 2 }`,
    [
      ["sum(doubled.pt)", 30],
      ["sum(doubled.px)", 26],
      ["sum(scaled.px)", 26],
      ["sum(scaled).px", 26],
      ["lone[0].px", 20],
      ["lone[0].p4.pt", 20],
      ["lone[0].j.px", 10],
      ["sum(stored).px", 6],
      ["stored[0].px", 3],
    ],
  );
});

describe("neutrinos", () => {
  const lepton = {
    "L_pt:float64[nL]": [[30], [60]],
    "L_eta:float64[nL]": [[-1], [1]],
    "L_phi:float64[nL]": [[0], [0]],
    "L_mass:float64[nL]": [[5], [0]],
  };
  const realPart = ((80 ** 2 / 2 + 60 * 70 * Math.cos(3)) * Math.sinh(1)) / 60;

  testValues(
    { ...lepton, "MET_pt:float64": [25, 70], "MET_phi:float64": [2, 3] },
    "object nu from neutrinos(L[0], MET, 80)",
    [
      ["count(nu)", 2, 1],
      ["abs(nu[0].pz) < abs(nu[1].pz)", 1, _],
      ["(nu[1] + L[0]).mass", 80, _],
      ["nu[0].pt", 25, 70],
      ["nu[0].energy / nu[0].p", 1, 1],
      ["if entry == 0 then (nu[0] + L[0]).mass else nu[0].pz", 80, realPart],
      ["overlaps(nu[0], L[0])", 0, 0],
      ["count(n for l in L, n in neutrinos(l, MET, 80))", 2, 1],
    ],
  );
});

describe("what could run with an unintended meaning", () => {
  test.each([
    ["n > 2 & byte > 0", "and"],
    ["n > 2 | byte > 0", "or"],
    ["n", "!= 0"],
    ["yes and n", "!= 0"],
    ["Jet.pt > 30", "for"],
    ["sum(Jet.pt * 2) > 30", "for"],
    ["count(j.pt > 30 for j in Jet) > 0", "if"],
    ["1 < x > 2", "and"],
    ["x & 1 == 1", "integer"],
  ])("`cut %s` is one error that shows `%s`", async (condition, spelling) => {
    expect(await errorsOf(`region r { cut ${condition} }`, events)).toEqual([expect.stringContaining(spelling)]);
  });
});
