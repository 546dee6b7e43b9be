// Packs the extension: `npx tsx editor/vscode/pack.ts [FILE.vsix]`.
// A .vsix is a zip with two manifests. Microsoft's packer is not used, since it installs native code.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { zipSync } from "fflate";
import { writeFileAside } from "../../src/io/write-aside.js";
import manifest from "./package.json" with { type: "json" };

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const CONTENT_TYPES = `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".cjs" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
`;

const VSIX_MANIFEST = `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${manifest.version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${manifest.displayName}</DisplayName>
    <Description xml:space="preserve">${manifest.description}</Description>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="${manifest.engines.vscode}"/>
      <Property Id="Microsoft.VisualStudio.Code.ExtensionKind" Value="${manifest.extensionKind}"/>
    </Properties>
  </Metadata>
  <Installation>
    <InstallationTarget Id="Microsoft.VisualStudio.Code"/>
  </Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
  </Assets>
</PackageManifest>
`;

const { outputFiles } = await build({
  entryPoints: [here("extension.ts")],
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  external: ["vscode"],
  write: false,
});

const output = process.argv[2] ?? `${manifest.name}-${manifest.version}.vsix`;
const archive = zipSync({
  "extension.vsixmanifest": Buffer.from(VSIX_MANIFEST),
  "[Content_Types].xml": Buffer.from(CONTENT_TYPES),
  "extension/package.json": readFileSync(here("package.json")),
  "extension/extension.cjs": outputFiles[0].contents,
  "extension/language-configuration.json": readFileSync(here("language-configuration.json")),
  "extension/selgen.tmLanguage.json": readFileSync(here("../../grammar/selgen.tmLanguage.json")),
});
await writeFileAside(output, archive);
console.log(`wrote ${output}`);
