import type { Drawing, StepData } from "../html/page-data.js";

/** Unpacks the page's plots as they are asked for. */
export class Drawings {
  private readonly unpacked = new Map<number, Promise<Drawing[]>>();

  constructor(private readonly packs: readonly string[]) {}

  async of({ pack, index }: StepData): Promise<Drawing> {
    const drawings = this.unpacked.get(pack) ?? unpack(this.packs[pack]);
    this.unpacked.set(pack, drawings);
    return (await drawings)[index];
  }
}

async function unpack(pack: string): Promise<Drawing[]> {
  const bytes = Uint8Array.from(atob(pack), (letter) => letter.charCodeAt(0));
  const json = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).text();
  // JSON wrote each NaN as null.
  return JSON.parse(json, (_, value) => value ?? Number.NaN);
}
