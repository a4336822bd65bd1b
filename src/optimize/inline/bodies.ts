/**
 * The small functions of a module, as its interface has them for importers to inline.
 *
 * It is JSON that stays the same under edits elsewhere in the module: variables are numbered afresh, and the only places
 * are those that a `MatchError` shows. A function is kept as text, so that only those in use are ever parsed.
 */
import type { Span } from "../../diagnostics/source.ts";
import { copyTree } from "../../resolve/copy.ts";
import type * as Core from "../../resolve/core.ts";
import { sizeOf, somePart } from "../tree/walk.ts";
import { libraryName } from "../../resolve/library.ts";
import { internals, prelude } from "../../resolve/prelude.ts";
import { LARGEST } from "./templates.ts";

export interface Bodies {
  /** The number of each export's variable. */
  readonly exports: Readonly<Record<string, number>>;
  /** By the number of a variable of the top level. */
  readonly definitions: readonly (Definition | null)[];
}

export type Definition =
  /** In the text, a variable of the top level has its number, and a local one is negative. A span counts in `places`. */
  | { readonly kind: "function"; readonly text: string; readonly places: readonly string[] }
  | { readonly kind: "constant"; readonly tag: string }
  | { readonly kind: "import"; readonly path: string; readonly name: string };

/** Gives `null` for a module whose code may not be copied. */
export type Dependencies = (path: string) => Bodies | null;

export const NO_BODIES: Bodies = { exports: {}, definitions: [] };

const NOWHERE: Span = { start: 0, end: 0 };

/** The library's functions bring their helpers along. A user's can only need what is exported. */
export function bodiesOf({ source, imports, steps, exports }: Core.Module): Bodies {
  const isOfLibrary = libraryName(source.filename) !== null;
  const numbers = new Map<Core.Variable, number>();
  const number = (variable: Core.Variable): number =>
    numbers.get(variable) ?? numbers.set(variable, numbers.size).get(variable)!;
  const exported = Object.fromEntries(exports.map(({ name, variable }) => [name, number(variable)]));

  const known = new Map<Core.Variable, Definition | Core.NamedFunc>();
  for (const { from, path, bindings } of isOfLibrary ? imports : []) {
    for (const { variable, name } of from === "file" ? bindings : [])
      known.set(variable, { kind: "import", path, name });
  }
  for (const step of steps) {
    if (step.kind === "functions" && step.funcs.length === 1) known.set(step.funcs[0]!.variable, step.funcs[0]!);
    if (step.kind === "define-constructor" && step.arity === 0)
      known.set(step.variable, { kind: "constant", tag: step.tag });
  }

  function encode(func: Core.NamedFunc): Definition | null {
    // A prelude function as a value has an identity in each module.
    const isUnfit = ({ kind }: Core.Expression): boolean =>
      kind === "primitive-value" || (kind === "embedded" && !isOfLibrary);
    if (sizeOf(func.body, LARGEST) > LARGEST || somePart(func.body, isUnfit)) return null;
    const matches = new Set<Span>();
    somePart(func.body, (part) => void (part.kind === "match" && matches.add(part.span)));
    const places = [""];
    const others = new Map<Core.Variable, number>();
    const copy = copyTree(func, {
      span: (span) => (matches.has(span) ? { start: places.push(source.place(span.start)) - 1, end: 0 } : NOWHERE),
      variable(variable) {
        const isShared = numbers.has(variable) || (isOfLibrary && known.has(variable));
        if (!isShared && !others.has(variable)) others.set(variable, -1 - others.size);
        return { id: isShared ? number(variable) : others.get(variable)!, name: variable.name };
      },
    });
    return { kind: "function", text: JSON.stringify(copy, flatten), places };
  }

  const definitions: (Definition | null)[] = [];
  // The loop also visits what is numbered on the way.
  for (const variable of numbers.keys()) {
    const found = known.get(variable);
    definitions.push(!found ? null : "kind" in found ? found : encode(found));
  }
  return { exports: exported, definitions };
}

function flatten(key: string, value: unknown): unknown {
  if (value === NOWHERE) return 0;
  if (key === "primitive") return (value as Core.PrimitiveCall["primitive"]).name;
  if (typeof value === "bigint") return { bigint: String(value) };
  if (typeof value !== "number" || (Number.isFinite(value) && !Object.is(value, -0))) return value;
  return { number: Object.is(value, -0) ? "-0" : String(value) };
}

const parsed = new WeakMap<object, Core.NamedFunc>();

/**
 * Its free variables are those whose number is not negative, and those that the module has not exported. All importers
 * get the same tree, and copy it.
 */
export function functionOf(definition: Extract<Definition, { kind: "function" }>): Core.NamedFunc {
  if (!parsed.has(definition)) parsed.set(definition, parse(definition.text));
  return parsed.get(definition)!;
}

function parse(text: string): Core.NamedFunc {
  const variables = new Map<number, Core.Variable>();
  return JSON.parse(text, (key, value: unknown) => {
    if (key === "span") return value || { ...NOWHERE };
    if (key === "primitive") return prelude.get(value as string) ?? internals.get(value as string);
    if (typeof value !== "object" || value === null || "type" in value) return value;
    if ("bigint" in value) return BigInt(value.bigint as string);
    if ("number" in value) return Number(value.number);
    if (!("id" in value)) return value;
    const variable = value as Core.Variable;
    return variables.get(variable.id) ?? variables.set(variable.id, variable).get(variable.id);
  }) as Core.NamedFunc;
}
