import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { afterAll, afterEach, describe, expect, test } from "vitest";
import { startEditor } from "../support/editor.js";
import { writeEvents } from "../support/events.js";
import { withFiles } from "../support/files.js";
import { scratchFolders } from "../support/scratch.js";

const MUON = `object muon from Muon {
  define scaled = 2 * pt
  cut hard: scaled > 40
  cut id "Tight": tightId
}
`;
const folder = withFiles(scratchFolders()(), {
  "parts/muon.sel": MUON,
  "parts/broken.sel": "param = 1",
  "other.sel": 'include "parts/muon.sel"\nplot n: count(muon) bins each',
});
const editor = await startEditor(folder);
afterEach(() => editor.closeAll());
afterAll(async () => expect(await editor.stop()).toBe(0));

const at = (marked) => editor.type("main.sel", marked);
const range = (line, start, end) => ({ start: { line, character: start }, end: { line, character: end } });

describe("diagnostics", () => {
  test("follow the text, and a quick fix mends it", async () => {
    const { textDocument } = at("region r {\r\n  cut count(Muno) > 0\r\n}");
    const diagnostics = await editor.nextDiagnostics("main.sel");
    expect(diagnostics).toMatchObject([
      { severity: 1, range: range(1, 12, 16), message: expect.stringContaining("Muon") },
    ]);
    const [action] = await editor.ask("codeAction", { textDocument, range: range(1, 0, 0), context: { diagnostics } });
    const mended = editor.edited("main.sel", action.edit.changes[textDocument.uri]);
    expect(mended).toContain("count(Muon)");
    at(mended);
    expect(await editor.nextDiagnostics("main.sel")).toEqual([]);
  });

  test("of a file that is only included are shown there, until it is no longer included", async () => {
    at('include "parts/broken.sel"');
    expect(await editor.nextDiagnostics("parts/broken.sel")).toMatchObject([{ code: "unexpected-token" }]);
    at("");
    expect(await editor.nextDiagnostics("parts/broken.sel")).toEqual([]);
  });

  test("an unsaved include is judged with the analysis that includes it", async () => {
    at('include "new.sel"\nparam limit = 2\nregion r { require jet }');
    editor.type("new.sel", "object jet from Jet { cut pt > limit }");
    expect(await Promise.all(["main.sel", "new.sel"].map(editor.nextDiagnostics))).toEqual([[], []]);
  });
});

describe("completion", () => {
  test.each([
    ["¦", ["object", "region"], ["cut", "muon"]],
    ["region r {\n  re¦", ["require", "cut"], ["sort"]],
    ["dataset d { ¦ }", ["files", "xsec"], ["log"]],
    ["plot p: run bins each { ¦ }", ["log"], ["xsec"]],
    ["object e from ¦", ["Electron", "muon"], []],
    ["object e from Electron { cut ¦ }", ["cutBased", "abs", "muon", "MET_pt"], ["tightId"]],
    ["object e from Electron {\n  cut abs(et¦\n}", ["eta"], []],
    ["object e from Electron { sort ¦ }", ["pt"], []],
    ["object e from Electron { sort pt ¦ }", ["descending"], ["pt"]],
    ["object e from Electron { cut this.¦ }", ["cutBased"], ["abs"]],
    ["hypothesis z from (a, b) in muon { cut a.¦", ["tightId", "scaled"], ["cutBased"]],
    ["hypothesis z from (a, b) in muon { cut ¦ }", ["a", "b", "mass"], []],
    ["region r {\n  cut MET.¦\n  cut run > 1\n}", ["pt", "sumEt"], ["abs"]],
    ["plot p: muon[0].¦", ["pt", "scaled", "rapidity"], ["abs"]],
    ["plot p: muon@id[0].sc¦ bins each", ["scaled"], []],
    ["define x = if closest(muon[0], Jet).¦", ["btagDeepFlavB"], ["scaled"]],
    ["define x = count(j for j in Jet if j.¦", ["btagDeepFlavB"], []],
    ["define x = sum(¦ for (first, second) in Jet)", ["first", "second"], []],
    ["function f(width) = ¦", ["width"], []],
    ["define x = count(muon@¦)", ["hard", "id", "without"], ["pt"]],
    ["define x = count(muon@only(¦", ["hard", "id"], ["without"]],
    ["region r { require ¦", ["muon"], ["Muon", "abs"]],
    ["region r { require muon >= 2 through ¦ }", ["hard", "id"], ["muon"]],
    ["region a {}\nregion b from ¦ {}", ["a"], ["b"]],
    ["region a { define ht = 1 }\nregion b from a { cut ¦ }", ["ht"], []],
    ["region r { cut met: MET.pt > 1; require muon; plot p: run bins each after cut ¦ }", ["met", "muon.id"], ["abs"]],
    ["region r { require muon; plot p: run bins each without cut muon.¦ }", ["id"], ["pt"]],
    ['region r { cut fired("HLT_¦") }', ["HLT_IsoMu24"], ["MET_pt"]],
  ])("%j", async (text, wanted, unwanted) => {
    const labels = (await editor.ask("completion", at(MUON + text))).map(({ label }) => label);
    expect([...wanted, ...unwanted].filter((label) => labels.includes(label))).toEqual(wanted);
  });

  test.each(["# muon.¦", "object ¦", "param x = 1.¦", 'analysis a "¦"'])("%j offers nothing", async (text) => {
    expect(await editor.ask("completion", at(MUON + text))).toEqual([]);
  });

  test("an odd name is inserted in backticks", async () => {
    const items = await editor.ask("completion", at("param `a-b` = 1\ndefine x = ¦"));
    expect(items.find(({ label }) => label === "a-b").insertText).toBe("`a-b`");
  });
});

