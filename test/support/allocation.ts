import { execFileSync } from "node:child_process";
import { buildSync } from "esbuild";

/**
 * The heap bytes that one call allocates, once V8 has optimised it. `code` is a module that defines `call(k)`, and
 * imports relative to `folder`. It runs bundled in a process of its own, as an analysis does.
 */
export function bytesPerCall(code: string, folder: string, calls: number) {
  const contents = `${code}
    const round = () => {
      gc();
      const before = process.memoryUsage().heapUsed;
      for (let k = 0; k < ${calls}; k++) call(k);
      return (process.memoryUsage().heapUsed - before) / ${calls};
    };
    console.log(Array.from({ length: 5 }, round).at(-1));`;
  const stdin = { contents, resolveDir: folder };
  const [bundle] = buildSync({ stdin, bundle: true, format: "esm", platform: "node", write: false }).outputFiles;
  // A young generation this large is not collected within a round.
  const flags = ["--expose-gc", "--min-semi-space-size=128", "--no-concurrent-recompilation", "--input-type=module"];
  return Number(execFileSync(process.execPath, flags, { input: bundle.text, encoding: "utf8" }));
}
