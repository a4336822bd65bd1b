/** A module's `TYPE`s, as a part of its interface. The checker reads it, and so does the writer of declarations. */
import type { Part } from "../../analysis.ts";
import { entriesOf, type StatedTypes, writtenIn } from "./written.ts";

/** No text can hold this, since JSON escapes its quotes. */
const PATH = /"(?:module|importer)":"(?:[^"\\]|\\.)+"/g;

/** A replacer or a reviver would take several times as long. */
function renamed(json: string, rename: (path: string) => string): string {
  const known = new Map<string, string>();
  return json.replace(PATH, (entry) => {
    const start = entry.indexOf(":") + 1;
    if (!known.has(entry))
      known.set(entry, entry.slice(0, start) + JSON.stringify(rename(JSON.parse(entry.slice(start)) as string)));
    return known.get(entry)!;
  });
}

/** A part that is JSON, with each path under `module` or `importer`. */
export const jsonPart = <Value>(name: string, make: Part<Value>["make"]): Part<Value> => ({
  name,
  make,
  encode: (value, rename) => renamed(JSON.stringify(value), rename),
  decode: (text, rename) => JSON.parse(renamed(text, rename)) as Value,
});

/** An importer relies only on the types that it meets, so an edit of any other leaves it alone. `=` is all the exported names. */
export const DEFINITIONS: Part<StatedTypes> = {
  ...jsonPart<StatedTypes>("definitions", (group) =>
    group.map(({ signatures, reporter }) => {
      const { types, exportedTypes } = reporter.withinStack(() => writtenIn(signatures));
      return { types, exportedTypes };
    }),
  ),
  encodeEntry: (stated, key, rename) =>
    renamed(JSON.stringify(key === "=" ? stated.exportedTypes : (entriesOf(stated).get(key) ?? null)), rename),
};
