import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { UserError } from "../../io/errors.js";
import type { Analysis } from "../analysis.js";
import type { DatasetOutline } from "../outline.js";

/** Which events to run over. */
export interface InputOptions<Dataset extends string = string> {
  /** Paths, patterns, folders, `.txt` lists and URLs. They form the dataset `input`, in place of the declared ones. */
  readonly files?: readonly string[];
  /** `files` hold recorded data, not simulation. */
  readonly isData?: boolean;
  /** The tree to read wherever a dataset names none. */
  readonly tree?: string;
  /** Run only these of the declared datasets. */
  readonly datasets?: readonly Dataset[];
}

export interface DatasetSource extends Pick<DatasetOutline, "name" | "files" | "tree" | "lumimask" | "xsec" | "sumw"> {
  readonly isData: boolean;
  /** What `files` are relative to. */
  readonly folder: string;
  readonly isChosen: boolean;
}

/** Every dataset, those that are not to be run included. */
export function datasetSources({ outline, folder: folderUrl }: Analysis, options: InputOptions): DatasetSource[] {
  const { files = [], isData = false, tree, datasets: chosen = [] } = options;
  if (files.length > 0) {
    if (chosen.length > 0)
      throw new UserError("files take the place of the declared datasets; choose one or the other");
    return [{ name: "input", isData, files, tree, folder: process.cwd(), isChosen: true }];
  }
  if (outline.datasets.length === 0) {
    throw new UserError(`${outline.name} has nothing to read: name data files, or declare a dataset in the analysis`);
  }
  if (isData) throw new UserError("only files named for the run can be marked as data; a dataset says `data` itself");
  demandDeclared(
    chosen,
    outline.datasets.map(({ name }) => name),
  );
  const folder = fileURLToPath(folderUrl);
  return outline.datasets.map((dataset) => ({
    name: dataset.name,
    isData: dataset.kind === "data",
    files: dataset.files,
    tree: dataset.tree ?? tree,
    lumimask: dataset.lumimask === undefined ? undefined : resolve(folder, dataset.lumimask),
    xsec: dataset.xsec,
    sumw: dataset.sumw,
    folder,
    isChosen: chosen.length === 0 || chosen.includes(dataset.name),
  }));
}

export function demandDeclared(chosen: readonly string[], declared: readonly string[]): void {
  const unknown = chosen.find((name) => !declared.includes(name));
  if (unknown === undefined) return;
  throw new UserError(`there is no dataset ${unknown}; the analysis declares ${declared.join(", ") || "none"}`);
}
