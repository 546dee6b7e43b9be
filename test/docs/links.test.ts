import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { packageFile } from "../../src/io/package-files.js";
import { pages, readPage, withoutBlocks } from "./pages.js";

function linksOf(page: string) {
  const prose = withoutBlocks(readPage(page)).replace(/`[^`\n]*`/g, "");
  const targets = [...prose.matchAll(/\]\(([^)\s]+)|\bsrc="([^"]+)"/g)].map((match) => match[1] ?? match[2]);
  return targets
    .filter((target) => !/^[a-z]+:/.test(target))
    .map((target) => {
      const [path, anchor] = target.split("#");
      return { target, anchor, file: path ? join(dirname(page), path) : page };
    });
}

/** As GitHub makes them from headings. */
function anchorsOf(page: string) {
  const headings = [...withoutBlocks(readPage(page)).matchAll(/^#+ (.*)$/gm)];
  return headings.map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

test.each(pages)("the relative links of %s lead somewhere", (page) => {
  const broken = linksOf(page).filter(
    ({ file, anchor }) => !existsSync(packageFile(file)) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(broken.map(({ target }) => target)).toEqual([]);
});

test("the README links every page of the manual", () => {
  const linked = linksOf("README.md").map(({ file }) => file);
  expect(pages.filter((page) => page.startsWith("docs/") && !linked.includes(page))).toEqual([]);
});
