/** Tries a pattern on a type: binds its names, and splits the type into what may match and what may not. */
import type * as Core from "../resolve/core.ts";
import { subpatterns } from "../resolve/walk.ts";
import { type Checker, type Place, type Scope, within } from "./checker.ts";
import { fieldsOf, join, joinAll, mapMembers, parametersIn, withoutTag, withTags } from "./combine.ts";
import { equality } from "./equality.ts";
import * as T from "./type.ts";
import { ANY, Kind, NEVER, type Type } from "./type.ts";
import { useOf } from "./uses.ts";

export interface Trial {
  readonly checker: Checker;
  readonly scope: Scope;
  /** Where the items of a subject that is written as a list come from. */
  readonly places?: readonly (Place | undefined)[];
  /** Takes the innermost pattern that is for another type of value altogether. */
  stranger?: {
    readonly pattern: Core.Pattern;
    readonly given: Type;
    readonly place: Place | undefined;
    readonly isPromised: boolean;
  };
}

/** Stands for the place of a subject whose items have `places` of their own. */
export const COLUMNS: Place = { root: { id: -1, name: "" }, path: "" };

/** The part of the type that may match, or `null` if none can. `never` matches all, since it may yet grow. */
export function take(
  pattern: Core.Pattern,
  type: Type,
  place: Place | undefined,
  trial: Trial,
  isPromised = false,
): Type | null {
  switch (pattern.kind) {
    case "any":
      return type;
    case "name":
      return bind(pattern.variable, type, place, trial);
    case "as": {
      const taken = take(pattern.pattern, type, place, trial, isPromised);
      return taken && bind(pattern.variable, taken, place, trial);
    }
    case "or":
      return takeAlternatives(pattern, type, place, trial);
  }
  const { uses, observer } = trial.checker;
  if (pattern.kind === "record") observer?.pattern(pattern, type, trial.scope);
  const isUse = place?.path === "" && place !== COLUMNS && (pattern.kind !== "literal" || pattern.value !== null);
  if (isUse && uses.isNew(place.root, pattern.span.start))
    uses.note(place.root, pattern.span.start, useOf(shapeOf(pattern, trial)));
  if (!T.isKnown(type)) {
    if (type.kind === "any" && place) trial.checker.observer?.need(place, shapeOf(pattern, trial));
    if (pattern.kind === "constructor") return takeConstructor(pattern, type, trial);
    if (pattern.kind === "list") return (takeList(pattern, T.list(type), place, trial), type);
    if (pattern.kind === "record")
      for (const { key, pattern: part } of pattern.fields) take(part, type, within(place, key), trial);
    return type;
  }
  if (type.kind !== "union") {
    const taken = takeMember(pattern, type, place, trial);
    if (!taken && !trial.stranger && isStranger(pattern, type))
      trial.stranger = { pattern, given: type, place, isPromised };
    if (taken && place && type.kind !== "parameter") trial.checker.suited.push(place);
    if (taken) trial.checker.clear(type, Kind.all);
    return taken;
  }
  const { stranger } = trial;
  const taken = joinTrials(type.members, pattern, trial, (member) => {
    const part = takeMember(pattern, member, place, trial);
    if (part) trial.checker.clear(member, Kind.all);
    return part;
  });
  if (taken) trial.stranger = stranger;
  else if (!trial.stranger && type.members.every((member) => isStranger(pattern, member)))
    trial.stranger = { pattern, given: type, place, isPromised };
  return taken;
}

function bind(variable: Core.Variable, type: Type, place: Place | undefined, { checker, scope }: Trial): Type {
  checker.define(variable, type, scope);
  if (place && place.root !== COLUMNS.root) scope.unit.sources[variable.id] = place;
  return type;
}

function variablesOf(pattern: Core.Pattern): Core.Variable[] {
  const inner = (pattern.kind === "or" ? [pattern.alternatives[0]!] : subpatterns(pattern)).flatMap(variablesOf);
  return pattern.kind === "name" || pattern.kind === "as" ? [pattern.variable, ...inner] : inner;
}

/** Tries several ways to bind the same names, and gives each name the join of its types. */
function joinTrials<Way>(
  ways: readonly Way[],
  pattern: Core.Pattern,
  trial: Trial,
  attempt: (way: Way) => Type | null,
): Type | null {
  const variables = variablesOf(pattern);
  let types = variables.map(() => NEVER);
  let taken: Type | null = null;
  for (const way of ways) {
    const part = attempt(way);
    if (!part) continue;
    taken = join(taken ?? NEVER, part);
    types = types.map((type, index) => join(type, trial.scope.types.get(variables[index]!) ?? ANY));
  }
  if (taken) variables.forEach((variable, index) => trial.checker.define(variable, types[index]!, trial.scope));
  return taken;
}