describe("hover", () => {
  const hover = async (marked) => (await editor.ask("hover", at(marked)))?.contents.value;

  test("gives the type, and the branch with its description", async () => {
    const branches = [{ name: "Muon_iso", type: "float32", list: true, description: "isolation, *not* <b>" }];
    withFiles(folder, { "schema.json": JSON.stringify({ format: 1, branches, refused: [] }) });
    const text = await hover('input "schema.json"\nobject muon from Muon { cut i¦so < 1 }');
    expect(text.split("\n\n")).toEqual([
      "~~~selgen\niso: number\n~~~",
      String.raw`isolation, \*not\* \<b\>`,
      "Branch Muon_iso, a list of float32",
    ]);
  });

  test("gives the last run's counts for a cut, and says when they are old", async () => {
    const events = {
      "Muon_pt:float32[nMuon]": [[30], [10], [50], []],
      "Muon_tightId:bool[nMuon]": [[true], [true], [false], []],
    };
    await writeEvents(join(folder, "events.root"), events);
    const text = `input "events.root"\n${MUON}region r {\n  require muon\n  cut count(muon) > 1\n}`;
    withFiles(folder, { "main.sel": text });
    const run = ["run", join(folder, "main.sel"), "-o", join(folder, "results/main"), "--no-report", "--threads", "1"];
    execFileSync(process.execPath, ["--import", "tsx", "src/cli/main.ts", ...run], { stdio: "pipe" });
    expect(await hover(text.replace("cut id", "cut i¦d"))).toMatch(
      /Last run:.*\| r \| muon\.id \| input \| 1 \| 50\.0% \|/s,
    );
    expect(await hover(text.replace("require", "re¦quire"))).toMatch(/muon\.hard \| input \| 2 .*muon\.id/s);
    expect(await hover(text.replace("cut count", "c¦ut count"))).toContain("| input | 0 | 0.0% |");
    expect(await hover(text.replace("cut hard: scaled > 40", "¦cut hard: scaled > 50"))).toContain("has changed since");
  });
});

