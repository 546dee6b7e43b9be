import fc from "fast-check";
import { expect, test } from "vitest";
import { fileNameFor, fileNamesFor } from "../../src/io/file-names.js";

test.each([
  ["muon.id", "muon.id"],
  ["μτ_mass", "μτ_mass"],
  ["a/b", "a%2Fb"],
  ["a%2Fb", "a%252Fb"],
  ["..", "%2E%2E"],
  ["-rf", "%2Drf"],
  ["aux", "%61ux"],
  ["", "%"],
])("%s becomes %s", (name, expected) => expect(fileNameFor(name)).toBe(expected));

test("any name becomes one short, visible segment", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary", maxLength: 300, size: "max" }), (name) => {
      expect(fileNameFor(name)).toMatch(/^[^./\\\0][^/\\\0]*$/);
      expect(Buffer.byteLength(fileNameFor(name))).toBeLessThanOrEqual(200);
    }),
  );
});

test("long names with one beginning, and names that differ in case, stay apart", () => {
  expect(fileNameFor(`${"x".repeat(300)}a`)).not.toBe(fileNameFor(`${"x".repeat(300)}b`));
  expect([...fileNamesFor(["pt", "Pt", "pt", "PT", "pt~2"]).values()]).toEqual(["pt", "Pt~2", "PT~3", "pt%7E2"]);
});
