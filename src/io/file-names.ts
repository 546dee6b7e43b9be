import { createHash } from "node:crypto";

/** Leaves room for a suffix and an extension within the 255 bytes that file systems allow. */
const LONGEST_NAME = 200;
const UNSAFE = /[^\p{L}\p{N}_.+@=-]|^[.-]|\.$/gu;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** One path segment for a user's name. Ordinary names stay as they are, and different names stay different. */
export function fileNameFor(userName: string): string {
  const escaped = userName.replace(UNSAFE, percentEncode);
  if (escaped === "") return "%";
  if (WINDOWS_DEVICE.test(escaped)) return percentEncode(escaped[0]) + escaped.slice(1);
  if (Buffer.byteLength(escaped) <= LONGEST_NAME) return escaped;
  const digest = createHash("sha256").update(userName).digest("hex").slice(0, 16);
  return `${[...escaped].slice(0, 40).join("")}~${digest}`;
}

/** Like `fileNameFor`, for names in one folder: those that differ only in case get `~2`, `~3` and so on. */
export function fileNamesFor(userNames: Iterable<string>): Map<string, string> {
  const uses = new Map<string, number>();
  const names = new Map<string, string>();
  for (const userName of new Set(userNames)) {
    const name = fileNameFor(userName);
    const folded = name.normalize().toLowerCase();
    const use = (uses.get(folded) ?? 0) + 1;
    uses.set(folded, use);
    names.set(userName, use === 1 ? name : `${name}~${use}`);
  }
  return names;
}

function percentEncode(character: string): string {
  return Buffer.from(character).toString("hex").toUpperCase().replace(/../g, "%$&");
}
