import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { systemDecoder } from "../../src/io/codecs/system-decoders.js";
import { scratchFolders } from "../support/scratch.js";
import { SAMPLES, tryMutation, writeSample } from "./trial.js";

const newFolder = scratchFolders();
// Writing LZMA needs the system's library.
const samples = SAMPLES.filter((name) => !name.startsWith("lzma") || systemDecoder("xz"));

afterEach(() => vi.unstubAllEnvs());

describe("a damaged file is read or refused, with no crash and no huge allocation", () => {
  it.each(samples)("%s", async (name) => {
    const folder = newFolder();
    const sound = readFileSync(await writeSample(folder, name));
    const outcomes = new Set<string>();
    for (let seed = 0; seed < (name.startsWith("none") ? 600 : 100); seed++) {
      vi.stubEnv("SELGEN_CODECS", seed % 2 ? "bundled" : "system");
      outcomes.add(await tryMutation(sound, seed, join(folder, "damaged")));
    }
    expect(outcomes).toContain("refused");
  });
});