describe("navigation", () => {
  const including = 'include "parts/muon.sel"\n';
  const renamed = async (marked, newName) => {
    const { changes } = await editor.ask("rename", { ...at(marked), newName });
    return editor.edited("main.sel", changes[editor.uriOf("main.sel")]);
  };

  test("definition leads into includes and the library", async () => {
    const uri = editor.uriOf("parts/muon.sel");
    expect(await editor.ask("definition", at(`${including}region r { require mu¦on }`))).toEqual({
      uri,
      range: range(0, 7, 11),
    });
    expect(await editor.ask("definition", at('include "par¦ts/muon.sel"'))).toMatchObject({ uri });
    const library = await editor.ask("definition", at('include "selgen:cms"\nregion r { require j¦et }'));
    expect(library.uri).toMatch(/\/stdlib\/cms\.sel$/);
  });

  test("references and rename reach the other analyses that include a declaration", async () => {
    const params = at(`${including}region r { require mu¦on }`);
    const found = await editor.ask("references", { ...params, context: { includeDeclaration: false } });
    expect(found.map(({ uri }) => uri).sort()).toEqual(["main.sel", "other.sel"].map(editor.uriOf));
    const { changes } = await editor.ask("rename", { ...params, newName: "mu" });
    expect(Object.keys(changes).sort()).toEqual(["main.sel", "other.sel", "parts/muon.sel"].map(editor.uriOf));
  });

  const EVERY_USE = `order OBJECT
    param PARAM = 20
    function FUNCTION(ARGUMENT) = 2 * ARGUMENT
    weight WEIGHT: 2
    vary shift { up: PARAM = 25, WEIGHT = 3 }
    object OBJECT from Muon { define FIELD = FUNCTION(pt); cut LABEL: FIELD > PARAM }
    object tight from OBJECT { cut FIELD > 2 }
    hypothesis z from (MEMBER, b) in OBJECT { maximize MEMBER.FIELD }
    region REGION { require OBJECT through LABEL; define LOCAL = z.MEMBER.pt; cut ROW: LOCAL > 1 }
    region child from REGION {
      cut any(VARIABLE.FIELD > LOCAL for VARIABLE in OBJECT@only(LABEL)) and count(tight) > 0
      plot a: OBJECT.FIELD bins [0, 1] after each cut on OBJECT
      plot b: count(OBJECT@LABEL) bins each without cut OBJECT.LABEL
      plot c: run bins each after cut ROW
      save skim { OBJECT.FIELD }
    }`;

  test.each([...new Set(EVERY_USE.match(/[A-Z]{3,}/g))])("rename changes every use of %s", async (name) => {
    for (const start of [EVERY_USE.indexOf(name), EVERY_USE.lastIndexOf(name)]) {
      const marked = `${EVERY_USE.slice(0, start + 1)}¦${EVERY_USE.slice(start + 1)}`;
      expect(await renamed(marked, "renamed")).toBe(EVERY_USE.replaceAll(name, "renamed"));
    }
  });

  test.each(["in", "a-b"])("rename to %s adds backticks", async (name) => {
    expect(await renamed("param ¦x = 1\nplot p: x bins [0, 1]", name)).toBe(
      `param \`${name}\` = 1\nplot p: \`${name}\` bins [0, 1]`,
    );
  });

  test.each([
    ["param ¦a = 1\nparam b = 2\nplot p: a + b bins each", "b", /With that name/],
    ["param ¦a = 1\nplot p: a + nJet bins each", "nJet", /already has a meaning/],
    ["param ¦a = 1\nplot p: a +", "b", /Mend the errors/],
    ['param ¦a = 1\ndataset d { data; files "d.root" }\nweight w: a\nplot p: a bins each', "b", /never evaluated/],
    ["plot p: n¦Jet bins each", "b", /Only a name that the analysis declares/],
    ['include "selgen:cms"\nregion r { require j¦et }', "b", /standard library/],
  ])("rename refuses %j", (marked, name, message) => expect(renamed(marked, name)).rejects.toThrow(message));
});

test("the outline lists declarations and their parts, despite errors", async () => {
  const symbols = await editor.ask(
    "documentSymbol",
    at(`${MUON}param = \nregion r { require muon >= 2; plot p: run bins each }`),
  );
  expect(symbols.map(({ name, children }) => [name, children.map((child) => child.name)])).toEqual([
    ["muon", ["scaled", "hard", "id"]],
    ["r", ["muon >= 2", "p"]],
  ]);
});

test("formatting keeps the line ends, and leaves a broken file alone", async () => {
  const options = { tabSize: 2, insertSpaces: true };
  const edits = await editor.ask("formatting", { ...at("param a=1\r\nparam b=2"), options });
  expect(editor.edited("main.sel", edits)).toBe("param a = 1\r\nparam b = 2\r\n");
  expect(await editor.ask("formatting", { ...at("param a="), options })).toEqual([]);
});
