// Packs grammar/ into a .vsix, which is a zip with two manifests. It carries a nuloop, for projects that have none.
import { readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { zipSync } from "fflate";

const inProject = (path) => join(import.meta.dirname, "..", path);
const manifest = JSON.parse(readFileSync(inProject("grammar/package.json"), "utf8"));
const { version } = JSON.parse(readFileSync(inProject("package.json"), "utf8"));
const output = resolve(process.argv[2] ?? `nuloop-${version}.vsix`);

const files = {};
const add = (name, content) => (files[name] = Buffer.from(content));
const copy = (from, to) => add(`extension/${to}`, readFileSync(from));

add("extension/package.json", JSON.stringify({ ...manifest, version }, null, 2));
copy(inProject("LICENSE"), "LICENSE.txt");
const built = readdirSync(inProject("grammar/dist")).map((name) => `dist/${name}`);
for (const path of ["language-configuration.json", "nuloop.tmLanguage.json", ...built])
  copy(inProject(`grammar/${path}`), path);
const bundles = readdirSync(inProject("dist")).filter((name) => /^(command|server)\b.*\.(cjs|txt)$/.test(name));
for (const path of ["bin/nuloop.js", "bin/package.json", ...bundles.map((name) => `dist/${name}`)])
  copy(inProject(path), `nuloop/${path}`);
// The bundles load acorn only when they meet a (JS "…").
const acorn = dirname(fileURLToPath(import.meta.resolve("acorn/package.json")));
for (const path of ["package.json", "LICENSE", "dist/acorn.js"])
  copy(join(acorn, path), `nuloop/node_modules/acorn/${path}`);

const XML = '<?xml version="1.0" encoding="utf-8"?>';
const escaped = (text) => text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
add(
  "extension.vsixmanifest",
  `${XML}
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${escaped(manifest.displayName)}</DisplayName>
    <Description xml:space="preserve">${escaped(manifest.description)}</Description>
    <Categories>${escaped(manifest.categories.join(","))}</Categories>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="${escaped(manifest.engines.vscode)}"/>
      <Property Id="Microsoft.VisualStudio.Code.ExtensionKind" Value="workspace"/>
    </Properties>
    <License>extension/LICENSE.txt</License>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
  </Assets>
</PackageManifest>
`,
);
const TYPES = {
  json: "application/json",
  js: "text/javascript",
  cjs: "text/javascript",
  txt: "text/plain",
  vsixmanifest: "text/xml",
};
const defaults = Object.entries(TYPES).map(
  ([ending, type]) => `<Default Extension=".${ending}" ContentType="${type}"/>`,
);
add(
  "[Content_Types].xml",
  `${XML}\n<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${defaults.join("")}</Types>\n`,
);

writeFileSync(`${output}.${process.pid}`, zipSync(files));
renameSync(`${output}.${process.pid}`, output);
console.log(`Wrote ${output}.`);
