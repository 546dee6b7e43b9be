import { literal } from "../../results/markup/markup.js";
import type { ObjectOutline } from "../../runtime/outline.js";
import { arrowhead, type Box, FAINT_INK, path, rectangle, type Scene, type Shape, text } from "../draw/scene.js";
import { typeset } from "../draw/typeset.js";

const NODE = { width: 150, height: 44 };
const PITCH = { x: 215, y: 62 };
const MARGIN = 4;
const COLORS = {
  collection: { fill: "#f1f3f5", stroke: "#adb5bd" },
  object: { fill: "#e7f0ff", stroke: "#5790fc" },
  hypothesis: { fill: "#fff3e0", stroke: "#f89c20" },
};

interface GraphNode {
  readonly name: string;
  readonly kind: keyof typeof COLORS;
  readonly detail: string;
  readonly inputs: readonly GraphNode[];
  readonly column: number;
  readonly row: number;
}

/** What each object and hypothesis is made from, left to right. */
export function drawObjectGraph(objects: readonly ObjectOutline[]): Scene {
  const nodes = placeNodes(objects);
  const boxes = nodes.map(boxOf);
  return {
    width: Math.max(0, ...boxes.map(({ right }) => right)) + MARGIN,
    height: Math.max(0, ...boxes.map(({ bottom }) => bottom)) + MARGIN,
    shapes: [
      ...nodes.flatMap((node) => node.inputs.flatMap((input) => drawEdge(input, node))),
      ...nodes.flatMap(drawNode),
    ],
  };
}

/** A node goes right of all its inputs, in the first free row from that of its first input on. */
function placeNodes(objects: readonly ObjectOutline[]): GraphNode[] {
  const nodes: GraphNode[] = [];
  const taken = new Set<string>();
  const named = (name: string, isCollection: boolean): GraphNode | undefined =>
    nodes.find((node) => node.name === name && (node.kind === "collection") === isCollection);
  const add = (node: Omit<GraphNode, "row">): GraphNode => {
    const [source] = node.inputs;
    let row = source?.row ?? 0;
    while (taken.has(`${node.column} ${row}`)) row++;
    // Edges run level up to the last gap, so the places that they cross stay free.
    for (let column = (source?.column ?? -1) + 1; column < node.column; column++)
      taken.add(`${column} ${source?.row ?? row}`);
    taken.add(`${node.column} ${row}`);
    nodes.push({ ...node, row });
    return nodes[nodes.length - 1];
  };
  for (const { name, kind, collections, uses, cuts } of objects) {
    const inputs = [
      ...collections.map(
        (input) =>
          named(input, true) ?? add({ name: input, kind: "collection", detail: "input", inputs: [], column: 0 }),
      ),
      ...uses.flatMap((use) => named(use, false) ?? []),
    ];
    const column = 1 + Math.max(0, ...inputs.map((input) => input.column));
    add({ name, kind, inputs, column, detail: `${kind}, ${cuts.length} ${cuts.length === 1 ? "cut" : "cuts"}` });
  }
  return nodes;
}

function boxOf({ column, row }: GraphNode): Box {
  const [left, top] = [MARGIN + column * PITCH.x, MARGIN + row * PITCH.y];
  return { left, top, right: left + NODE.width, bottom: top + NODE.height };
}

function drawNode(node: GraphNode): Shape[] {
  const box = boxOf(node);
  const middle = box.left + NODE.width / 2;
  return [
    path(rectangle(box), { ...COLORS[node.kind], width: 1.2 }),
    text(typeset(`#bf{${literal(node.name)}}`, 15, NODE.width - 12), middle, box.top + 19, { anchor: 0.5 }),
    text(typeset(node.detail, 12), middle, box.top + 35, { anchor: 0.5, color: FAINT_INK }),
  ];
}

/** An edge that skips columns and changes row runs between the rows, so that it passes behind no node. */
function drawEdge(from: GraphNode, to: GraphNode): Shape[] {
  const [start, end] = [boxOf(from), boxOf(to)];
  const [y1, y2] = [start.top + NODE.height / 2, end.top + NODE.height / 2];
  const gap = PITCH.x - NODE.width;
  const bend = (x: number, before: number, after: number): string =>
    `C${x + gap / 2} ${before} ${x + gap / 3} ${after} ${x + gap - 8} ${after}`;
  const lane = y1 + (Math.sign(y2 - y1) * PITCH.y) / 2;
  const detour = to.column - from.column > 1 ? `${bend(start.right, y1, lane)}H${end.left - gap}` : undefined;
  const route = `M${start.right} ${y1}${detour ?? ""}${bend(end.left - gap, detour ? lane : y1, y2)}`;
  return [path(route, { stroke: "#868e96", width: 1.3 }), path(arrowhead(end.left, y2, 1, 0), { fill: "#868e96" })];
}
