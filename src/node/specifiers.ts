/** Paths as the relative URLs that imports and source maps hold. */
import { dirname, isAbsolute, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** The way from one file to another. Only what a URL would misread is escaped, since some tools take it as a path. */
export function relativeUrl(from: string, to: string): string {
  const path = relative(dirname(from), to);
  // On Windows, nothing relative leads to another drive.
  if (isAbsolute(path)) return pathToFileURL(to).href;
  const url = path
    .split(sep)
    .join("/")
    .replace(/[%#?\\\p{Cc}]/gu, encodeURIComponent);
  return isRelative(url) ? url : `./${url}`;
}