function takeAlternatives(pattern: Core.OrPattern, type: Type, place: Place | undefined, trial: Trial): Type | null {
  return joinTrials(pattern.alternatives, pattern, trial, (alternative) => take(alternative, type, place, trial));
}

/** Gives every name of a pattern the type `Any`. */
export function bindUnknown(pattern: Core.Pattern, { checker, scope }: Trial): void {
  for (const variable of variablesOf(pattern)) checker.define(variable, ANY, scope);
}

/** The type of all that the pattern's outermost form is for. */
export function shapeOf(pattern: Core.Pattern, { checker, scope }: Trial): Type {
  switch (pattern.kind) {
    case "literal":
      return T.typeOfConstant(pattern.value);
    case "list":
      return pattern.rest || pattern.before.length < 2 ? T.ANY_LIST : T.tuple(pattern.before.map(() => ANY));
    case "record":
      return T.record(new Map(pattern.fields.map(({ key }) => [key, ANY])), "promised");
    case "constructor": {
      const variable = scope.unit.analysis.signatures.constructors.get(pattern);
      const made = variable ? checker.steps.lookUp(checker, variable, scope) : ANY;
      const type = made.kind === "signature" ? made.result : made;
      return type.kind === "data"
        ? T.data(
            type.family,
            type.args.map(() => ANY),
            null,
          )
        : ANY;
    }
    case "as":
      return shapeOf(pattern.pattern, { checker, scope });
    case "or":
      return joinAll(pattern.alternatives.map((each) => shapeOf(each, { checker, scope })));
    default:
      return ANY;
  }
}

function takeConstructor(pattern: Core.ConstructorPattern, type: Type, trial: Trial): Type | null {
  const own = type.kind === "data" ? type : shapeOf(pattern, trial);
  const fields = own.kind === "data" ? fieldsOf(own, pattern.tag) : [];
  const isGeneric = own.kind === "data" && own.args.length > 0;
  for (let index = 0; index < pattern.fields.length; index++) {
    const field = fields[index] ?? ANY;
    const isPromised = !isGeneric || !own.family.fieldsOf(pattern.tag)[index]?.isGeneric;
    if (
      !take(pattern.fields[index]!, type.kind === "never" && !isPromised ? NEVER : field, undefined, trial, isPromised)
    )
      return null;
  }
  return type.kind === "never" || own.kind !== "data" ? type : withTags(own, [pattern.tag]);
}

function takeMember(pattern: Core.Pattern, type: Type, place: Place | undefined, trial: Trial): Type | null {
  if (type.kind === "parameter") return take(pattern, ANY, undefined, trial) && type;
  switch (pattern.kind) {
    case "literal": {
      const constant = T.typeOfConstant(pattern.value);
      return equality(constant, type) === false ? null : constant;
    }
    case "constructor":
      if (type.kind === "record" && (type.others === "any" || type.fields.has("$")))
        return takeConstructor(pattern, ANY, trial) && type;
      if (type.kind !== "data" || !(type.tags ? type.tags.includes(pattern.tag) : type.family.tags.has(pattern.tag)))
        return null;
      return takeConstructor(pattern, type, trial);
    case "list":
      return type.kind === "list" || type.kind === "tuple" ? takeList(pattern, type, place, trial) : null;
    case "record": {
      if (type.kind === "scalar") return null;
      if (type.kind !== "record")
        return pattern.fields.every(({ key }) => mayHave(type, key))
          ? take(pattern, ANY, undefined, trial) && type
          : null;
      let fields: Map<string, Type> | undefined;
      for (const { key, pattern: part } of pattern.fields) {
        const field = trial.checker.changes.isAssigned(key)
          ? ANY
          : (type.fields.get(key) ?? (type.others === "none" ? null : ANY));
        const taken = field && take(part, field, within(place, key), trial);
        if (!taken) return null;
        if (taken.hash !== type.fields.get(key)?.hash) (fields ??= new Map(type.fields)).set(key, taken);
      }
      return fields ? T.record(fields, type.others) : type;
    }
    default:
      return type;
  }
}

function mayHave(type: Type, key: string): boolean {
  return type.kind === "data"
    ? key.length <= 2
    : type.mask === Kind.list
      ? key in [] || /^\d+$/.test(key)
      : type.mask === Kind.function || key === "then";
}

