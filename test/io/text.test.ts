import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { decodeText, readTextFile } from "../../src/io/text.js";
import { scratchFolders } from "../support/scratch.js";

const scratch = scratchFolders();
const TEXT = 'analysis z "Z → μμ 😀"\ncut a\n';

const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);
const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-16LE": utf16,
  "UTF-16BE": (text) => utf16(text).swap16(),
  "UTF-32LE": utf32,
  "UTF-32BE": (text) => utf32(text).swap32(),
};

test.each(Object.entries(ENCODINGS))("%s, with or without a mark, with any line end", (_, encode) => {
  for (const mark of ["", "\ufeff"]) {
    for (const end of ["\n", "\r\n", "\r"])
      expect(decodeText(encode(mark + TEXT.replaceAll("\n", end)), "a")).toBe(TEXT);
  }
});

test("what is not UTF-8 is Windows-1252", () => {
  expect(decodeText(Uint8Array.of(0xb5, 0x20, 0x80, 0x93, 0x96, 0x9f, 0xe9), "a")).toBe("µ €“–Ÿé");
});

test("one pasted byte does not spoil a UTF-8 file", () => {
  expect(decodeText(Buffer.concat([Buffer.from("Z → μμ "), Uint8Array.of(0xb5, 0x96)]), "a")).toBe("Z → μμ µ–");
});

test("a zero byte is refused with its line", () => {
  expect(() => decodeText(Buffer.from(`${TEXT}cut\0b`), "a")).toThrow("line 3 holds a zero byte");
});

test("empty and one-letter files are text", () => {
  expect([[], [65], [65, 0]].map((bytes) => decodeText(Uint8Array.from(bytes), "a"))).toEqual(["", "A", "A"]);
});

test.each([
  ["gzip", gzipSync(TEXT)],
  ["a ROOT header", Buffer.from("726f6f740000f300000000640005c0a1", "hex")],
  ["zeros", Buffer.alloc(64)],
])("%s is refused", (_, bytes) => expect(() => decodeText(bytes, "a.sel")).toThrow("a.sel: it is not a text file"));

test("a marked file that is cut short is refused", () => {
  expect(() => decodeText(utf16("\ufeffabc").subarray(0, 7), "a")).toThrow("starts as UTF-16LE but is damaged");
});

test("a file that is absent, a folder or too large is named with the cause", async () => {
  const folder = scratch();
  const large = join(folder, "large.txt");
  writeFileSync(large, "");
  truncateSync(large, 2 ** 20 + 1);
  await expect(readTextFile(join(folder, "no.txt"))).rejects.toThrow("no.txt: there is no such file");
  await expect(readTextFile(folder)).rejects.toThrow("it is a folder");
  await expect(readTextFile(large, 2 ** 20)).rejects.toThrow("large.txt: it is larger than the limit of 1 MB");
});
