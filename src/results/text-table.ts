export interface Column {
  readonly heading: string;
  readonly align: "left" | "right";
  readonly cells: readonly string[];
}

const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;
const DOUBLE_WIDTH =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;

/** The terminal cells that a text takes: two for East Asian wide characters and emoji, none for combining marks. */
export function displayWidth(text: string): number {
  let width = 0;
  for (const character of text) width += ZERO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1;
  return width;
}

/** Users' text on one line, without control characters that a terminal would obey. */
export function oneLine(text: string): string {
  return text.replace(/\s*[\p{Cc}\u2028\u2029][\s\p{Cc}]*/gu, " ").trim();
}

/** The headings, then each row, with every cell padded to its column's width. */
export function paddedRows(columns: readonly Column[]): string[][] {
  const padded = columns.map(({ heading, align, cells }) => {
    const texts = [heading, ...cells].map(oneLine);
    const width = texts.reduce((widest, text) => Math.max(widest, displayWidth(text)), 0);
    return texts.map((text) => {
      const padding = " ".repeat(width - displayWidth(text));
      return align === "left" ? text + padding : padding + text;
    });
  });
  return padded[0].map((_, row) => padded.map((cells) => cells[row]));
}

export function alignedLines(columns: readonly Column[]): string[] {
  return paddedRows(columns).map((cells) => cells.join("  ").trimEnd());
}
