import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const sharedFolder = fileURLToPath(new URL("../../../shared", import.meta.url));

/** Guard tests on the public files with `describe.skipIf(!hasShared)`. */
export const hasShared = existsSync(join(sharedFolder, "data"));

if (!hasShared && process.env.CI) throw new Error(`CI needs the public test files in ${sharedFolder}`);

export const sharedPath = (...parts: string[]) => join(sharedFolder, ...parts);
export const eventFile = (name: string) => sharedPath("data", "events", name);
