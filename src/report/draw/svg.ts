import { type PathShape, type Run, rounded, type Scene, STROKE_PER_SIZE, type TextShape } from "./scene.js";

const FONTS = "Arimo, Arial, 'Liberation Sans', Helvetica, sans-serif";

/** An `svg` element with no ids, so that any number of them can share a page. */
export function toSvg({ width, height, shapes }: Scene): string {
  const frame = attributes({ width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONTS });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg"${frame} xml:space="preserve" style="font-kerning:none" text-rendering="geometricPrecision">`,
    `<rect width="${width}" height="${height}" fill="#ffffff"/>`,
    ...shapes.map((shape) => (shape.kind === "path" ? pathElement(shape) : textElement(shape))),
    "</svg>",
  ].join("\n");
}

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

function attributes(values: Record<string, string | number | false | undefined>): string {
  return Object.entries(values)
    .map(([name, value]) => (value === undefined || value === false ? "" : ` ${name}="${escaped(String(value))}"`))
    .join("");
}

function pathElement({ outline, fill = "none", stroke, width, dash, crisp }: Omit<PathShape, "kind">): string {
  if (outline === "") return "";
  const paint = attributes({
    fill,
    stroke,
    "stroke-width": width,
    "stroke-dasharray": dash?.join(" "),
    "shape-rendering": crisp && "crispEdges",
  });
  return `<path${paint} d="${outline}"/>`;
}

function textElement({ line, x, y, angle, color }: TextShape): string {
  const transform = `translate(${rounded(x)} ${rounded(y)})${angle === 0 ? "" : ` rotate(${angle})`}`;
  const strokes = pathElement({ outline: line.strokes, stroke: color, width: rounded(line.size * STROKE_PER_SIZE) });
  return `<g${attributes({ transform, fill: color })}>${line.runs.map(runElement).join("")}${strokes}</g>`;
}

function runElement(run: Run): string {
  const [x, y] = [rounded(run.x), rounded(run.y)];
  const style = attributes({
    x,
    y,
    "font-size": rounded(run.size),
    "font-weight": run.bold && "bold",
    "font-style": run.italic && "italic",
    transform: run.turned && `rotate(180 ${x} ${y})`,
  });
  return `<text${style}>${escaped(run.text)}</text>`;
}
