/** Calls of the prelude. Most follow the signature in their description, and the rest have a rule here. */
import type { Problem } from "../diagnostics/problem.ts";
import * as problems from "../diagnostics/type-problems.ts";
import { describePrelude } from "../resolve/descriptions.ts";
import { hasRest, type Primitive } from "../resolve/prelude.ts";
import type { Checker, Site } from "./checker.ts";
import { itemOf, join, mapMembers, only, relax } from "./combine.ts";
import { equals } from "./equality.ts";
import { escape, reopen } from "./escapes.ts";
import { noteCall } from "./exchanges.ts";
import { blameAbsence, demandKinds } from "./needs.ts";
import { demandFlat } from "./nesting.ts";
import { printType } from "./print.ts";
import { applySignature } from "./signed-calls.ts";
import { suspectMapping, suspicionOf } from "./suspects.ts";
import * as T from "./type.ts";
import { ANY, isKnown, Kind, NEVER, type Type } from "./type.ts";
import { ANY_USE } from "./uses.ts";
import { readSignature } from "./written.ts";

const { remedies } = problems;
const NUMERIC = { mask: Kind.number | Kind.bigint, what: "a number", typical: T.NUMBER };
const ADDABLE = { ...NUMERIC, mask: NUMERIC.mask | Kind.text };
const ORDERED = { mask: ADDABLE.mask | Kind.boolean | Kind.variable, what: "a number or a text", typical: T.NUMBER };
const SIZED = { mask: Kind.list | Kind.text, what: "a list or a text", typical: T.ANY_LIST };
const ITERABLE = { ...SIZED, what: "a list" };
const PRINTABLE = { mask: ORDERED.mask | Kind.null, what: "a text or a number", typical: ANY };
const INDEXED = {
  mask: SIZED.mask | Kind.record | Kind.data | Kind.function | Kind.variable,
  what: "a list, a text or a record",
  typical: T.ANY_LIST,
};
const CLASS = { mask: Kind.function | Kind.variable, what: "a class", typical: ANY };
const KEY = { ...PRINTABLE, what: "an index or a name" };

const GET = T.signature(
  [T.union([T.ANY_LIST, T.TEXT, T.ANY_RECORD], false), T.union([T.NUMBER, T.TEXT], false)],
  null,
  ANY,
  null,
);

type Rule = (checker: Checker, args: readonly Type[], site: Site, primitive: Primitive) => Type;

export function signatureOf(checker: Checker, primitive: Primitive): T.Signature {
  const { name, parameters } = primitive;
  let found = checker.builtIn.get(name);
  if (!found) {
    checker.descriptions ??= describePrelude();
    found = readSignature(
      checker.descriptions.get(name)?.signature ?? "(-> Any)",
      { name, parameters },
      hasRest(primitive),
    );
    checker.builtIn.set(name, found);
  }
  return found;
}

export function applyPrimitive(checker: Checker, primitive: Primitive, args: readonly Type[], site: Site): Type {
  if (args.length < primitive.parameters.length - Number(hasRest(primitive)) && !primitive.folds) return ANY;
  return (rules.get(primitive.name) ?? described)(checker, args, site, primitive);
}

const described: Rule = (checker, args, site, primitive) =>
  applySignature(checker, signatureOf(checker, primitive), args, site);

/** A record whose fields are not all known may be any object of JavaScript's. */
function isOpen(type: Type): boolean {
  return T.membersOf(type).some(
    (member) => member.kind === "record" && (member.others === "any" || member.fields.has("length")),
  );
}

/** What `FOR` and `@` take from a value. */
export function demandItems(
  checker: Checker,
  given: Type,
  user: string,
  site: Pick<Site, "scope" | "span">,
  expression: Site["args"][number],
): Type {
  demandFlat(checker, given, site);
  return isOpen(given) ? ANY : demandKinds(checker, given, ITERABLE, user, site, expression) ? itemOf(given) : NEVER;
}

