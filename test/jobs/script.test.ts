import { join } from "node:path";
import { expect, test } from "vitest";
import { renderJobScript } from "../../src/jobs/script.js";
import { withFiles } from "../support/files.js";
import { scratchFolders } from "../support/scratch.js";

const scratch = scratchFolders();
const slurm = { backend: "slurm", threads: 4 } as const;
const template = (content: string | Uint8Array) => join(withFiles(scratch(), { "site.hbs": content }), "site.hbs");

test("only the resources that were given are asked for, and set-up lines stay as typed", async () => {
  const script = await renderJobScript({ ...slurm, time: "1-00:00", memory: "2G", setupLines: ['. "$HOME/env" && x'] });
  expect(script.match(/^#SBATCH.*/gm)).toEqual([
    "#SBATCH --ntasks=1",
    "#SBATCH --cpus-per-task=4",
    "#SBATCH --time=1-00:00",
    "#SBATCH --mem=2G",
  ]);
  expect(script).toContain('\n. "$HOME/env" && x\nexec ');
});

test("a site's template may come from Windows", async () => {
  const content = Buffer.from('\ufeff#!/bin/sh\r\n#SBATCH -A {{account}}\r\n{{command}} "$@" 0\r\n', "utf16le");
  const script = await renderJobScript({ ...slurm, account: "cms", template: template(content) });
  expect(script).toMatch(/^#!\/bin\/sh\n#SBATCH -A cms\n.* jobs work "\$@" 0\n$/);
});

test.each([
  ["#!/bin/sh\ntrue", "never runs {{command}}"],
  ["{{command}}", "must start with"],
  ["#!/bin/sh\n{{comand}}", '"comand" not defined'],
  ["#!/bin/sh\n{{#if time}}", "site.hbs: Parse error"],
])("the template %j is refused", async (content, message) => {
  await expect(renderJobScript({ ...slurm, template: template(content) })).rejects.toThrow(message);
});

test("a resource cannot add a line to the script", async () => {
  await expect(renderJobScript({ ...slurm, partition: "main\necho hello" })).rejects.toThrow("--partition");
});
