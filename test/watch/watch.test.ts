import { once } from "node:events";
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { browserPages, hasChromium } from "../report/browser.js";
import { writeEvents } from "../support/events.js";
import { filesBeneath, projectFolders, selgen, startSelgen } from "../support/project.js";

const newFolder = projectFolders();
const eventually = <T>(read: () => T) => expect.poll(read, { timeout: 120_000 });

const analysis = (least: string | number, more = "") => `analysis a
input "events.root"
${more}
region r {
  cut high: x > ${least}
  plot x: x bins 10 from 0 to 10
}
`;

async function project(texts: Record<string, string>) {
  const folder = newFolder(texts);
  await writeEvents(join(folder, "events.root"), { "x:float32": [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5, 8.5, 9.5] });
  const text = (name: string) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8") : "");
  return {
    folder,
    text,
    passed: () =>
      JSON.parse(text("results/a/results.json") || "null")?.datasets.input.variations.nominal.cutflows.r[1].events,
    /** As most editors save. */
    save(name: string, content: string) {
      writeFileSync(join(folder, `${name}~`), content);
      renameSync(join(folder, `${name}~`), join(folder, name));
    },
    watch(...args: string[]) {
      const { child, output, ended } = startSelgen(folder, [...args, "--watch"]);
      onTestFinished(async () => {
        child.kill();
        await ended;
      });
      return output;
    },
  };
}

async function addressIn(output: { stdout: string }) {
  await eventually(() => output.stdout).toMatch(/^Live report: http:\/\/127\.0\.0\.1:\d+\/\n/);
  return /http\S+/.exec(output.stdout)?.[0] ?? "";
}

const correction = (value: number) =>
  JSON.stringify({
    schema_version: 2,
    corrections: [
      {
        name: "shift",
        version: 1,
        inputs: [{ name: "x", type: "real" }],
        output: { name: "shift", type: "real" },
        data: value,
      },
    ],
  });

describe("run --watch", () => {
  test("follows the analysis, its includes, imports and corrections, and prints how the rows moved", async () => {
    const uses = 'include "cuts.sel"\nimport { more } from "./lib.ts"\ncorrection shift from "shift.json"';
    const lib = (value: number) => `export function more(): number { return ${value}; }`;
    const { save, watch, passed } = await project({
      "a.sel": analysis("least + more() + shift(x)", uses),
      "cuts.sel": "define least = 1",
      "lib.ts": lib(0),
      "shift.json": correction(0),
    });
    const output = watch("run", "a.sel", "--no-report");
    await eventually(passed).toBe(9);
    const edits = [
      ["cuts.sel", "define least = 2"],
      ["lib.ts", lib(1)],
      ["shift.json", correction(1)],
      ["a.sel", analysis("1 + least + more() + shift(x)", uses)],
    ];
    for (const [index, [name, content]] of edits.entries()) {
      save(name, content);
      await eventually(() => output.stdout).toMatch(new RegExp(`high +${9 - index} → ${8 - index} `));
      expect(passed()).toBe(8 - index);
    }
    expect(output.stderr).toBe("");
  });

  test("keeps the last good output through errors, and ends on the last of many saves", async () => {
    const { folder, save, watch, passed, text } = await project({ "a.sel": analysis(2) });
    const output = watch("run", "a.sel");
    await eventually(passed).toBe(8);
    save("a.sel", analysis("nonsense"));
    await eventually(() => output.stderr).toMatch(/a\.sel:5:\d+: error/);
    await eventually(() => text("results/a/plots/r/x.pdf")).toContain("%%EOF");
    expect(passed()).toBe(8);

    const firstPlot = text("results/a/plots/r/x.svg");
    for (const least of [3, 4, 5, 6, 7]) {
      save("a.sel", analysis(least));
      await new Promise((resolve) => setTimeout(resolve, 30 * least));
    }
    await eventually(() => output.stdout).toMatch(/→ 3 [^→]*Waiting for an edit/);
    expect(passed()).toBe(3);
    expect(text("results/a/plots/r/x.svg")).not.toBe(firstPlot);

    await selgen(folder, "run", "a.sel", "-o", "plain");
    expect(filesBeneath(join(folder, "results/a"))).toEqual(filesBeneath(join(folder, "plain")));
    for (const file of ["results.json", "index.html", "plots/r/x.svg", "plots/r/x.pdf"])
      expect(text(`results/a/${file}`)).toBe(text(`plain/${file}`));
  });

  test("writes skims, once an include that was missing appears", async () => {
    const { folder, save, watch } = await project({ "a.sel": analysis(2, 'include "later.sel"') });
    const output = watch("run", "a.sel", "--no-report");
    await eventually(() => output.stderr).toContain("later.sel");
    save("later.sel", "region kept from r { save few { x } }");
    await eventually(() => output.stdout).toMatch(/Updated.*Waiting/s);
    expect(filesBeneath(join(folder, "results/a/skims"))).toHaveLength(1);
  });

  test("serves the report alone, and only under a local name", async () => {
    const { watch } = await project({ "a.sel": analysis(2) });
    const address = await addressIn(watch("run", "a.sel"));
    const statusOf = async (path: string, host?: string) => {
      const [response] = await once(get(address + path, host ? { headers: { host } } : {}), "response");
      return response.resume().statusCode;
    };
    const statuses = [statusOf(""), statusOf("", "localhost:9"), statusOf("a.sel"), statusOf("", "elsewhere.test")];
    expect(await Promise.all(statuses)).toEqual([200, 200, 404, 403]);
  });

  test("refuses a file that does not exist", async () => {
    expect(await selgen(newFolder(), "run", "absent.sel", "--watch")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("absent.sel"),
    });
  });
});

describe.skipIf(!hasChromium)("the live report in Chromium", () => {
  const open = browserPages();

  test("reloads itself, and shows an error over the last good results", async () => {
    const { save, watch } = await project({ "a.sel": analysis(2) });
    const { page } = await open(await addressIn(watch("run", "a.sel")));
    const shows = (selector: string, text: string) =>
      page.locator(selector, { hasText: text }).waitFor({ timeout: 120_000 });
    await shows("#yields td", "8");
    save("a.sel", analysis(6));
    await shows("#yields td", "4");
    save("a.sel", analysis("`<i>`"));
    await shows("#live", "<i>");
    expect(await page.locator("#yields td").textContent()).toBe("4");
  });
});

test("compile --watch follows edits, and keeps the modules through an error", async () => {
  const { folder, save, watch, text } = await project({ "a.sel": analysis(1234) });
  const modules = () =>
    existsSync(join(folder, "out"))
      ? filesBeneath(join(folder, "out"))
          .map((file) => text(`out/${file}`))
          .join()
      : "";
  const output = watch("compile", "a.sel", "-o", "out");
  await eventually(() => output.stdout).toContain("Compiled to out.");
  const good = modules();
  expect(good).toContain("1234");
  save("a.sel", analysis("nonsense"));
  await eventually(() => output.stderr).toContain("nonsense");
  expect(modules()).toBe(good);
  save("a.sel", analysis(5678));
  await eventually(() => output.stdout.match(/Compiled/g)).toHaveLength(2);
  expect(modules()).toContain("5678");
});
