/** Tries a signature on a function that has none. */
import type { Analysis } from "../analysis.ts";
import type * as Core from "../resolve/core.ts";
import type { Checker } from "./checker.ts";
import { checkTypes } from "./index.ts";
import { ANY, ANY_LIST, type Closure, NUMBER, record, TEXT, type Type } from "./type.ts";

const SAMPLES = [NUMBER, TEXT, ANY_LIST, record(new Map(), "none")];

/** Whether an argument that is not of the needed kind, or has no fields, is a fault even without a signature. */
export function refusesOthers(checker: Checker, closure: Closure, index: number, need: Type): boolean {
  return SAMPLES.every((sample) => {
    if (sample.mask & need.mask && sample.kind !== "record") return true;
    const args = closure.func.parameters.map((_, at) => (at === index ? sample : ANY));
    return checker.faultsOf(closure, args).length > 0;
  });
}

/** Whether the signature can stand after the function's name, and brings no problem that the module has not now. */
export function isQuietWith(analysis: Analysis, variable: Core.Variable, signature: string): boolean {
  const definition = analysis.names.definitions.find((each) => each.variable === variable);
  if (definition?.kind !== "function") return false;
  const { text, filename } = analysis.source;
  const at = definition.span.end;
  const added = ` :: ${signature}`;
  const placesOf = (source: string, shift: number): string[] =>
    checked(analysis, source).diagnostics.map(
      ({ file, start, code }) => `${code} ${file === filename && start >= at ? start - shift : start} ${file}`,
    );
  const after = placesOf(text.slice(0, at) + added + text.slice(at), added.length);
  const before = new Set(after.length > 0 ? placesOf(text, 0) : []);
  return after.every((place) => before.has(place));
}

/** Another text for the module, with the same imports. */
function checked(original: Analysis, text: string): Analysis {
  const analysis = original.program.withText(text);
  checkTypes(analysis);
  return analysis;
}
