/**
 * What a file's top level tells its importers. It comes from the syntax alone, so a cycle is no special case, and it is
 * plain data with no place in it, so it stays the same under most edits.
 */
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type * as Ast from "../syntax/ast.ts";
import { forEachDefinition, type Known, UNKNOWN } from "./known.ts";
import { libraryName } from "./library.ts";
import { lastExpression } from "./tests.ts";

/** A value, a type with its count of parameters, or both. Under these there may be others that the file imported. */
export interface Entry {
  readonly value?: Known;
  readonly typeArity?: number | null;
  readonly imported?: { readonly specifier: string; readonly name: string };
  /** The specifier of the module that the value is the whole of. */
  readonly whole?: string;
}

export interface Outline {
  /** The specifiers of the Nuloop modules that it imports. */
  readonly requests: readonly string[];
  readonly exports: ReadonlyMap<string, Entry>;
  /** All its names. Only a message needs them. */
  readonly defined: readonly string[];
  /** With any, its exports are not fully known. */
  readonly syntaxErrors: readonly Diagnostic[];
}

/** The meaning of a name whose error is reported elsewhere. It suits any use. */
export const ANYTHING = { value: UNKNOWN, typeArity: null } as const;

/** `all <= *`. A lone `*` is the name of a file's own multiplication. */
export function isWholeModule({ target, origin }: Ast.Renaming): boolean {
  return origin.text === "*" && target !== origin;
}

export function outlineOf({ source, steps }: Ast.Module, syntaxErrors: readonly Diagnostic[]): Outline {
  const requests = new Set<string>();
  const defined = new Map<string, Entry>();
  const exports = new Map<string, Entry>();
  const add = (name: string, more: Entry): void => void defined.set(name, { ...defined.get(name), ...more });
  const addType = (step: Ast.ModuleStep): void => {
    if (step.kind === "type") add(step.name.text, { typeArity: step.parameters.length });
  };

  // A type can be exported before its definition.
  steps.toReversed().forEach(addType);
  for (const step of steps) {
    addType(step);
    if (step.kind === "import" && step.from === "file") {
      requests.add(step.specifier);
      for (const item of step.items) {
        const imported = { specifier: step.specifier, name: item.origin.text };
        if (isWholeModule(item)) add(item.target.text, { value: UNKNOWN, whole: step.specifier });
        else add(item.target.text, { value: undefined, whole: undefined, imported });
      }
    } else if (step.kind === "export") {
      for (const { target, origin } of step.items) {
        const entry = defined.get(origin.text) ?? (/^[A-Z]/.test(origin.text) ? ANYTHING : { value: UNKNOWN });
        exports.set(target.text, { ...exports.get(target.text), ...entry });
      }
    } else {
      forEachDefinition(step, (name, value) => add(name.text, { value, whole: undefined }));
    }
  }
  if (lastExpression(steps)) exports.set("default", { value: UNKNOWN });
  // A program cannot be told to export more from the library.
  const names = libraryName(source.filename) ? [] : [...defined.keys()];
  return { requests: [...requests], exports, defined: names, syntaxErrors };
}
