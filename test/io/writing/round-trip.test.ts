import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { batchesOf } from "../../../src/io/batches.js";
import { Column } from "../../../src/io/column.js";
import { openEvents } from "../../../src/io/open.js";
import { tableToColumns, writeEvents } from "../../support/events.js";
import { scratchFolders } from "../../support/scratch.js";
import { everyType, jetEvents } from "./sample-table.js";

const scratch = scratchFolders();

function contentOf(column: Column, type: string) {
  const valueAt = (index: number) => {
    if (type === "string") return column.strings[index];
    return type.endsWith("int64") ? column.exactInteger(index) : column.values[index];
  };
  return Array.from({ length: column.length }, (_, index) => valueAt(index));
}

describe.each(["root", "parquet"])("a .%s file, read by selgen", (extension) => {
  const fresh = () => join(scratch(), `out.${extension}`);

  it("gives back every type, and names and text of any kind", async () => {
    const table = { ...everyType, "a[0]/b:c:int8[n ü]": [[1], [], [2, 3]], "text:string": ["", "μ𝜏", "\0"] };
    const { branches, columns } = tableToColumns(table);
    const file = await openEvents(await writeEvents(fresh(), table), {});
    const names = branches.map(({ name }) => name);
    const read = names.map(() => new Column());
    for await (const { range, start, stop } of batchesOf(file, names, 0, file.entries)) {
      for (const [index, name] of names.entries()) range.column(name).read(start, stop, read[index]);
    }
    await file.close();
    for (const [index, { name, type, list }] of branches.entries()) {
      expect(file.schema.branches).toContainEqual(expect.objectContaining({ name, type, list }));
      expect(contentOf(read[index], type), name).toEqual(contentOf(columns[index], type));
    }
  });

  it("has its clusters and notes", async () => {
    const file = await openEvents(
      await writeEvents(fresh(), jetEvents(25), { clusterSize: 10, notes: { a: "ü" } }),
      {},
    );
    expect([file.clusterBoundaries, await file.note("a")]).toEqual([[0, 10, 20, 25], "ü"]);
    await file.close();
  });
});
