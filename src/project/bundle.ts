import { isBuiltin } from "node:module";
import { dirname, extname, join, posix, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { BuildFailure, Loader, OnLoadResult, OnResolveArgs, OnResolveResult, PluginBuild } from "esbuild";
import { messageOf, UserError } from "../io/errors.js";
import { decodeText } from "../io/text.js";
import type { Analysis } from "../runtime/analysis.js";
import { OWN_ENTRIES } from "./own-entries.js";

interface BundleInput {
  /** By their names within `outputFolder`, where they are not written. */
  readonly modules: ReadonlyMap<string, string>;
  readonly outputFolder: string;
  readonly analysisFolder: string;
  /** Reads each of the user's files that goes into the bundle. */
  readonly read: (path: string) => Promise<Uint8Array>;
}

const GENERATED = "generated";
const LOADERS = new Map<string, Loader>([
  [".ts", "ts"],
  [".mts", "ts"],
  [".cts", "ts"],
  [".tsx", "tsx"],
  [".json", "json"],
]);

/**
 * One JavaScript module with the generated code and the user's imports. It names selgen and npm packages by their
 * full paths, so it works from any folder.
 */
export async function bundleModules(input: BundleInput): Promise<string> {
  const { build } = await import("esbuild");
  const folder = JSON.stringify(pathToFileURL(join(input.analysisFolder, "/")).href);
  const entry = `import { analysis as compiled } from "./index.js";
    export const analysis = { ...compiled, module: import.meta.url, folder: ${folder} };`;
  try {
    const { outputFiles } = await build({
      stdin: { contents: entry },
      absWorkingDir: input.analysisFolder,
      bundle: true,
      write: false,
      format: "esm",
      platform: "node",
      target: "node20",
      // Packages resolve as Node would have them, and no tsconfig.json nearby changes the cached code.
      conditions: [],
      tsconfigRaw: "{}",
      banner: {
        js: 'import { createRequire as $require } from "node:module"; const require = $require(import.meta.url);',
      },
      logLevel: "silent",
      plugins: [{ name: "selgen", setup: (plugin) => setUp(plugin, input) }],
    });
    return outputFiles[0].text;
  } catch (error) {
    const [first] = (error as Partial<BuildFailure>).errors ?? [];
    if (!first?.location || first.location.file.startsWith(`${GENERATED}:`)) throw error;
    const { file, line, column } = first.location;
    throw new UserError(`${resolve(input.analysisFolder, file)}:${line}:${column + 1}: ${first.text}`);
  }
}

function setUp(plugin: PluginBuild, input: BundleInput): void {
  plugin.onResolve({ filter: /^/ }, (request) => resolveImport(plugin, request, input));
  plugin.onLoad({ filter: /^/, namespace: GENERATED }, ({ path }) => ({
    contents: input.modules.get(path),
    loader: LOADERS.get(extname(path)),
  }));
  plugin.onLoad({ filter: /^/, namespace: "file" }, ({ path }) => loadUserFile(plugin, path, input));
}

async function resolveImport(
  plugin: PluginBuild,
  { path, importer, namespace, resolveDir, kind, pluginData }: OnResolveArgs,
  input: BundleInput,
): Promise<OnResolveResult | undefined> {
  if (pluginData === "resolving" || isBuiltin(path)) return undefined;
  const external = (file: string): OnResolveResult => ({
    path: kind === "require-call" ? file : pathToFileURL(file).href,
    external: true,
  });
  if (Object.hasOwn(OWN_ENTRIES, path)) return external(OWN_ENTRIES[path]);
  const lookUp = (target: string, from: string): ReturnType<PluginBuild["resolve"]> =>
    plugin.resolve(target, { resolveDir: from, kind, pluginData: "resolving" });
  const isGenerated = namespace === GENERATED || importer === "<stdin>";
  if (isGenerated && path.startsWith(".")) {
    const sibling = posix.join(posix.dirname(importer), path).replace(/\.js$/, ".ts");
    if (input.modules.has(sibling)) return { path: sibling, namespace: GENERATED };
    return lookUp(resolve(input.outputFolder, dirname(importer), path), input.analysisFolder);
  }
  const found = await lookUp(path, isGenerated ? input.analysisFolder : resolveDir);
  // Packages may be native, or look for files beside themselves.
  return /[\\/]node_modules[\\/]/.test(found.path) && !path.startsWith(".") ? external(found.path) : found;
}

/** In the user's code, `import.meta` still tells where that file lies. */
async function loadUserFile(plugin: PluginBuild, path: string, { read }: BundleInput): Promise<OnLoadResult> {
  const contents = decodeText(await read(path), path);
  const loader = LOADERS.get(extname(path)) ?? "js";
  if (loader === "json" || !contents.includes("import.meta")) return { contents, loader };
  const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
  const define = Object.fromEntries(
    Object.entries(meta).map(([key, text]) => [`import.meta.${key}`, JSON.stringify(text)]),
  );
  return {
    contents: (await plugin.esbuild.transform(contents, { loader, define, sourcefile: path })).code,
    loader: "js",
  };
}

export async function loadBundle(path: string): Promise<Analysis> {
  try {
    const { analysis }: { analysis: Analysis } = await import(pathToFileURL(path).href);
    return analysis;
  } catch (error) {
    // Generated code only declares things, so what fails here is the top level of a user's module.
    throw new UserError(`the code that the analysis imports failed while loading: ${messageOf(error)}`, {
      cause: error,
    });
  }
}
