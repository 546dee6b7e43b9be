import { splitBranchName } from "../../io/collections.js";
import { ENTRY, type Term, type TermOf } from "../terms/terms.js";

function itemName(index: Term): string {
  const inner = index.op === "apply" && index.operator === "unsure" ? index.args[0] : index;
  return inner.name?.replace(/(Index|Key\d+)$/, "") ?? "item";
}

/** `q1_px` for a kept component, `m_eta` for a field, `jet_first` for what belongs to the event. */
function readName({ node, path = "", offset = 0, args: [index] }: TermOf<"read">): string {
  const part = path.replace(/\W+/g, "");
  if (node.kind === "collection") return `${node.name}_${offset === 0 ? "first" : "stop"}`;
  if (part === "keys") return `${node.name}Index`;
  if (!index || index === ENTRY) return `${node.name}_${part || "value"}`;
  const field = (node.kind === "memo" && node.labels?.[offset]) || (splitBranchName(node.name)?.field ?? node.name);
  return itemName(index).match(/^(i|index|item)$/) ? field : `${itemName(index)}_${field}`;
}

/** What to call a term that the analysis has no name for. */
export function nameFor(term: Term): string {
  const given = term.name ?? term.hint;
  if (given !== undefined) return given;
  if (term.type === "boolean") return "test";
  if (term.op === "read") return readName(term);
  if (term.op === "choose") return nameFor(term.args[1]);
  const [end, start] = term.op === "apply" && term.operator === "-" ? term.args : [];
  return start?.op === "read" && /first|offsets/.test(start.path ?? "") && end ? `${start.node.name}_count` : "value";
}
