import { renderAsync } from "@resvg/resvg-js";
import type { Scene } from "../draw/scene.js";
import { fontFile } from "./fonts.js";

const PIXELS_PER_UNIT = 1.5;
/** Anything beyond Latin, Greek, Cyrillic, punctuation, arrows and mathematical signs. */
const FOREIGN_TO_ARIMO = /[^ -\u052f\u1e00-\u22ff]/;

export async function toPng(scene: Scene, svg: string): Promise<Buffer> {
  const runs = scene.shapes.flatMap((shape) => (shape.kind === "text" ? shape.line.runs : []));
  const font = {
    fontFiles: [...new Set(runs.map(fontFile))],
    loadSystemFonts: runs.some(({ text }) => FOREIGN_TO_ARIMO.test(text)),
    defaultFontFamily: "Arimo",
  };
  const image = await renderAsync(svg, { font, fitTo: { mode: "zoom", value: PIXELS_PER_UNIT }, logLevel: "off" });
  return image.asPng();
}
