import { UserError } from "../errors.js";
import type { OutputBranch } from "../event-writer.js";

export function checkNamesDiffer(path: string, branches: readonly OutputBranch[]): void {
  const seen = new Set<string>();
  for (const { name } of branches) {
    if (seen.has(name)) throw new UserError(`${path}: two branches are named ${name}`);
    seen.add(name);
  }
}
