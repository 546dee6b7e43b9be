import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { withLock } from "../../src/jobs/lock.js";
import { withFiles } from "../support/files.js";
import { scratchFolders } from "../support/scratch.js";

const scratch = scratchFolders();

function startWithLock(folder: string, body: string) {
  const program = `
    import { readFile, writeFile } from "node:fs/promises";
    import { withLock } from ${JSON.stringify(new URL("../../src/jobs/lock.ts", import.meta.url))};
    const folder = process.argv[1];
    ${body}`;
  return spawn(process.execPath, ["--import", "tsx", "--input-type=module", "-e", program, folder]);
}

test("processes that wait for a killed holder take over one at a time", async () => {
  const folder = withFiles(scratch(), { count: "0" });
  const holder = startWithLock(folder, `await withLock(folder, () => new Promise(() => console.log("mine")));`);
  await once(holder.stdout, "data");
  const counters = [1, 2, 3].map(() =>
    startWithLock(
      folder,
      `const add = async () => writeFile(folder + "/count", String(Number(await readFile(folder + "/count", "utf8")) + 1));
       for (let i = 0; i < 30; i++) await withLock(folder, add, { onWait: console.log });`,
    ),
  );
  const exits = counters.map((child) => once(child, "exit"));
  await Promise.all(counters.map((child) => once(child.stdout, "data")));
  expect(readFileSync(join(folder, "count"), "utf8")).toBe("0");
  holder.kill("SIGKILL");
  await Promise.all(exits);
  expect(readFileSync(join(folder, "count"), "utf8")).toBe("90");
  expect(readdirSync(folder)).toHaveLength(2);
});

test("a holder on another machine is waited for while it shows signs of life", async () => {
  const beating = (beat: number) => ({ 7: JSON.stringify({ host: "elsewhere", pid: 1, beat }) });
  const folder = withFiles(scratch(), beating(0));
  let beats = 0;
  const taking = withLock(folder, async () => beats, { patienceMs: 600 });
  while (beats < 20) withFiles(await setTimeout(50, folder), beating(++beats));
  expect(await taking).toBe(20);
});
