// What `npm start` does: writes the toy samples if they are absent, then runs
//   selgen run examples/start/start.sel
// Further arguments are passed on: npm start -- --watch
import { spawnSync } from "node:child_process";
import { relative } from "node:path";
import { packageFile } from "../src/io/package-files.js";
import "./toy.js";

const analysis = relative(".", packageFile("examples", "start", "start.sel"));
const command = [packageFile("dist", "selgen.js"), "run", analysis, ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, command, { stdio: "inherit" }).status ?? 1;
