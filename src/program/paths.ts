/** Where an imported file is, by text alone, so that it works in a browser and for either kind of slash. */

export function resolveRelative(specifier: string, importer: string): string {
  const file = withExtension(specifier);
  const separator = /^(?:[A-Za-z]:|\\)\\/.test(importer) ? "\\" : "/";
  const partsOf = (path: string): string[] => path.split(separator === "/" ? "/" : /[/\\]/);
  const isAbsolute = /^(?:[A-Za-z]:)?[/\\]/.test(file);
  const parts = isAbsolute ? [] : partsOf(importer).slice(0, -1);
  if (parts[0] === ".") parts.shift();
  for (const part of partsOf(file)) {
    const last = parts.at(-1);
    if (part === "." || (part === "" && last !== undefined)) continue;
    if (part !== ".." || last === undefined || last === "..") parts.push(part);
    else if (last !== "" && !last.endsWith(":")) parts.pop();
  }
  return parts.join(separator);
}

export function withExtension(specifier: string): string {
  return specifier.endsWith(".nul") ? specifier : `${specifier}.nul`;
}

/** What `(package "…")` says, or `null` for any other import. */
export function requestedPackage(specifier: string): string | null {
  return specifier.startsWith("package:") ? specifier.slice("package:".length) : null;
}
