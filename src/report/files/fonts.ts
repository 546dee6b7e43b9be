import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Run } from "../draw/scene.js";

export type Face = Pick<Run, "bold" | "italic">;

const FOLDER = dirname(createRequire(import.meta.url).resolve("@expo-google-fonts/arimo/package.json"));

export function fontFile({ bold, italic }: Face): string {
  const style = `${bold ? "700Bold" : "400Regular"}${italic ? "_Italic" : ""}`;
  return join(FOLDER, style, `Arimo_${style}.ttf`);
}
