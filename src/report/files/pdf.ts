import { buffer } from "node:stream/consumers";
import { openSync } from "fontkit";
import PDFDocument from "pdfkit";
import { type PathShape, type Scene, STROKE_PER_SIZE, type TextShape } from "../draw/scene.js";
import { type Face, fontFile } from "./fonts.js";

const fonts = new Map<string, unknown>();

/** Parsing a font costs more than drawing a plot. pdfkit takes a parsed one, although its types do not say so. */
function parsedFont(face: Face): Buffer {
  const file = fontFile(face);
  if (!fonts.has(file)) fonts.set(file, openSync(file));
  return fonts.get(file) as Buffer;
}

/** One page of vector graphics, with the letters in use embedded. */
export function toPdf(scene: Scene, title: string): Promise<Buffer> {
  // A fixed date, so that the same results give the same bytes.
  const info = { Title: title, Creator: "selgen", CreationDate: new Date(0) };
  const document = new PDFDocument({ size: [scene.width, scene.height], margin: 0, info, font: "" });
  document.rect(0, 0, scene.width, scene.height).fill("#ffffff");
  for (const shape of scene.shapes) {
    if (shape.kind === "path") drawPath(document, shape);
    else drawText(document, shape);
  }
  document.end();
  return buffer(document);
}

function drawPath(
  document: PDFKit.PDFDocument,
  { outline, fill, stroke, width = 1, dash, crisp }: Omit<PathShape, "kind">,
): void {
  if (outline === "") return;
  document.save().lineWidth(crisp ? 0.7 : width);
  if (dash) document.dash(dash[0], { space: dash[1] });
  if (fill) document.fillColor(fill);
  // PDF has no switch for anti-aliasing, so a hairline closes the seams.
  const border = crisp ? fill : stroke;
  if (border) document.strokeColor(border);
  document.path(outline);
  if (fill && border) document.fillAndStroke();
  else if (fill) document.fill();
  else document.stroke();
  document.restore();
}

function drawText(document: PDFKit.PDFDocument, { line, x, y, angle, color }: TextShape): void {
  document.save().translate(x, y).rotate(angle).fillColor(color);
  for (const run of line.runs) {
    document
      .save()
      .translate(run.x, run.y)
      .rotate(run.turned ? 180 : 0);
    document
      .font(parsedFont(run))
      .fontSize(run.size)
      .text(run.text, 0, 0, { baseline: "alphabetic", lineBreak: false });
    document.restore();
  }
  drawPath(document, { outline: line.strokes, stroke: color, width: line.size * STROKE_PER_SIZE });
  document.restore();
}
