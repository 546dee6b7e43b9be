import { defineProducer } from "selgen";

/** Sends each batch to the service at TAGGER_URL. Other batches go on while it waits. */
export const topTagger = defineProducer({
  per: "batch",
  inputs: { jetPt: "list", met: "number" },
  outputs: { score: "number" },

  createState: (): { scores: number[] } => ({ scores: [] }),

  async acquire({ columns: { jetPt, met } }, state): Promise<void> {
    const url = process.env.TAGGER_URL;
    if (!url) throw new Error("set TAGGER_URL to the address of the service");
    const body = JSON.stringify({ jetPt: [...jetPt.values], offsets: [...jetPt.offsets], met: [...met] });
    const response = await fetch(url, { method: "POST", body, signal: AbortSignal.timeout(60_000) });
    if (!response.ok) throw new Error(`the service answered ${response.status}`);
    state.scores = (await response.json()) as number[];
  },

  produce: (_inputs, state) => ({ score: state.scores }),
});
