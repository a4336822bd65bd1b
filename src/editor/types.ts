/** What the checker knows, in source syntax. */
import type { Analysis } from "../analyse.ts";
import type { Definition } from "../resolve/name-index.ts";
import { textOf } from "./project.ts";

export function typeOfDefinition(analysis: Analysis, { variable }: Definition): string | null {
  const written = variable && analysis.signatures.written.get(variable);
  return written ? textOf(analysis, written.span) : null;
}
