import { Column } from "../../io/column.js";
import { EventBuffer } from "./event-buffer.js";
import { withRoom } from "./growth.js";

/** Gathers values into columns, event after event: what a skim saves and what a producer is given. */
export class Collector {
  readonly columns: readonly Column[];
  /** The events gathered so far. */
  readonly gathered = new EventBuffer();

  constructor(columnCount: number) {
    this.columns = Array.from({ length: columnCount }, () => new Column());
  }

  add(index: number, value: number, residue = 0): void {
    const column = this.columns[index];
    const at = column.length++;
    if (at >= column.values.length) column.values = withRoom(column.values, at + 1);
    column.values[at] = value;
    if (column.hasResidues) column.residues = withRoom(column.residues, at + 1);
    if (column.hasResidues || residue !== 0) column.useResidues()[at] = residue;
  }

  addText(index: number, text: string): void {
    const column = this.columns[index];
    column.strings[column.length++] = text;
  }

  endEvent(entry: number): void {
    this.gathered.pass(entry);
    for (const column of this.columns) column.offsets[this.gathered.count] = column.length;
  }

  /** @internal */
  start(events: number): void {
    this.gathered.clear(events);
    for (const column of this.columns) {
      column.reset(0);
      column.offsets = withRoom(column.offsets, events + 1);
    }
  }
}
