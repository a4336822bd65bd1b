/** Where a new package can install this Nuloop from. A bare version would ask the registry for whatever has the name. */
import { existsSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { realPath } from "../../node/disk.ts";
import { foldersFrom, type Manifest, manifestIn } from "../../node/packages.ts";

export function requestedNuloop({ dependencies, devDependencies }: Manifest): string | undefined {
  const { nuloop } = { ...(dependencies as object), ...(devDependencies as object) } as { nuloop?: unknown };
  return typeof nuloop === "string" ? nuloop : undefined;
}

/** It is what the project that installed it asked for, as `npx` does too, or else the clone. A global one leaves no record. */
export function ownOrigin(target: string): string | undefined {
  const own = realPath(dirname(dirname(import.meta.filename)));
  const pathTo = (path: string): string => `file:${relative(realPath(target), path).replaceAll(sep, "/")}`;
  if (existsSync(join(own, "scripts/build.js"))) return pathTo(own);
  for (const folder of foldersFrom(own).slice(1)) {
    const request = requestedNuloop(manifestIn(folder));
    if (request) return /^file:(?!\/\/|~)/.test(request) ? pathTo(resolve(folder, request.slice(5))) : request;
  }
  return undefined;
}
