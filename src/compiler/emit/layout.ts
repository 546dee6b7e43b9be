import * as runtime from "../../runtime/v1.js";
import type { Plan } from "../plan/plan.js";
import type { Home, Node } from "../terms/nodes.js";
import { FIXED_LOCALS } from "./function-body.js";
import { FileNames, Names } from "./spelling.js";

const FOLDERS = {
  object: "objects",
  hypothesis: "hypotheses",
  define: "defines",
  producer: "producers",
  region: "filters",
  histograms: "histograms",
} as const;
const TYPE_NAMES = ["Analysis", "AnalysisNames", "Filter", "HistogramManager", "Outline", "Variation"];

/** The user's own names are handed out first, so that they stay as written. */
const FIRST: readonly Node["kind"][] = ["selector", "param", "filter", "manager", "correction", "import", "producer"];

function wantedName({ kind, name, home }: Node): string {
  const region = "name" in home ? `${home.name}_` : "";
  if (kind === "filter") return `${name}Filter`;
  if (kind === "manager") return `${name}Histograms`;
  if (kind === "trigger") return `fired_${name.replace(/\W+$/, "")}`;
  if (kind === "weight") return `${region}${name}Weight`;
  if (kind === "plot") return `${region}${name}Plot`;
  return kind === "cut" || kind === "count" || kind === "save" ? `${region}${name}` : name;
}

/** Which module each node is in, and what it is called. A name means the same in every module. */
export class Layout {
  readonly names = new Names([...Object.keys(runtime), ...TYPE_NAMES, ...FIXED_LOCALS, "analysis", "outline"]);
  /** By path without extension, each module's nodes after their dependencies. */
  readonly modules = new Map<string, Node[]>([["input", []]]);
  private readonly identifiers = new Map<Node, string>();
  private readonly paths = new Map<string, string>();
  private readonly folders = new Map<string, FileNames>();

  constructor(plan: Plan) {
    const nodes = plan.nodes.filter((node) => !isFromRuntime(node));
    for (const node of [
      ...nodes.filter(({ kind }) => FIRST.includes(kind)),
      ...nodes.filter(({ kind }) => !FIRST.includes(kind)),
    ]) {
      this.identifiers.set(node, this.names.claim(wantedName(node)));
    }
    for (const node of nodes) {
      const path = this.pathOf(node.home);
      this.modules
        .set(path, this.modules.get(path) ?? [])
        .get(path)
        ?.push(node);
    }
  }

  nameOf(node: Node): string {
    return this.identifiers.get(node) ?? node.name;
  }

  pathOf(home: Home): string {
    if (!("name" in home)) return home.kind;
    const folder = FOLDERS[home.kind];
    const key = `${folder}/${home.name}`;
    const files = this.folders.get(folder) ?? new FileNames();
    const path = this.paths.get(key) ?? `${folder}/${files.claim(home.name)}`;
    this.folders.set(folder, files);
    this.paths.set(key, path);
    return path;
  }
}

export function isFromRuntime({ kind }: Node): boolean {
  return kind === "isData" || kind === "familyMember";
}
