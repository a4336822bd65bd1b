/** The checker's answers about each analysis. They are worked out at the first question, and go when it does. */
import type { Analysis } from "../analyse.ts";
import type { Definition } from "../resolve/name-index.ts";
import { Types } from "../types/queries.ts";
import { textOf } from "./project.ts";

const known = new WeakMap<Analysis, Types>();

export function typesOf(analysis: Analysis): Types {
  if (!known.has(analysis)) known.set(analysis, new Types(analysis));
  return known.get(analysis)!;
}

/** A signature is shown as its author wrote it. */
export function typeOfDefinition(analysis: Analysis, { variable }: Definition): string | null {
  if (!variable) return null;
  const written = analysis.signatures.written.get(variable);
  return written ? textOf(analysis, written.span) : typesOf(analysis).ofVariable(variable);
}
