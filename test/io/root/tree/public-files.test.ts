import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { readTree } from "../../../support/jsroot.js";
import { readEvents, withEvents } from "../../../support/read-events.js";
import { eventFile, hasShared, sharedPath } from "../../../support/shared.js";

interface Digests {
  file: string;
  tree: string;
  /** How many values there are, their weighted sum, and that of their magnitudes; made with uproot. */
  branches: Record<string, [number, number, number]>;
}

const folder = sharedPath("conformance", "reading");
const digests = (hasShared ? readdirSync(folder) : [])
  .filter((name) => !name.includes("rntuple"))
  .flatMap((name): Digests[] => JSON.parse(readFileSync(`${folder}/${name}`, "utf8")).trees)
  .map((digest) => ({ ...digest, file: basename(digest.file) }));

const schemaOf = (name: string, tree?: string) => withEvents(eventFile(name), tree, (file) => file.schema);

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(!hasShared)("public TTrees", () => {
  describe.each(["system", "bundled"])("with the %s codecs", (codecs) => {
    it.each(digests)("have uproot's values: $tree in $file", async ({ file, tree, branches }) => {
      vi.stubEnv("SELGEN_CODECS", codecs);
      const table = await readEvents(eventFile(file), { tree, branches: Object.keys(branches), batchSize: 333 });
      for (const [name, [count, sum, magnitude]] of Object.entries(branches)) {
        const terms = table[name].flatMap((values, entry) =>
          [values].flat().map((value, index) => Number(value) * (1 + (entry % 7)) * (1 + (index % 5))),
        );
        expect(terms.length, name).toBe(count);
        const total = terms.filter(Number.isFinite).reduce((a, b) => a + b, 0);
        expect(Math.abs(total - sum), name).toBeLessThanOrEqual(1e-12 * magnitude);
      }
    });
  });

  it("have the strings and fixed arrays of a split object", async () => {
    const ours = await readEvents(eventFile("uproot-small-evnt-tree-fullsplit.root"));
    expect([ours.Beg[3], ours.Str[3], ours.StdStr[3]]).toEqual(["beg-003", "evt-003", "std-003"]);
    expect(ours.StlVecStr[2]).toEqual(["vec-002", "vec-002"]);
    expect(ours.ArrayF32[3]).toEqual(Array(10).fill(3));
  });

  it("have jsroot's values in Delphes's collections", async () => {
    const path = eventFile("uproot-issue513.root");
    const branches = ["Jet.PT", "Jet.Eta", "Jet.Charge", "Track.PT"];
    expect(await readEvents(path, { branches })).toEqual(await readTree(path, "Delphes", branches));
  });

  it("refuse Delphes's references and nested arrays by name", async () => {
    const { refused } = await schemaOf("uproot-issue513.root");
    expect(refused).toContainEqual({ name: "Jet.Particles", reason: expect.stringContaining("TRefArray") });
    expect(refused).toContainEqual({ name: "Jet.Tau", reason: expect.stringContaining("lists of lists") });
  });

  it("are described by their titles, unless those are mere declarations", async () => {
    const descriptionOf = async (file: string, name: string) =>
      (await schemaOf(file)).branches.find((branch) => branch.name === name)?.description;
    expect(await descriptionOf("nano_dy.root", "Muon_charge")).toBe("electric charge");
    expect(await descriptionOf("uproot-issue513.root", "Jet.PT")).toBe("jet transverse momentum");
    expect(await descriptionOf("uproot-HZZ-zlib.root", "Jet_Px")).toBeUndefined();
  });

  it.each(["nano_dy_empty.root", "uproot-empty.root"])("may be empty: %s", async (name) => {
    const columns = Object.values(await readEvents(eventFile(name)));
    expect(columns.length).toBeGreaterThan(0);
    expect(columns.flat()).toEqual([]);
  });
});