/** Checks that the operands have the kinds, and that all have one. Gives the kinds that they share, or 0. */
function operands(
  checker: Checker,
  args: readonly Type[],
  site: Site,
  name: string,
  kinds: typeof NUMERIC,
  groups: (mask: number) => number,
): number {
  let shared = kinds.mask;
  let witness = 0;
  // Beside a number, an operand is used as a number.
  if (kinds !== NUMERIC && args.some(({ mask }) => mask === Kind.number))
    for (const operand of site.args) checker.use(operand, NUMERIC, site.scope);
  for (let index = 0; index < args.length; index++) {
    const given = args[index]!;
    const isWhole = given.mask & (Kind.list | Kind.record | Kind.data) && !(given.mask & kinds.mask);
    const remedy = !isWhole
      ? undefined
      : kinds === ORDERED && given.kind !== "data"
        ? remedies.compare
        : name === "+" && args.every(({ mask }) => mask & Kind.list)
          ? remedies.joinLists
          : undefined;
    if (!demandKinds(checker, given, kinds, `\`${name}\``, site, site.args[index], remedy)) return 0;
    if (!isKnown(given)) continue;
    const mask = groups(given.mask) & kinds.mask;
    if (mask & shared) {
      if ((shared & mask) !== shared) witness = index;
      shared &= mask;
      continue;
    }
    // Of a number and a text, the text is the stranger.
    const [odd, other] =
      given.mask & Kind.number && !(args[witness]!.mask & Kind.bigint) ? [witness, index] : [index, witness];
    const remedyOfMix = !((mask | shared) & Kind.text)
      ? remedies.mixedNumbers
      : name === "+"
        ? remedies.joinText
        : remedies.parseNumber;
    checker.fault(site, site.args[odd], {
      given: args[odd]!,
      suspicion: suspicionOf(args[odd]!, args[other]!.mask),
      needs: `\`${printType(args[other]!)}\``,
      word: () => problems.mixedOperands(name, printType(args[odd]!), printType(args[other]!), remedyOfMix),
    });
    return 0;
  }
  return shared;
}

const arithmetic: Rule = (checker, args, site, { name }) => {
  const isSum =
    name === "+" &&
    !(
      args.some(({ mask }) => mask === Kind.number) &&
      args.some((type) => suspicionOf(type, Kind.number) && type.kind === "union")
    );
  const shared = operands(checker, args, site, name, isSum ? ADDABLE : NUMERIC, (mask) => mask);
  if (shared === Kind.number) return T.NUMBER;
  if (shared === Kind.bigint) return T.BIGINT;
  return shared === Kind.text ? T.TEXT : shared === NUMERIC.mask ? T.NUMERIC : shared === 0 ? NEVER : ANY;
};

const numeric: Rule = (checker, args, site, { name, form }) => {
  // A boolean as a bit is no slip.
  const kinds = name.startsWith("bit-") ? { ...NUMERIC, mask: NUMERIC.mask | Kind.boolean } : NUMERIC;
  args.forEach((given, index) => {
    // JavaScript's `Math` throws on a BigInt.
    const isRefused = given.mask === Kind.bigint && typeof form === "object" && "global" in form;
    const [taken, remedy] = isRefused ? [{ ...kinds, mask: Kind.number }, remedies.toNumber] : [kinds, undefined];
    demandKinds(checker, given, taken, `\`${name}\``, site, site.args[index], remedy);
  });
  return T.NUMBER;
};

const ordering: Rule = (checker, args, site, { name }) => {
  const groups = (mask: number): number =>
    mask & Kind.variable ? Kind.all : mask & (NUMERIC.mask | Kind.boolean) ? mask | NUMERIC.mask : mask;
  operands(checker, args, site, name, ORDERED, groups);
  return T.BOOLEAN;
};

const joinText: Rule = (checker, args, site) => {
  args.every((given, index) => {
    const remedy =
      given.mask === Kind.list ? remedies.joinLists : given.mask === Kind.record ? remedies.showValue : undefined;
    const hasText = T.membersOf(given).some(
      (member) => member.kind === "record" && (member.others === "any" || member.fields.has("toString")),
    );
    // A list that is written out among constants is there to be converted.
    const isMeant =
      site.args[index]?.kind === "list" &&
      site.args.every((other, at) => at === index || other?.kind === "literal") &&
      !(itemOf(given).mask & ~PRINTABLE.mask);
    return (
      hasText ||
      isMeant ||
      (!blameAbsence(checker, given) && demandKinds(checker, given, PRINTABLE, "`++`", site, site.args[index], remedy))
    );
  });
  return T.TEXT;
};

