import { fileNamesFor } from "../../io/file-names.js";
import type { Exhibit } from "../figures/gallery.js";

interface PlotPaths {
  readonly figure: string;
  readonly variations: string;
}

/** For each exhibit, where its files go under `plots/`, without their extension. */
export function plotPaths(exhibits: readonly Exhibit[]): PlotPaths[] {
  const keys = exhibits.map(({ region, plot, step }) =>
    [region, plot, step?.label].filter((part) => part !== undefined),
  );
  const paths = safePaths(keys);
  const taken = new Set(paths.map((path) => path.split("/")[0].toLowerCase()));
  const unused = (folder: string): string => (taken.has(folder) ? unused(`_${folder}`) : folder);
  const [cutflows, variations] = [unused("_cutflows"), unused("_variations")];
  return paths.map((path, index) => ({
    figure: exhibits[index].plot === undefined ? `${cutflows}/${path}` : path,
    variations: `${variations}/${path}`,
  }));
}

function safePaths(keys: readonly string[][]): string[] {
  const parentOf = (key: readonly string[], depth: number): string => JSON.stringify(key.slice(0, depth));
  const children = new Map<string, Set<string>>();
  for (const key of keys) {
    key.forEach((name, depth) => {
      children.set(parentOf(key, depth), (children.get(parentOf(key, depth)) ?? new Set<string>()).add(name));
    });
  }
  const names = new Map([...children].map(([parent, siblings]) => [parent, fileNamesFor(siblings)]));
  return keys.map((key) =>
    key
      .map((name, depth) => names.get(parentOf(key, depth))?.get(name))
      .join("/")
      // A folder named like a plot's file could stand in that file's way.
      .replace(/\.(?=(svg|png|pdf)\/)/gi, "%2E"),
  );
}
