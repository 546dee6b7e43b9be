import { run } from "selgen";
import { analysis } from "./generated/trial/index.js";

const results = await run(analysis, { files: ["toy.root"], threads: 2 });
const { cutflows } = results.datasets.input.variations.nominal;

// @ts-expect-error A misspelt region must not type-check.
cutflows.dimoun;

console.log(JSON.stringify(cutflows));
