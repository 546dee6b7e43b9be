import { scaleLinear } from "d3-scale";
import { spelling } from "../compiler/syntax/tokenize.js";

export function quoted(text: string): string {
  return `"${text.replaceAll('"', '\\"')}"`;
}

/** A plain name that is not yet in `taken`, which it joins. */
export function freshName(wish: string, taken: Set<string>): string {
  const plain = wish.replace(/\W+/g, "_").replace(/^(?=\d|$)/, "_");
  let name = plain;
  for (let count = 2; taken.has(name) || spelling(name) !== name; count++) name = `${plain}${count}`;
  taken.add(name);
  return name;
}

/** Round bins that cover the range, such as `bins 40 from 0 to 200`. */
export function binsCovering(least: number, most: number, areWhole = false): string {
  if (areWhole && most - least < 50) return `bins ${most - least + 1} from ${least} to ${most + 1}`;
  const scale = scaleLinear()
    .domain([least, most > least ? most : least + (Math.abs(least) || 1)])
    .nice(10);
  const [from, to] = scale.nice(30).domain();
  const count = scale.ticks(30).length - 1;
  return `bins ${count} from ${from} to ${to}`;
}
