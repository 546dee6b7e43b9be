import { readFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import { entryFile } from "../io/package-files.js";
import { writeFileAside } from "../io/write-aside.js";
import { Cache, digestOf } from "./cache.js";

/** The files that a bundle imports in place of selgen's names. */
export type Entries = Readonly<Record<string, string>>;

export const OWN_ENTRIES: Entries = { selgen: entryFile("index"), "selgen/runtime/v1": entryFile("runtime-v1") };

/** A bundle that another installation made, as a file that imports this one. Two copies of the runtime cannot share a run. */
export async function relinked(bundle: string, entries: Entries): Promise<string> {
  const moved = Object.entries(entries).filter(([name, path]) => OWN_ENTRIES[name] !== path);
  if (moved.length === 0) return bundle;
  const spellings = (path: string): string[] => [pathToFileURL(path).href, path].map((text) => JSON.stringify(text));
  let code = await readFile(bundle, "utf8");
  for (const [name, path] of moved) {
    const ours = spellings(OWN_ENTRIES[name]);
    for (const [k, theirs] of spellings(path).entries()) code = code.replaceAll(theirs, () => ours[k]);
  }
  const copy = new Cache().bundlePath(digestOf(code));
  await writeFileAside(copy, code);
  return copy;
}
