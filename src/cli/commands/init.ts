/** `nuloop init`. */
import { isBuiltin } from "node:module";
import { basename, dirname, join, relative, resolve } from "node:path";
import { type Manifest, manifestIn } from "../../node/packages.ts";
import { replaceFile, writeFiles } from "../../node/write.ts";
import { exists } from "../building/orphans.ts";
import { uninterrupted } from "../signals.ts";
import { ownOrigin, requestedNuloop } from "../starting/own-origin.ts";
import { filesFor, manifestFor } from "../starting/template.ts";
import { print } from "../terminal.ts";

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

export async function init(folder: string): Promise<void> {
  const old = manifestIn(folder);
  const name = typeof old.name === "string" ? old.name : nameFor(resolve(folder));
  const isInstalled = requestedNuloop(old) !== undefined;
  const origin = isInstalled ? undefined : ownOrigin(folder);
  const manifest = manifestFor(name, origin);
  const manifestPath = join(folder, "package.json");
  const files = Object.entries({ "package.json": json(manifest), ...filesFor(name) }).map(([file, text]) => {
    const path = join(folder, file);
    return { path, text, isKept: exists(path) };
  });
  // That is all that `npm install` leaves in an empty folder.
  const isBare = isInstalled && Object.keys(old).every((key) => key === "dependencies" || key === "devDependencies");
  await uninterrupted(() => {
    writeFiles(files.filter(({ isKept }) => !isKept));
    if (isBare) replaceFile(manifestPath, Buffer.from(json({ ...manifest, ...old })));
  });

  for (const { path, isKept } of files)
    print(`${!isKept ? "Wrote" : isBare && path === manifestPath ? "Added to" : "Kept"} ${path}\n`);
  const lacking = files[0]!.isKept && !isBare ? lackedBy(old, manifest) : {};
  if (Object.keys(lacking).length > 0)
    print(`\nTo build and publish, merge this into ${manifestPath}:\n${json(lacking)}`);
  const steps = [
    ...(relative(".", folder) === ""
      ? []
      : [`cd ${/^[\w@./][\w@./-]*$/.test(folder) ? folder : `"${resolve(folder)}"`}`]),
    ...(isInstalled ? [] : [origin ? "npm install" : "npm install --save-dev <Nuloop's git URL or tarball>"]),
    "scripts" in lacking ? "npx nuloop test" : "npm test",
  ];
  print(`\nNext:\n${steps.map((step) => `  ${step}\n`).join("")}`);
}

/** The folder's name, as far as npm takes it. */
function nameFor(folder: string): string {
  const tidy = (text: string): string =>
    text
      .normalize("NFKD")
      .toLowerCase()
      .replace(/\p{M}/gu, "")
      .replace(/[^a-z0-9._]+/g, "-")
      .slice(0, 100)
      .replace(/^[._-]+|-$/g, "");
  const name = tidy(basename(folder));
  const scope = basename(dirname(folder)).startsWith("@") ? tidy(basename(dirname(folder))) : "";
  if (name && scope) return `@${scope}/${name}`;
  const isTaken = isBuiltin(name) || name === "nuloop" || name === "node_modules";
  return name === "" || isTaken ? `my-${name || "package"}` : name;
}

/** The fields, scripts and dependencies that it does not have. The test that `npm init` writes only fails. */
function lackedBy(old: Manifest, wanted: Record<string, unknown>): Record<string, unknown> {
  const lacking = Object.entries(wanted).flatMap(([key, value]): [string, unknown][] => {
    const had: unknown = Reflect.get(old, key);
    if (had === undefined) return [[key, value]];
    if (key !== "scripts" && key !== "devDependencies") return [];
    const has = (name: string): boolean =>
      !/^undefined$|no test specified/.test(String(Reflect.get(Object(had), name)));
    const parts = Object.entries(value as object).filter(([name]) => !has(name));
    return parts.length > 0 ? [[key, Object.fromEntries(parts)]] : [];
  });
  return Object.fromEntries(lacking);
}
