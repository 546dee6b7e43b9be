// Starts the toy service, then runs the analysis against it: npx tsx examples/tagger/run.ts [DATA…]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { packageFile } from "../../src/io/package-files.js";
import { startService } from "./service.js";

const given = process.argv.slice(2);
if (given.length === 0) await import("../toy.js");

const service = await startService();
const command = [
  "run",
  packageFile("examples", "tagger", "tagger.sel"),
  ...(given.length > 0 ? given : [packageFile("toy", "topPair.root")]),
];
const env = { ...process.env, TAGGER_URL: service.url };
const [status] = await once(
  spawn(process.execPath, [packageFile("dist", "selgen.js"), ...command], { env, stdio: "inherit" }),
  "close",
);
service.stop();
process.exitCode = status ?? 1;