const shown: Rule = (checker, args, site, { name }) => {
  args.forEach((given, index) => {
    demandFlat(checker, given, site, true);
    if (given.kind === "promise" && site.args[index]?.kind === "call")
      checker.fault(site, site.args[index], { given, word: () => problems.promiseUsed(printType(given), "shown") });
  });
  return name === "log" ? T.NULL : T.TEXT;
};

/** These go over any iterable. */
const iterating: Rule = (checker, args, site, primitive) => {
  const at = primitive.parameters.indexOf("xs");
  const given = args[at]!;
  checker.use(site.args[at], ITERABLE, site.scope);
  const items = isOpen(given)
    ? ANY
    : mapMembers(given, (member) => (member.mask === Kind.text ? T.list(T.TEXT) : member));
  // Text in place of the list is far more often a slip, unless the start is no list either.
  const isSwapped =
    primitive.name === "fold" &&
    given.mask === Kind.text &&
    args[0]!.mask === Kind.list &&
    site.args[0]?.kind !== "list";
  return described(checker, isSwapped ? args : args.with(at, items), site, primitive);
};

/** These keep the items that pass a test. */
const sifting: Rule = (checker, args, site, primitive) => {
  const type = (primitive.name === "filter" ? iterating : described)(checker, args, site, primitive);
  return primitive.name === "find" ? mapMembers(type, relax) : relax(type);
};

const get: Rule = (checker, [holder, key], site) => {
  const [object, written] = site.args;
  noteCall(checker, GET, [holder!, key!], { ...site, callee: "get" });
  if (holder!.mask === Kind.number && key!.mask & SIZED.mask) {
    const swap = remedies.order("(get o key)");
    const word = (): Problem => problems.wrongKind(printType(holder!), "`get`", INDEXED.what, false, swap);
    checker.fault(site, object, {
      given: holder!,
      needs: INDEXED.what,
      wanted: T.ANY_LIST,
      call: site.span,
      swap,
      word,
    });
    return NEVER;
  }
  if (holder!.kind === "data" && holder!.family.library === "dict" && site.scope.unit.isOwn) {
    const kinds = { ...INDEXED, mask: INDEXED.mask & ~Kind.data };
    demandKinds(checker, holder!, kinds, "`get`", site, object, remedies.dictGet);
    return ANY;
  }
  if (
    !demandKinds(checker, holder!, INDEXED, "`get`", site, object) ||
    !demandKinds(checker, key!, KEY, "`get`", site, written)
  )
    return NEVER;
  const index = written?.kind === "literal" && typeof written.value === "number" ? written.value : null;
  const name = key!.kind === "scalar" && typeof key!.value === "string" ? key!.value : null;
  return mapMembers(only(holder!, INDEXED.mask), (member) => {
    if (member.kind === "record")
      return name !== null && !checker.changes.isAssigned(name) ? (member.fields.get(name) ?? ANY) : ANY;
    if (member.kind === "any" || !(member.mask & SIZED.mask) || key!.mask === Kind.text)
      return member.kind === "any" ? member : ANY;
    if (member.kind === "tuple" && index !== null) return member.members[index] ?? ANY;
    const item = itemOf(member);
    // A list that is empty so far may yet grow, and `Any` would hide what it grows to.
    return item.kind !== "never" ? join(item, T.NULL) : site.scope.isOneOfMany ? NEVER : ANY;
  });
};

