import { readFile, stat } from "node:fs/promises";
import { messageOf, UserError } from "./errors.js";

const MEGABYTE = 2 ** 20;
/** Half of the longest string that Node can hold. */
export const MAX_TEXT_BYTES = 256 * MEGABYTE;
const SAMPLE_BYTES = 4096;

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

/** UTF-32LE comes before UTF-16LE, whose mark it begins with. */
const BYTE_ORDER_MARKS: readonly (readonly [Encoding, readonly number[]])[] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** Bytes 0x80 to 0x9f. Some Node versions decode "windows-1252" as Latin-1, which has control codes there. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

const UTF8_SEQUENCE_OR_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** A text file that cannot be read. `reason` is worded to follow the file's name. */
export class TextFileError extends UserError {
  constructor(
    path: string,
    readonly reason: string,
  ) {
    super(`${path}: ${reason}`);
  }
}

/** The text as an editor would show it: no byte-order mark, and `\n` for every line end. */
export function decodeText(bytes: Uint8Array, path: string, maxBytes: number = MAX_TEXT_BYTES): string {
  refuseLarge(bytes.length, maxBytes, path);
  const marked = markedEncoding(bytes);
  const encoding = marked ?? wideEncoding(bytes) ?? "utf-8";
  const decoded = decodeAs(encoding, bytes) ?? (encoding === "utf-8" ? decodeLegacy(bytes) : undefined);
  if (decoded === undefined && marked)
    throw new TextFileError(path, `it starts as ${marked.toUpperCase()} but is damaged`);
  if (decoded === undefined || looksBinary(decoded)) throw new TextFileError(path, "it is not a text file");
  const text = normaliseText(decoded);
  const zero = text.indexOf("\0");
  if (zero < 0) return text;
  throw new TextFileError(
    path,
    `it is not a text file: line ${text.slice(0, zero).split("\n").length} holds a zero byte`,
  );
}

export function normaliseText(text: string): string {
  return text.replace(/^\ufeff+/, "").replace(/\r\n?/g, "\n");
}

export async function readTextFile(path: string, maxBytes: number = MAX_TEXT_BYTES): Promise<string> {
  return decodeText(await readFileBytes(path, maxBytes), path, maxBytes);
}

/** Reads a whole file, refusing a large one before any of it is read. */
export async function readFileBytes(path: string, maxBytes: number): Promise<Uint8Array> {
  try {
    const stats = await stat(path);
    if (stats.isCharacterDevice() || stats.isBlockDevice()) throw new TextFileError(path, "it is a device, not a file");
    refuseLarge(stats.size, maxBytes, path);
    return await readFile(path);
  } catch (error) {
    throw error instanceof TextFileError ? error : new TextFileError(path, reasonOf(error));
  }
}

function reasonOf(error: unknown): string {
  switch ((error as NodeJS.ErrnoException).code) {
    case "ENOENT":
    case "ENOTDIR":
      return "there is no such file";
    case "EISDIR":
      return "it is a folder, not a file";
    case "EACCES":
    case "EPERM":
      return "you have no permission to read it";
    default:
      return messageOf(error);
  }
}

function refuseLarge(size: number, maxBytes: number, path: string): void {
  if (size > maxBytes) throw new TextFileError(path, `it is larger than the limit of ${maxBytes / MEGABYTE} MB`);
}

function markedEncoding(bytes: Uint8Array): Encoding | undefined {
  return BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte))?.[0];
}

/** Without a mark, mostly-ASCII text in UTF-16 or UTF-32 shows by where its zero bytes fall. */
function wideEncoding(bytes: Uint8Array): Encoding | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const mostlyZero = (first: number, step: number): boolean => {
    const column = sample.filter((_, index) => index % step === first);
    return column.filter((byte) => byte === 0).length > column.length / 2;
  };
  if (mostlyZero(1, 4) && mostlyZero(2, 4)) return mostlyZero(0, 4) ? "utf-32be" : "utf-32le";
  if (mostlyZero(1, 2)) return "utf-16le";
  return mostlyZero(0, 2) ? "utf-16be" : undefined;
}

function decodeAs(encoding: Encoding, bytes: Uint8Array): string | undefined {
  try {
    if (encoding === "utf-32le" || encoding === "utf-32be") return decodeUtf32(bytes, encoding === "utf-32le");
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let offset = 0; offset < bytes.length; offset += 4) {
    text += String.fromCodePoint(view.getUint32(offset, littleEndian));
  }
  return text;
}

/** Text that is mostly UTF-8 has had a few bytes pasted in from a code page, and only those are read as such. */
function decodeLegacy(bytes: Uint8Array): string {
  const latin1 = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  const fromCodePage = (byte: string): string => WINDOWS_1252[byte.charCodeAt(0) - 0x80] ?? byte;
  const pieces = latin1.slice(0, MEGABYTE).match(UTF8_SEQUENCE_OR_BYTE) ?? [];
  const isMostlyUtf8 = pieces.filter((piece) => piece.length > 1).length >= pieces.length / 2;
  if (!isMostlyUtf8) return latin1.replace(/[\x80-\x9f]/g, fromCodePage);
  return latin1.replace(UTF8_SEQUENCE_OR_BYTE, (piece) =>
    piece.length > 1 ? Buffer.from(piece, "latin1").toString() : fromCodePage(piece),
  );
}

/** A stray control code is for the reader of the text to report; many of them are not text. */
function looksBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE_BYTES);
  const controls = sample.match(/[^\P{Cc}\s]/gu)?.length ?? 0;
  return controls > 2 + sample.length / 20;
}
