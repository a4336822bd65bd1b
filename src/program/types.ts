/** The types of a module, as a part of its interface. */
import type { Analysis, ModuleTypes, Part } from "../analysis.ts";
import { checkTypes as checkAlone } from "../types/index.ts";

/** Stands in for the checker's own `checkGroup`, until that has no need of other modules' source. */
function checkGroup(group: readonly Analysis[], typesOf: (path: string) => ModuleTypes | null): ModuleTypes[] {
  return group.map(({ module, source }) => {
    const below = module.imports.map(({ from, path }) => (from === "file" ? String(typesOf(path)?.data) : ""));
    let data = 0;
    for (const character of source.text + below.join()) data = (Math.imul(data, 31) + character.charCodeAt(0)) | 0;
    return { modules: [], data };
  });
}

export const TYPES: Part<ModuleTypes> = {
  name: "types",
  make: (group) => checkGroup(group, (path) => group[0]!.typesOf(path)),
  encode: ({ modules, data }, rename) => JSON.stringify({ modules: modules.map(rename), data }),
  decode(text, rename) {
    const { modules, data } = JSON.parse(text) as ModuleTypes;
    return { modules: modules.map(rename), data };
  },
};

/** Adds the warnings to the analysis's diagnostics. It does nothing the second time. */
export function checkTypes(analysis: Analysis): void {
  analysis.program.run(TYPES);
  // Goes with the stand-in.
  checkAlone(analysis);
}
