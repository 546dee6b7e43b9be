import { cpSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { FIXTURE_SETS, writeFixtureSet } from "./fixture-set.js";

// Adds the next set of test/fixtures/formats. Run it after `npm run build`, whenever a stored format gets a new version.

let number = 1;
while (existsSync(join(FIXTURE_SETS, `set-${number}`))) number++;
const scratch = mkdtempSync(join(tmpdir(), "selgen-fixtures-"));
try {
  await writeFixtureSet(scratch);
  cpSync(scratch, join(FIXTURE_SETS, `set-${number}`), { recursive: true });
  console.log(`Wrote set-${number}`);
} finally {
  rmSync(scratch, { recursive: true });
}
