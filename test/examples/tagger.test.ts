import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { startService } from "../../examples/tagger/service.js";
import { projectFolders } from "../support/project.js";
import { examplePath, runSel, toyFile } from "./support.js";

const folder = projectFolders()();

test("scores from the service select what the same formula does", async () => {
  const service = await startService();
  onTestFinished(service.stop);
  vi.stubEnv("TAGGER_URL", service.url);
  const files = [await toyFile(folder, "topPair", 2000)];
  const direct = join(folder, "direct.sel");
  writeFileSync(
    direct,
    `object jet from Jet { cut pt > 30 and abs(eta) < 2.4 }
     vary jes { up: Jet.pt = pt * 1.03; down: Jet.pt = pt * 0.97 }
     region tagged { require jet >= 3; cut sum(jet.pt) + MET.pt > 350 }`,
  );
  const yields = async (path: string) => {
    const { variations } = (await runSel(path, files, { batchSize: 128 })).datasets.input;
    return Object.values(variations).map(({ cutflows }) => cutflows.tagged.map(({ events }) => events));
  };
  const served = await yields(examplePath("tagger/tagger.sel"));
  expect(served).toEqual(await yields(direct));
  expect(served[1][2]).toBeGreaterThan(served[2][2]);
});
