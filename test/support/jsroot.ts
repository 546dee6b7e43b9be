import { openFile } from "jsroot/io";
import { TSelector, treeProcess } from "jsroot/tree";

/** jsroot is the independent reader of the ROOT files that we write. */
export async function readObject(path: string, name: string) {
  return (await openFile(path)).readObject(name);
}

/** Each branch's values per event, with lists as plain arrays. */
export async function readTree(path: string, name = "Events", only?: readonly string[]) {
  const tree = await readObject(path, name);
  const names: string[] = only ?? tree.fBranches.arr.map((branch: { fName: string }) => branch.fName);
  const table: Record<string, unknown[]> = {};
  for (const branch of names) {
    const values: unknown[] = [];
    const selector = new TSelector();
    selector.addBranch(branch, "value");
    selector.Process = () => {
      const { value } = selector.tgtobj;
      values.push(typeof value === "object" ? Array.from(value) : value);
    };
    await treeProcess(tree, selector);
    table[branch] = values;
  }
  return table;
}
