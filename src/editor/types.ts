/** The checker's answers about each analysis. They are worked out at the first question, and go when it does. */
import type { Analysis } from "../analyse.ts";
import type { Definition } from "../name-index.ts";
import { Types } from "../types/queries.ts";
import { groupsAround, headOf, readForms } from "./brackets.ts";
import { textOf } from "./project.ts";

const makeTypes = (analysis: Analysis): Types => new Types(analysis);

export function typesOf(analysis: Analysis): Types {
  return analysis.derived(makeTypes);
}

/** A signature is shown as its author wrote it, with the `Promise` that an `ASYNC` function's may leave out. */
export function typeOfDefinition(analysis: Analysis, { variable, kind, span }: Definition): string | null {
  if (!variable) return null;
  const written = analysis.signatures.written.get(variable);
  if (!written) return typesOf(analysis).ofVariable(variable);
  const text = textOf(analysis, written.span);
  const isAsync = kind === "function" && headOf(groupsAround(analysis, span.start + 1)[1]) === "ASYNC";
  const [form] = isAsync && written.type.kind === "function" ? readForms(text) : [];
  const result = form?.kind === "(" ? form.items.at(-1) : undefined;
  if (!result || (result.kind === "(" && headOf(result) === "Promise")) return text;
  const { start, end } = result.span;
  return `${text.slice(0, start)}(Promise ${text.slice(start, end)})${text.slice(end)}`;
}
