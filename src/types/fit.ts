/** Holds a type against the one that is wanted, and learns the wanted one's parameters as it goes. */
import { fieldName } from "../resolve/core.ts";
import type { Checker, Need, Site } from "./checker.ts";
import { type Bindings, erase, itemOf, join, parametersIn, substitute } from "./combine.ts";
import { misspellingIn } from "./field-names.ts";
import { checkAnswer } from "./lost-values.ts";
import { ANY, Kind, membersOf, NEVER, type Signature, type Suspicion, TEXT, type Type } from "./type.ts";

/** The innermost parts that differ. */
export interface Mismatch {
  readonly given: Type;
  readonly wanted: Type;
  /** The way there, as in "its field `x`". */
  readonly path: readonly string[];
  readonly missing?: string;
  readonly isPartial?: boolean;
  readonly suspicion?: Suspicion;
  /** A function has this many parameters, and will be given fewer arguments. */
  readonly takes?: number;
}

export interface Fitting {
  readonly checker: Checker;
  readonly site: Site;
  readonly need: Need;
  /** `null` where type parameters stand for any type, and so only fit themselves. */
  readonly bindings: Bindings | null;
}

export function fit(given: Type, wanted: Type, fitting: Fitting): Mismatch | null {
  const { bindings } = fitting;
  const learns = bindings !== null && wanted.isGeneric;
  if (wanted.kind === "any" || wanted.kind === "never" || (given.hash === wanted.hash && !learns)) return null;
  if (learns && wanted.kind === "parameter") {
    bindings.set(wanted.name, join(bindings.get(wanted.name) ?? NEVER, given));
    return null;
  }
  if (given.kind === "any" || given.kind === "never") {
    if (learns) for (const name of parametersIn(wanted)) bindings.set(name, join(bindings.get(name) ?? NEVER, given));
    return null;
  }
  if (given.kind === "union") {
    const all = given.members.map((member) => fit(member, wanted, fitting));
    const wrong = all.filter((mismatch) => mismatch !== null);
    if (wrong.length === all.length) return wrong.find(isInner) ?? { given, wanted, path: [] };
    const odd = given.isPromised
      ? wrong[0]
      : wrong.find((mismatch) => mismatch.suspicion ?? (isOtherParameter(mismatch) || isMisspelt(mismatch, fitting)));
    return odd ? { ...odd, isPartial: true } : null;
  }
  const mismatch = wanted.kind === "union" ? fitSome(given, wanted, fitting) : fitMember(given, wanted, fitting);
  const { suspicion } = given;
  return mismatch && suspicion && suspicion.meant & wanted.mask && mismatch.path.length === 0
    ? { ...mismatch, suspicion }
    : mismatch;
}

/** No test can tell two type parameters apart, so if one may be here at all, it can come this far. */
function isOtherParameter({ given, wanted }: Mismatch): boolean {
  return given.kind === "parameter" && wanted.kind === "parameter";
}

function isMisspelt({ given, missing }: Mismatch, { checker }: Fitting): boolean {
  return missing !== undefined && misspellingIn(given, missing, checker.mentions) !== null;
}

function isInner({ path, missing }: Mismatch): boolean {
  return path.length > 0 || missing !== undefined;
}

function fitSome(given: Type, wanted: Type, fitting: Fitting): Mismatch | null {
  const members = membersOf(wanted);
  let nearest: Mismatch | undefined;
  for (const member of members) {
    if (member.kind === "parameter") continue;
    const mismatch = fit(given, member, fitting);
    if (!mismatch) return null;
    if (isInner(mismatch)) nearest ??= mismatch;
  }
  if (members.some((member) => member.kind === "parameter" && !fit(given, member, fitting))) return null;
  return nearest ?? { given, wanted, path: [] };
}

