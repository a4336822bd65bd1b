/** What a name means, followed through imports to where it is written. */
import type { Analysis } from "../analyse.ts";
import type { Span } from "../diagnostics/source.ts";
import type { Definition, Export, Reference } from "../name-index.ts";
import type { Origin } from "../resolve/signatures.ts";

export type Meaning =
  | { readonly kind: "definition"; readonly analysis: Analysis; readonly definition: Definition }
  /** An export that no definition stands behind: a module's last expression, or a name of the prelude. */
  | { readonly kind: "export"; readonly analysis: Analysis; readonly export: Export }
  | { readonly kind: "prelude" | "builtin-type"; readonly name: string };

export function meaningOf(analysis: Analysis, definition: Definition): Meaning {
  const { origin, kind } = definition;
  const followed = origin && meaningOfImport(analysis, origin, kind === "type" ? "type" : "value");
  return followed ?? { kind: "definition", analysis, definition };
}

function meaningOfImport(importer: Analysis, origin: Origin, space: "value" | "type"): Meaning | null {
  const followed = importer.follow(origin, space);
  if (!followed) return null;
  const definition = followed.export[space];
  return definition ? { kind: "definition", analysis: followed.analysis, definition } : { kind: "export", ...followed };
}

export function meaningOfExport(analysis: Analysis, exported: Export): Meaning {
  const definition = exported.value ?? exported.type;
  return definition ? meaningOf(analysis, definition) : { kind: "export", analysis, export: exported };
}

/** The export that an item of an `IMPORT`, or a field of a whole module, names. */
export function exportNamed(
  importer: Analysis,
  { name, origin }: Reference & { kind: "import" },
): { analysis: Analysis; export: Export } | null {
  const analysis = origin.file.from === "file" && origin.name !== "*" ? importer.imported(origin.file.path) : null;
  // `*tree` and `Tree` have one spelling, so the name as it is written comes first.
  const found = analysis?.exports.find((each) => each.name === name) ?? analysis?.names.exported(origin.name, "value");
  return analysis && found ? { analysis, export: found } : null;
}

function meaningOfReference(analysis: Analysis, reference: Reference): Meaning | null {
  switch (reference.kind) {
    case "value":
    case "type":
      return meaningOf(analysis, reference.definition);
    case "import": {
      const found = exportNamed(analysis, reference);
      return found && meaningOfExport(found.analysis, found.export);
    }
    case "export": {
      const found = analysis.exports.find(({ span }) => span.start === reference.span.start);
      return found && (found.value ?? found.type) ? meaningOfExport(analysis, found) : null;
    }
    case "prelude":
    case "builtin-type":
      return { kind: reference.kind, name: reference.name };
    case "field":
    case "type-variable":
    case "unknown":
      return null;
  }
}

export function meaningAt(analysis: Analysis, offset: number): { name: string; span: Span; meaning: Meaning } | null {
  const { definitions, references } = analysis.names.at(offset);
  const [definition] = definitions;
  if (definition) return { name: definition.name, span: definition.span, meaning: meaningOf(analysis, definition) };
  for (const reference of references) {
    const meaning = meaningOfReference(analysis, reference);
    if (meaning) return { name: reference.name, span: reference.span, meaning };
  }
  return null;
}

/** The module that `name <= *` stands for. */
export function moduleOf(meaning: Meaning): Analysis | null {
  const origin = meaning.kind === "definition" ? meaning.definition.origin : null;
  if (meaning.kind !== "definition" || origin?.name !== "*" || origin.file.from !== "file") return null;
  return meaning.analysis.imported(origin.file.path);
}
