import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { reportPage } from "../../src/report/write-report.js";
import { scratchFolders } from "../support/scratch.js";
import { browserPages, hasChromium } from "./browser.js";
import { counts, dataset, plot, ROWS, region, regular, toyResults, variations } from "./toy-results.js";

const newFolder = scratchFolders();
const axis = regular(2, 0, 10);

async function saved(results: ReturnType<typeof toyResults>) {
  const path = join(newFolder(), "index.html");
  writeFileSync(path, await reportPage(results));
  return pathToFileURL(path).href;
}

const measurement = toyResults(
  {
    datasets: [
      dataset("tt", "background", { title: "t#bar{t}" }),
      dataset("dy", "background"),
      dataset("seen", "data"),
    ],
    regions: [region("control"), region("signal", { blind: true })],
    variations: variations("jes", ["up", "down"]),
    objects: [{ name: "muon", title: "muon", kind: "object", collections: ["Muon"], uses: [], cuts: [ROWS[2]] }],
    histograms: [
      plot("control/mass", [axis], { title: "m_{#mu#mu} [GeV]" }),
      ...ROWS.map((row) => plot(`control/pt/${row.label}`, [axis], { placement: "each", row })),
    ],
  },
  {
    cells: (_name, _plot, variation) => counts([0, 2, variation === "jes_up" ? 5500 : 5000, 0]),
    rows: (name, variation) => [1000, 400, name === "seen" ? 250 : variation === "jes_up" ? 130 : 100],
    warnings: ["HLT_Mu50 is absent from a file"],
  },
);

const card = (page: Page, name: string) => page.locator(`#cards [data-name="${name}"]`);
const textOf = (page: Page, selector: string) =>
  expect.poll(() => page.locator(selector).allTextContents(), { timeout: 30_000 });
const MASS = '#cards [data-name="control/mass"] text';

describe.skipIf(!hasChromium)("the report in Chromium", () => {
  const open = browserPages();

  test("shows yields, cutflows, objects, warnings and the text, and asks for nothing else", async () => {
    const url = await saved(measurement);
    const { page, errors, requests } = await open(url);
    await textOf(page, "#yields td:nth-child(2)").toEqual([
      "100 ± 10 +30−0",
      "100 ± 10 +30−0",
      "200 ± 14 +60−0",
      "250",
      "1.250 ± 0.119",
    ]);
    await textOf(page, "#yields tr:nth-child(n+4) td:nth-child(3)").toEqual(["blinded", "blinded"]);
    await page.locator(".cutflow").first().getByLabel("dy").check();
    await textOf(page, ".cutflow >> nth=0 >> tr:visible >> nth=-1 >> td").toEqual([
      "100",
      "25.00%",
      "10.00%",
      "107",
      "123",
    ]);
    await textOf(page, ".cutflow >> nth=0 >> table:visible >> :is(sub, sup)").toEqual(["T", "μ"]);
    await textOf(page, ".graph text").toEqual(["Muon", "input", "muon", "object, 1 cut"]);
    await textOf(page, "#warnings li").toEqual(["HLT_Mu50 is absent from a file"]);
    await textOf(page, "#analysis pre").toEqual([measurement.outline.sources[0].text]);
    await textOf(page, "#analysis dd").toContain("0123abcd");
    expect({ errors, requests }).toEqual({ errors: [], requests: [url] });
  });

  test("searches, switches scale and view, steps through cuts, and remembers it all over a reload", async () => {
    const { page, errors } = await open(`${await saved(measurement)}#plots`);
    await textOf(page, MASS).toEqual(expect.arrayContaining(["μμ", "10000"]));
    await page.getByLabel("Log").check();
    await textOf(page, MASS).not.toContain("10000");
    await card(page, "control/mass").locator("select").selectOption({ label: "jes" });
    await textOf(page, MASS).toContain("jes up");

    await card(page, "control/pt").getByLabel("Previous cut").click();
    await textOf(page, '#cards [data-name="control/pt"] text').toContain("After: HLT_IsoMu24");
    await card(page, "control/pt").locator(".drawing").click();
    await textOf(page, "dialog[open] .key").toEqual(["control/pt/trigger"]);
    await page.keyboard.press("ArrowLeft");
    await textOf(page, "dialog .key").toEqual(["control/pt/all"]);
    await page.keyboard.press("Escape");

    await page.getByLabel("Search plots").fill("MΜΜ");
    await textOf(page, ".card:visible .key").toEqual(["control/mass"]);
    await page.reload();
    await textOf(page, "#count").toEqual(["1 of 4"]);
    await card(page, "control/mass").scrollIntoViewIfNeeded();
    await textOf(page, MASS).toContain("jes up");
    expect(await page.getByLabel("Log").isChecked()).toBe(true);
    expect(errors).toEqual([]);
  });

  test("users' text stays text", async () => {
    const text = `</script></title><!--"'><img src=x onerror=alert(1)>`;
    const rows = [ROWS[0], { label: text, title: text }];
    const results = toyResults(
      {
        title: text,
        sources: [{ path: text, text }],
        params: [{ name: text, value: text, fixed: false }],
        datasets: [dataset(text, "background", { color: text })],
        regions: [region(text, { rows })],
        objects: [{ name: text, title: text, kind: "object", collections: [text], uses: [], cuts: rows }],
        histograms: [plot(text, [axis], { plot: text, region: text, title: `${text}.` })],
      },
      { cells: () => counts([0, 1, 2, 0]), warnings: [text], partial: text },
    );
    const { page, errors } = await open(`${await saved(results)}#plots`);
    await textOf(page, "#cards .key").toEqual([text, `${text} cutflow`]);
    await textOf(page, "#cards text").toContain(`${text}.`);
    await textOf(page, "h1, #warnings li").toEqual([text, text]);
    expect([await page.title(), await page.locator("img").count(), errors]).toEqual([text, 0, []]);
  });

  test("of 2000 plots it draws only those near the screen", async () => {
    const histograms = Array.from({ length: 2000 }, (_, index) => plot(`h${index}`, [axis]));
    const { page, errors } = await open(await saved(toyResults({ histograms }, { cells: () => counts([0, 1, 2, 0]) })));
    await textOf(page, ".key").toContain("h0");
    await card(page, "h1999").scrollIntoViewIfNeeded();
    await textOf(page, ".key").toContain("h1999");
    await textOf(page, ".key").not.toContain("h0");
    expect(await page.locator("#cards svg").count()).toBeLessThan(40);
    await page.getByLabel("Search plots").fill("h1234");
    await textOf(page, ".card:visible .key").toEqual(["h1234"]);
    expect(errors).toEqual([]);
  });
});