function fitMember(given: Type, wanted: Type, fitting: Fitting): Mismatch | null {
  const inside = (step: string, part: Type, goal: Type): Mismatch | null => {
    const mismatch = fit(part, goal, fitting);
    return mismatch && { ...mismatch, path: [step, ...mismatch.path] };
  };
  const each = (
    parts: readonly Type[],
    goal: (index: number) => Type,
    step: (index: number) => string,
  ): Mismatch | null => {
    let first: Mismatch | null = null;
    for (let index = 0; index < parts.length; index++) {
      const mismatch = fit(parts[index]!, goal(index), fitting);
      if (mismatch) first ??= { ...mismatch, path: [step(index), ...mismatch.path] };
    }
    return first;
  };
  const nth = (index: number): string => `item ${index + 1}`;

  switch (wanted.kind) {
    case "scalar":
      if (given.mask === wanted.mask) return null;
      break;
    case "list":
      if (given.kind === "list") return inside("an item", given.item, wanted.item);
      if (given.kind !== "tuple") break;
      return given.members.length === 0 ? fit(NEVER, wanted, fitting) : each(given.members, () => wanted.item, nth);
    case "tuple":
      if (given.kind === "list")
        return each(
          wanted.members.map(() => itemOf(given)),
          (index) => wanted.members[index]!,
          nth,
        );
      if (given.kind !== "tuple" || given.members.length !== wanted.members.length) break;
      return each(given.members, (index) => wanted.members[index]!, nth);
    case "promise":
      if (given.kind === "promise") return inside("its value", given.value, wanted.value);
      break;
    case "record":
      if (given.kind !== "record") {
        if (hasFields(given, [...wanted.fields.keys()])) return fit(ANY, wanted, fitting);
        break;
      }
      for (const [key, field] of wanted.fields) {
        const isOpen = fitting.checker.changes.isAssigned(key);
        const found = isOpen ? ANY : (given.fields.get(key) ?? (given.others === "any" ? ANY : undefined));
        // A field that is not there reads as `null`.
        if (!found && !(field.mask & Kind.null)) return { given, wanted, path: [], missing: key };
        const mismatch = found && inside(`the field \`${key}\``, found, field);
        if (mismatch) return mismatch;
      }
      return null;
    case "data":
      if (given.kind === "data" && given.family === wanted.family) {
        const { parameters, symbol } = wanted.family.definition;
        return each(
          given.args,
          (index) => wanted.args[index]!,
          (index) => `the \`${parameters[index]}\` of \`${symbol.name}\``,
        );
      }
      if (mayHaveTags(given, wanted.family.tags)) return fit(ANY, wanted, fitting);
      break;
    case "signature":
      if (given.mask === Kind.function) return fitFunction(given, wanted, fitting);
      break;
  }
  return { given, wanted, path: [] };
}

function hasFields(type: Type, keys: readonly string[]): boolean {
  if (type.kind === "data") return keys.every((key) => isFieldOfData(type, key));
  return (type.mask === Kind.list || type.mask === TEXT.mask) && keys.every((key) => key === "length");
}

export function isFieldOfData(type: Type & { kind: "data" }, key: string): boolean {
  if (key === "$") return true;
  return (
    key.length <= 3 &&
    type.family.definition.variants.some(({ fields }) => fields.some((_, index) => fieldName(index) === key))
  );
}

/** A pattern tests the tag alone, so a value of another `TYPE` with the same constructors will do, and so will a record. */
function mayHaveTags(type: Type, tags: ReadonlySet<string>): boolean {
  if (type.kind === "record") return type.others === "any" || type.fields.has("$");
  return type.kind === "data" && (type.tags ?? [...type.family.tags]).every((tag) => tags.has(tag));
}

/** Calls the function with what it will be given. */
function fitFunction(given: Type, wanted: Signature, fitting: Fitting): Mismatch | null {
  const { checker, site, need, bindings } = fitting;
  const takes =
    given.kind === "closure" ? given.func.parameters.length : given.kind === "signature" ? given.parameters.length : 0;
  const isInPlace = site.args[0]?.kind === "lambda";
  // A function without a signature may well do without its last arguments.
  if (takes > wanted.parameters.length && !wanted.rest && (given.kind === "signature" || isInPlace))
    return { given, wanted, path: [], takes };
  if (wanted.rest) return null;
  if (bindings)
    for (const part of wanted.parameters)
      for (const name of parametersIn(part)) if (!bindings.has(name)) bindings.set(name, ANY);
  const args = bindings ? wanted.parameters.map((part) => substitute(part, bindings, ANY)) : wanted.parameters;
  const type = bindings ? erase(wanted.result) : wanted.result;
  const goal =
    isInPlace && type.kind !== "any" && type.mask !== Kind.null
      ? { run: null, outer: null, need: { type, by: need.by, role: "callback" as const } }
      : null;
  const span = site.args[0]?.span ?? site.span;
  const count = given.kind === "signature" && !given.rest ? takes : args.length;
  const before = checker.faults.length;
  const result = checker.apply(
    given,
    args.slice(0, count),
    { scope: site.scope, span, args: [], isOnly: isInPlace },
    goal,
  );
  if (bindings && (wanted.result.kind === "any" || wanted.result.mask === Kind.boolean) && !goal)
    checkAnswer(checker, result, need.by, { scope: site.scope, span });
  const mismatch = fit(result, wanted.result, { ...fitting, site: { ...site, args: [] } });
  // What is done with the result of a function that is promised to give nothing is no one's concern.
  if (!mismatch || goal || checker.faults.length > before || wanted.result.mask === Kind.null) return null;
  return { ...mismatch, path: ["its result", ...mismatch.path] };
}
