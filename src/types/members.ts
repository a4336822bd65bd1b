/** Fields and methods. Those of text, lists, numbers and promises are JavaScript's own, and known by name. */
import type { Span } from "../diagnostics/source.ts";
import { didYouMean, type Problem } from "../diagnostics/problem.ts";
import * as problems from "../diagnostics/type-problems.ts";
import type * as Core from "../resolve/core.ts";
import { prelude } from "../resolve/prelude.ts";
import { Suggester } from "../resolve/suggest.ts";
import { changingMethods } from "./changes.ts";
import type { Checker, Fault, Scope, Site } from "./checker.ts";
import { awaited, itemOf, join, joinAll, relax } from "./combine.ts";
import { escape, reopen } from "./escapes.ts";
import { isFieldOfData } from "./fit.ts";
import { isPlural, isSlipOf, misspellingIn, SHORTEST_SLIP, similarField } from "./field-names.ts";
import { blameAbsence } from "./needs.ts";
import { printType } from "./print.ts";
import { applySignature } from "./signed-calls.ts";
import * as T from "./type.ts";
import { ANY, Kind, membersOf, NEVER, type Type } from "./type.ts";
import { readSignature } from "./written.ts";

const table = (rows: Record<string, string>): ReadonlyMap<string, string> =>
  new Map(
    Object.entries(rows).flatMap(([names, type]) => names.split(" ").map((name): [string, string] => [name, type])),
  );

/** Any argument may be left out, and more may follow. Those of a list take the list first, and `a` is its item. */
// prettier-ignore
const methods: ReadonlyMap<number, ReadonlyMap<string, string>> = new Map([
  [Kind.text, table({
    "charAt repeat": "Number Text", "slice substring substr": "Number Number Text", "padStart padEnd": "Number Any Text",
    "charCodeAt codePointAt": "Number Number", "indexOf lastIndexOf": "(OR Text Number) Number Number", "search localeCompare": "Number",
    "includes startsWith endsWith": "(OR Text Number) Number Boolean", isWellFormed: "Boolean", split: "(List Text)",
    "toUpperCase toLowerCase toLocaleUpperCase toLocaleLowerCase trim trimStart trimEnd trimLeft trimRight normalize": "Text",
    "concat replace replaceAll toString toWellFormed valueOf": "Text", "at match matchAll": "Any",
  })],
  [Kind.number, table({ "toFixed toPrecision toExponential toString": "Number Text", toLocaleString: "Text", valueOf: "Number" })],
  [Kind.bigint, table({ "toString toLocaleString": "Text", valueOf: "BigInt" })],
  [Kind.boolean, table({ toString: "Text", valueOf: "Boolean" })],
  [Kind.list, table({
    map: "(-> a Number Any b) (List b)", flatMap: "(-> a Number Any Any) (List Any)", filter: "(-> a Number Any Any) (List a)",
    "some every": "(-> a Number Any Any) Boolean", "findIndex findLastIndex": "(-> a Number Any Any) Number",
    "find findLast": "(-> a Number Any Any) a", forEach: "(-> a Number Any Any) Null", "sort toSorted": "(-> a a Any) (List a)",
    slice: "Number Number (List a)", "reverse toReversed": "(List a)", at: "Number a", "pop shift": "a", includes: "Boolean",
    "indexOf lastIndexOf push unshift": "Number", "join toString toLocaleString": "Text", with: "Number a (List a)",
    "concat flat fill splice toSpliced copyWithin": "(List Any)", "reduce reduceRight entries keys values": "Any",
  })],
  [Kind.promise, table({ then: "(-> a b) (Promise b)", "catch finally": "(Promise Any)" })],
]);

const METHOD_NAMES = new Set([...methods.values()].flatMap((rows) => [...rows.keys()]));
const OF_EVERY_OBJECT = new Set(
  "constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf __proto__".split(" "),
);
/** These give `undefined` where they find nothing. */
const MAY_MISS = new Set("at find findLast pop shift codePointAt".split(" "));

/** The names that can follow a dot, with their types. */
export function membersOfType(type: Type): Map<string, Type> {
  const found = new Map<string, Type>();
  for (const member of membersOf(type)) {
    if (member.kind === "record")
      for (const [key, field] of member.fields) found.set(key, join(found.get(key) ?? NEVER, field));
    if (member.mask === Kind.list || member.mask === Kind.text) found.set("length", T.INTEGER);
    for (const [name, text] of methods.get(member.mask) ?? []) found.set(name, readSignature(`(-> ${text})`, { name }));
  }
  return found;
}

/** The kinds of value that may have a member of this name. */
function kindsWith(name: string): number {
  if (name === "length") return Kind.record | Kind.list | Kind.text;
  if (OF_EVERY_OBJECT.has(name)) return Kind.all;
  let mask: number = Kind.record;
  if (METHOD_NAMES.has(name)) for (const [kind, rows] of methods) if (rows.has(name)) mask |= kind;
  return mask;
}