const set: Rule = (checker, [holder, key, value], site) => {
  demandKinds(
    checker,
    holder!,
    { ...INDEXED, mask: INDEXED.mask & ~Kind.text, what: "a list or a record" },
    "`set!`",
    site,
    site.args[0],
  );
  demandKinds(checker, key!, KEY, "`set!`", site, site.args[1]);
  const keepsType = holder!.kind === "list" && value!.kind === "scalar" && holder!.item.hash === value!.mask;
  if (key!.kind === "scalar" && typeof key!.value === "string" && key!.value !== "length")
    checker.changes.assign(key!.value);
  else if (!keepsType) {
    checker.changes.open(holder!, false);
    reopen(holder!, 0, site);
  }
  // It can be reached and changed by way of its new holder.
  checker.changes.open(value!, true);
  return T.NULL;
};

const kindTest =
  (mask: number): Rule =>
  (checker, [given], site) => {
    checker.use(site.args[0], ANY_USE, site.scope);
    checker.clear(given!, Kind.all);
    if (checker.run) checker.run.testsKinds = true;
    if (!isKnown(given!) || given!.mask & Kind.variable) return T.BOOLEAN;
    return given!.mask === mask ? T.TRUE : given!.mask & mask ? T.BOOLEAN : T.FALSE;
  };

export const kindTests: ReadonlyMap<string, readonly [number, Type]> = new Map([
  ["number?", [Kind.number, T.NUMBER]],
  ["text?", [Kind.text, T.TEXT]],
  ["list?", [Kind.list, T.ANY_LIST]],
  ["function?", [Kind.function, T.ANY_FUNCTION]],
]);

const each = (names: string, rule: Rule): [string, Rule][] => names.split(" ").map((name) => [name, rule]);

const rules: ReadonlyMap<string, Rule> = new Map([
  ...each("+ - * / quotient remainder modulo power", arithmetic),
  ...each("min max abs floor add32 multiply32 bit-and bit-or bit-xor shift-left shift-right", numeric),
  ...each("< > <= >=", ordering),
  ...each("= not= same?", equals),
  ...each("log show", shown),
  ...each("fold reverse", iterating),
  ["map", (checker, args, site, primitive) => suspectMapping(iterating(checker, args, site, primitive), site)],
  ...each("filter find partition take-while drop-while", sifting),
  ...each("throw crash", () => NEVER),
  ...Array.from(kindTests, ([name, [mask]]): [string, Rule] => [name, kindTest(mask)]),
  ["++", joinText],
  ["get", get],
  ["set!", set],
  [
    "size",
    (checker, [given], site) => (
      isOpen(given!) || demandKinds(checker, given!, SIZED, "`size`", site, site.args[0]),
      T.INTEGER
    ),
  ],
  [
    "sum",
    (checker, args, site, primitive) => {
      const { mask } = itemOf(args[0]!);
      if (mask === Kind.bigint) return T.NUMERIC;
      const result = described(checker, args, site, primitive);
      return mask & Kind.bigint ? T.NUMERIC : result;
    },
  ],
  [
    "join",
    (checker, args, site, primitive) => {
      const result = described(checker, args, site, primitive);
      const item = itemOf(args[0]!);
      const given = args[0]!;
      if (given.mask === Kind.list && isKnown(item) && !(item.mask & (PRINTABLE.mask | Kind.list)))
        applySignature(checker, T.signature([T.list(T.TEXT)], null, ANY, primitive), [given], site);
      else if (item.kind === "union" && suspicionOf(item, Kind.text | Kind.number)?.given.mask === Kind.list)
        demandKinds(checker, item, PRINTABLE, "`join`", site, site.args[0]);
      return result;
    },
  ],
  [
    "new",
    (checker, args, site) =>
      !demandKinds(checker, args[0]!, CLASS, "`new`", site, site.args[0], remedies.order("(new Class argument …)"))
        ? NEVER
        : escape(
            checker,
            T.FOREIGN,
            args,
            site,
            site.args[0]?.kind === "field" &&
              site.args[0].object.kind === "global" &&
              site.args[0].path[0] !== "Proxy" &&
              site.args[0].path[0] !== "Map",
          ),
  ],
  [
    "instance?",
    (checker, _, site) => (checker.use(site.args[0], ANY_USE, site.scope), checker.javaScriptCalls++, T.BOOLEAN),
  ],
]);
