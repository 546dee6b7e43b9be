import { OutputFile } from "../../writing/output-file.js";
import { histogramLayouts } from "./class-layouts.js";
import { loadCompressor } from "./compress.js";
import { histogramClass, type StoredHistogram, writeHistogram } from "./histogram-record.js";
import { RootOutput } from "./root-output.js";

export type { StoredAxis, StoredHistogram } from "./histogram-record.js";

/**
 * Writes `TH1D`, `TH2D` and `TProfile` objects in nested directories. Where a histogram and a directory share a name,
 * the name leads to the directory and `name;1` to the histogram.
 */
export async function writeHistogramFile(path: string, histograms: Iterable<StoredHistogram>): Promise<void> {
  const compressor = await loadCompressor("zlib");
  const file = new OutputFile(path);
  try {
    const output = new RootOutput(file, compressor);
    // Shallow ones first, so that a directory gets the later cycle of a shared name.
    for (const histogram of [...histograms].sort((a, b) => a.path.length - b.path.length)) {
      const segments = histogram.path.map(keyName);
      const name = segments[segments.length - 1];
      const names = { className: histogramClass(histogram), name, title: histogram.title };
      await output.addObject(output.directory(segments.slice(0, -1)), names, (out) =>
        writeHistogram(out, name, histogram),
      );
    }
    await output.finish(histogramLayouts);
    file.commit();
  } finally {
    file.discard();
  }
}

/** In a ROOT path `/` ends a directory, `;` starts a cycle and `:` ends a file name. */
function keyName(name: string): string {
  return name.replace(/[/;:]/g, encodeURIComponent);
}