function memberOf(checker: Checker, holder: Type, name: string): Type | null {
  if (holder.kind === "any") return holder;
  if (holder.mask === Kind.null) return null;
  if (checker.changes.isAssigned(name)) return ANY;
  if (holder.kind === "record") {
    const found = holder.fields.get(name);
    if (found || holder.others === "any") return found ?? ANY;
  }
  if (name === "length" && holder.mask & (Kind.list | Kind.text)) return T.INTEGER;
  // What a regular expression finds is a list with fields.
  if (holder.kind === "list" && holder.item.kind === "any" && ["index", "input", "groups", "indices"].includes(name))
    return ANY;
  if (holder.kind === "data" && isFieldOfData(holder, name)) return ANY;
  const isMember = methods.get(holder.mask)?.has(name) || OF_EVERY_OBJECT.has(name);
  return isMember || (holder.mask === Kind.function && name in Function.prototype) ? ANY : null;
}

export interface Read {
  readonly scope: Scope;
  /** The object and the name. */
  readonly span: Span;
  readonly object: Core.Expression;
  /** The names between the object and this one. */
  readonly before: readonly string[];
  /** Only whether it is there is asked, so it need not be. */
  readonly isTested: boolean;
  readonly isCalled: boolean;
}

export function readMember(checker: Checker, holder: Type, name: string, read: Read): Type {
  const { scope, span, before, isTested } = read;
  const object: Core.Expression =
    before.length === 0 ? read.object : { kind: "field", span, object: read.object, path: before };
  if (holder.kind === "never") return holder;
  if (object.kind === "reference") checker.use(object, { mask: kindsWith(name), field: name }, scope);
  if (holder.kind === "any" && checker.observer && !read.isCalled)
    checker.suits(object, holder, T.record(new Map([[name, ANY]]), "promised"), scope);
  const slip = isTested || scope.unit !== checker.main ? null : slipOf(checker, holder, name, read);
  if (slip) {
    const word = (): Problem => problems.nameSlip(name, slip);
    checker.faults.push({
      unit: scope.unit,
      span,
      given: holder,
      place: undefined,
      field: { name, similar: slip },
      word,
    });
  }
  let found = NEVER;
  let lacking = NEVER;
  let isFound = false;
  for (const member of membersOf(holder)) {
    const type = memberOf(checker, member, name);
    if (member.suspicion && member.kind === "record" && member.fields.keys().next().value === name)
      checker.cleared.add(member.suspicion.span);
    if (!type) lacking = join(lacking, member);
    else [found, isFound] = [join(found, type), true];
  }
  const suspicion = isTested
    ? undefined
    : membersOf(lacking).find((member) => member.suspicion && member.suspicion.meant & kindsWith(name))?.suspicion;
  const misspelt = isFound && lacking.mask & Kind.record ? misspellingIn(lacking, name, checker.mentions) : null;
  const isPartial =
    isFound &&
    (suspicion !== undefined ||
      misspelt !== null ||
      (holder.kind === "union" && holder.isPromised && (lacking.mask & (isTested ? Kind.null : ~Kind.record)) !== 0));
  if (isFound && !isPartial) {
    if (holder.kind !== "any") checker.suits(object, holder, holder, scope, span);
    return lacking.mask & ~Kind.null ? join(found, T.NULL) : found;
  }
  if (blameAbsence(checker, holder)) return NEVER;

  const isRecord = misspelt !== null || (!isPartial && (holder.mask & Kind.record) !== 0);
  const similar = misspelt ?? (isRecord ? similarField(name, holder) : null);
  const fault: Fault = {
    unit: scope.unit,
    span,
    expression: object,
    given: holder,
    place: scope.unit.placeOf(object),
    isPartial,
    needs: `a value with \`${name}\``,
    field: isRecord ? { name, similar } : undefined,
    wanted: T.ANY_RECORD,
    suspicion,
    isMisspelt: !isRecord && new Suggester().similar(name, methods.get(holder.mask)?.keys() ?? []) !== null,
    word: () =>
      isRecord
        ? problems.fieldMissing(name, problems.itIs(printType(holder)), similar, true)
        : problems.memberMissing(printType(holder), name, isPartial, remedyFor(lacking, name, isPartial)),
  };
  const isOptional =
    isRecord &&
    !isPartial &&
    !suspicion &&
    !read.isCalled &&
    (!similar || (isTested && (isPlural(name, similar) || checker.mentions(name) !== 1)));
  if (isOptional || (isTested && !similar && holder.mask !== Kind.null && holder.kind !== "promise" && !isPartial)) {
    // A record that was promised these fields may have more.
    const mayHave = membersOf(holder).some(
      (member) => member.kind === "parameter" || (member.kind === "record" && member.others !== "none"),
    );
    return mayHave && isTested ? ANY : T.absent(fault, span.start);
  }
  checker.faults.push(fault);
  return found;
}