function takeList(
  { before, rest, after }: Core.ListPattern,
  type: T.List | T.Tuple,
  place: Place | undefined,
  trial: Trial,
): Type | null {
  if (rest?.kind === "name") trial.scope.unit.rests.add(rest.variable);
  if (type.kind === "list") {
    // What is taken apart as a tuple has items of several types by design.
    if (!rest && before.length > 1) trial.checker.clear(type.item, Kind.all);
    const parts = [...before, ...after].map((part, index) => take(part, type.item, within(place, index), trial));
    if (parts.includes(null) || (rest && !take(rest, type, place, trial))) return null;
    return rest || before.length > T.LONGEST_TUPLE ? type : T.tuple(parts as Type[]);
  }
  const members = [...type.members];
  // After a tag, the other items are of several types by design.
  if (place !== COLUMNS && before[0]?.kind === "literal")
    for (const member of members) trial.checker.clear(member, Kind.all);
  const spare = members.length - before.length - after.length;
  if (rest ? spare < 0 : spare !== 0) return null;
  const places = place === COLUMNS ? trial.places : undefined;
  for (let index = 0; index < before.length + after.length; index++) {
    const at = index < before.length ? index : index + spare;
    const taken = take(
      before[index] ?? after[index - before.length]!,
      members[at]!,
      places ? places[at] : within(place, at),
      trial,
    );
    if (!taken) return null;
    members[at] = taken;
  }
  if (rest && !take(rest, T.tuple(members.slice(before.length, before.length + spare)), place, trial)) return null;
  return members.every((member, index) => member === type.members[index]) ? type : T.tuple(members);
}

/** Whether the pattern is for another type of value, and not only for another value of this type. */
function isStranger(pattern: Core.Pattern, type: Type): boolean {
  switch (pattern.kind) {
    case "literal":
      return pattern.value !== null && !(T.typeOfConstant(pattern.value).mask & type.mask);
    case "constructor":
      return type.kind !== "data" || !type.family.tags.has(pattern.tag);
    case "list":
      return type.mask !== Kind.list;
    default:
      return type.kind !== "record";
  }
}

/** The part of the type that the pattern may fail on. */
export function leave(pattern: Core.Pattern, type: Type): Type {
  if (pattern.kind === "any" || pattern.kind === "name") return NEVER;
  if (pattern.kind === "as") return leave(pattern.pattern, type);
  if (pattern.kind === "or") return pattern.alternatives.reduce((left, alternative) => leave(alternative, left), type);
  return mapMembers(type, (member) => leaveMember(pattern, member));
}

/** If all parts but one are sure to match, that one is what fails. Gives the parts that are left, or `null` for none. */
function leaveParts(patterns: readonly Core.Pattern[], parts: readonly Type[]): readonly Type[] | null {
  let failing = -1;
  let left = NEVER;
  for (let index = 0; index < patterns.length; index++) {
    const pattern = patterns[index]!;
    const part = parts[index] ?? ANY;
    const over = leave(pattern, part);
    if (over.kind === "never" && (part.kind !== "never" || pattern.kind === "any" || pattern.kind === "name")) continue;
    if (failing >= 0) return parts;
    [failing, left] = [index, over];
  }
  return failing < 0 ? null : left === parts[failing] ? parts : parts.with(failing, left);
}

function leaveMember(pattern: Core.Pattern, type: Type): Type {
  if (pattern.kind === "literal") {
    const { value } = pattern;
    if (type.kind !== "scalar") return type;
    if (type.mask === Kind.boolean && type.value === undefined && typeof value === "boolean")
      return T.typeOfConstant(!value);
    return equality(T.typeOfConstant(value), type) ? NEVER : type;
  }
  if (pattern.kind === "constructor" && type.kind === "data" && type.family.tags.has(pattern.tag)) {
    const fields = pattern.fields.length > 0 ? fieldsOf(type, pattern.tag) : [];
    const left = leaveParts(pattern.fields, fields);
    if (!left) return withoutTag(type, pattern.tag);
    // After `(*ok null)`, what an `*ok` holds is no `null`.
    const at = left.findIndex((field, index) => field !== fields[index]);
    const written = type.family.fieldsOf(pattern.tag)[at];
    if (written?.kind !== "parameter") return type;
    const isShared = [...type.family.tags].some((tag) =>
      type.family.fieldsOf(tag).some((field) => field !== written && parametersIn(field).has(written.name)),
    );
    return isShared
      ? type
      : T.data(
          type.family,
          type.args.with(type.family.definition.parameters.indexOf(written.name), left[at]!),
          type.tags,
        );
  }
  if (pattern.kind === "record" && type.kind === "record" && pattern.fields.every(({ key }) => type.fields.has(key))) {
    const keys = pattern.fields.map(({ key }) => key);
    const left = leaveParts(
      pattern.fields.map((field) => field.pattern),
      keys.map((key) => type.fields.get(key)!),
    );
    return left
      ? T.record(new Map([...type.fields, ...keys.map((key, index) => [key, left[index]!] as const)]), type.others)
      : NEVER;
  }
  if (pattern.kind !== "list" || type.kind !== "tuple" || pattern.after.length > 0) return type;
  const { before, rest } = pattern;
  if (
    rest
      ? type.members.length < before.length || leave(rest, T.ANY_LIST).kind !== "never"
      : type.members.length !== before.length
  )
    return type;
  const left = leaveParts(before, type.members);
  return left === type.members ? type : left ? T.tuple(left) : NEVER;
}
