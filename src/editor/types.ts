/** The checker's answers about each analysis. They are worked out at the first question, and go when it does. */
import type { Analysis } from "../analyse.ts";
import type { Definition } from "../resolve/name-index.ts";
import { Types } from "../types/queries.ts";
import { textOf } from "./project.ts";

const makeTypes = (analysis: Analysis): Types => new Types(analysis);

export function typesOf(analysis: Analysis): Types {
  return analysis.derived(makeTypes);
}

/** A signature is shown as its author wrote it. */
export function typeOfDefinition(analysis: Analysis, { variable }: Definition): string | null {
  if (!variable) return null;
  const written = analysis.signatures.written.get(variable);
  return written ? textOf(analysis, written.span) : typesOf(analysis).ofVariable(variable);
}