/** Of an open record, or of a value of unknown type: the known name that this one is a slip of the fingers from. */
function slipOf(checker: Checker, holder: Type, name: string, { isCalled }: Read): string | null {
  if (
    holder.kind === "record" &&
    holder.others === "any" &&
    !holder.fields.has(name) &&
    !checker.changes.isAssigned(name)
  )
    return [...holder.fields.keys()].find((key) => isSlipOf(name, key)) ?? null;
  if (holder === ANY && !isCalled && name.length >= SHORTEST_SLIP) {
    const { all, written } = checker.main.fieldNames;
    return all.get(name) === 1 && written.size < 500
      ? ([...written.keys()].find((key) => all.get(key)! > 1 && isSlipOf(name, key)) ?? null)
      : null;
  }
  if (holder.kind !== "any" || !isCalled || METHOD_NAMES.has(name)) return null;
  // An object of JavaScript's may have a method of any name, but hardly one that is this near to one of these.
  const known = [...METHOD_NAMES].find((each) => isSlipOf(name, each, 4));
  return known && !checker.main.fieldNames.written.has(name) ? known : null;
}

function remedyFor(holder: Type, name: string, isPartial: boolean): string | null {
  const { remedies } = problems;
  if (isPartial) return holder.mask === Kind.null ? remedies.testForNull : remedies.testFirst;
  if (holder.kind === "promise") return remedies.await;
  if (holder.kind === "parameter") return remedies.typeParameter(holder.name);
  if (holder.kind === "data")
    return remedies.unwrap(
      holder.tags?.[0] ?? holder.family.definition.variants.find(({ fields }) => fields.length > 0)?.tag ?? "name",
    );
  const similar = new Suggester().similar(name, membersOfType(holder).keys());
  if (similar) return didYouMean(similar);
  return prelude.has(name) ? remedies.notMethod(name) : null;
}

/** JavaScript's own functions leave their arguments alone, but for these. */
const CHANGING = /^(assign|defineProperty|defineProperties|setPrototypeOf|set|deleteProperty|apply|call|bind)$/;
/** Methods that JavaScript's collections share, and that neither change nor keep what they are given. */
const HARMLESS = /^(has|get|delete|includes|indexOf|test|concat|join)$/;

const globalResults = table({
  "String JSON.stringify String.fromCharCode String.fromCodePoint": "Text",
  "Number parseInt parseFloat Date.now": "Number",
});

function callGlobal(checker: Checker, path: readonly string[], args: readonly Type[], site: Site): Type {
  escape(checker, T.FOREIGN, args, site, !CHANGING.test(path.at(-1)!));
  // `JSON.stringify` can give `undefined`, and a type must not be too small.
  const result = path[0] === "Math" ? "Number" : globalResults.get(path.join("."));
  return result === "Number" ? T.NUMBER : result ? join(T.TEXT, path[0] === "JSON" ? T.NULL : NEVER) : T.FOREIGN;
}

/** `method` is what reading the name gave. */
export function callMethod(
  checker: Checker,
  holder: Type,
  method: Type,
  { object, name }: Core.MethodCall,
  args: readonly Type[],
  site: Site,
): Type {
  if (object.kind === "global") return callGlobal(checker, [name], args, site);
  if (object.kind === "field" && object.object.kind === "global")
    return callGlobal(checker, [...object.path, name], args, site);
  if (holder.kind === "never") return holder;
  const owners = membersOf(holder).filter((member) => methods.get(member.mask)?.has(name));
  if (changingMethods.has(name)) {
    checker.changes.open(holder, false);
    reopen(holder, 0, { ...site, args: [object] });
    for (const argument of args) checker.changes.open(argument, true);
  }
  if (holder.kind === "any") {
    checker.javaScriptCalls++;
    return escape(checker, holder, args, site, HARMLESS.test(name) || changingMethods.has(name));
  }
  if (owners.length === 0) return checker.apply(method, args, site);
  const first = checker.faults.length;
  const results = owners.map((owner) => callBuiltIn(checker, owner, name, args, site));
  if (owners.length > 1) checker.faults.length = first;
  return holder.mask & Kind.record ? ANY : joinAll(results);
}

function callBuiltIn(checker: Checker, owner: Type, name: string, args: readonly Type[], site: Site): Type {
  const key = `${owner.mask}.${name}`;
  if (!checker.builtIn.has(key))
    checker.builtIn.set(key, readSignature(`(-> ${methods.get(owner.mask)!.get(name)})`, { name }, false));
  const { parameters, result, owner: by } = checker.builtIn.get(key)!;
  const held = owner.kind === "promise" ? owner.value : name.startsWith("fi") ? relax(itemOf(owner)) : itemOf(owner);
  // A missing argument may be written as `null`. The item goes last, so that the others keep their numbers.
  const given = parameters.map((_, index) => (args[index] && args[index].mask !== Kind.null ? args[index] : ANY));
  const signature = T.signature([...parameters, T.parameter("a")], null, result, by);
  const type = applySignature(checker, signature, [...given, held], {
    ...site,
    args: site.args.slice(0, parameters.length),
  });
  escape(
    checker,
    T.FOREIGN,
    args.slice(parameters.length),
    { ...site, args: site.args.slice(parameters.length) },
    true,
  );
  checker.javaScriptCalls--;
  if (type.kind === "promise") return T.promise(args.length > 1 ? ANY : awaited(type.value));
  return MAY_MISS.has(name) ? (type.kind === "never" ? ANY : join(type, T.NULL)) : checker.changes.settle(type);
}
