/** Calls of the prelude. Most follow the signature in their description, and the rest have a rule here. */
import type * as Core from "../../resolve/core.ts";
import { prelude } from "../../resolve/prelude.ts";
import { sequenceOf } from "../../resolve/sequences.ts";
import { TESTABLE } from "../flow/calls.ts";
import { type Kinds, knownKinds, Slot, Value } from "../flow/graph.ts";
import { escape } from "../flow/parts.ts";
import { kindsWith } from "../stated/builtins.ts";
import { ALL, BOOLEAN, BOOLEANS, Kind, NULL, NUMBER, NUMERIC, scalar, SCALARS, TEXT } from "../stated/type.ts";
import type { Type } from "../stated/type.ts";
import type { Checker } from "./checker.ts";
import { call, HARMLESS_CALL, isHarmless, itemsOf, primitiveValue } from "./calls.ts";
import { addItems } from "./collections.ts";
import { checkEquality, type Operand } from "./lints.ts";
import { examine } from "./tests.ts";

const kinds = (mask: number, what: string, role?: Kinds["role"]): Kinds => ({ kind: "kinds", mask, what, role });

const ADDABLE = NUMERIC | Kind.text;
const PRINTABLE = kinds(SCALARS | Kind.object | Kind.opaque, "a text or a number", "print");
const LOGGED = kinds(ALL, "a value", "print");
const SIZED: Kinds = { ...kinds(Kind.list | Kind.text | Kind.object, "a list or a text"), member: "length" };
const INDEXED = kinds(Kind.list | Kind.text | Kind.record | Kind.object | Kind.opaque, "a list, a text or a record");
const NAMED = kinds(ALL & ~Kind.data, "a record");
const CHANGEABLE = kinds(INDEXED.mask - Kind.text + Kind.function, "a list or a record");
const KEY = kinds(ADDABLE | BOOLEANS | Kind.object | Kind.opaque, "an index or a name");

type Rule = (checker: Checker, operands: readonly Operand[]) => Slot;

/** The operands must all be of one kind, which the first that is known decides. A text gives way to a number. */
const agreeing =
  (allowed: number, isComparison = false): Rule =>
  (checker, operands) => {
    const known = operands.map(({ slot }) => knownKinds(slot) & ~Kind.null);
    let witness = known.findIndex((mask) => mask === Kind.number || mask === Kind.bigint);
    if (witness < 0 && allowed & Kind.text) witness = known.indexOf(Kind.text);
    const shared = witness < 0 ? allowed : known[witness]!;
    const isText = shared === Kind.text;
    const comparable = !isComparison ? 0 : isText ? Kind.opaque : NUMERIC | BOOLEANS | Kind.opaque;
    const isBig = shared === Kind.bigint && !isComparison;
    const number = isBig ? "a BigInt" : isComparison && witness < 0 ? "a number or a text" : "a number";
    const need = kinds(shared | comparable | Kind.object, isText ? "a text" : number);
    const stranger = isText && operands[witness]!.node.kind === "literal" ? operands[witness] : undefined;
    for (const site of operands) checker.demand(site.slot, need, stranger ? { ...site, stranger } : site);
    return checker.make(isComparison ? BOOLEAN : scalar(shared));
  };

const each =
  (need: Kinds, result: Type): Rule =>
  (checker, operands) => {
    for (const site of operands) checker.demand(site.slot, need, site);
    return checker.make(result);
  };

const shown =
  (result: Type): Rule =>
  (checker, operands) => {
    for (const site of operands) {
      if (site.node.kind === "call") checker.demand(site.slot, TESTABLE, site);
      if (site.node.kind === "field") checker.demand(site.slot, LOGGED, site);
    }
    return checker.make(result);
  };

const constantOf = ({ node }: Operand): Core.Constant | undefined => (node.kind === "literal" ? node.value : undefined);

const get: Rule = (checker, [holder, key]) => {
  const name = constantOf(key!);
  if (typeof name === "string") {
    if (!(kindsWith(name) & Kind.data) && name !== "$") checker.demand(holder!.slot, NAMED, holder!);
    return checker.solver.take(holder!.slot, { kind: "field", name, mode: "tested" }, holder!);
  }
  // Such as a well-known symbol.
  if (key!.node.kind === "field" && key!.node.object.kind === "global") return checker.solver.any;
  const at = typeof name === "number" && Number.isInteger(name) && name >= 0 ? name : undefined;
  checker.demand(holder!.slot, knownKinds(key!.slot) & Kind.text ? NAMED : INDEXED, holder!);
  checker.demand(key!.slot, KEY, key!);
  const out = new Slot();
  checker.solver.use(holder!.slot, { kind: "element", at }, at === undefined ? [out, key!.slot] : [out], holder!);
  return out;
};

const set: Rule = (checker, [holder, key, value]) => {
  const name = constantOf(key!);
  checker.demand(holder!.slot, CHANGEABLE, holder!);
  checker.demand(key!.slot, KEY, key!);
  const isField = typeof name === "string" && name !== "length";
  if (isField) checker.solver.work.assigned.add(name);
  checker.demand(holder!.slot, { kind: "change", key: isField ? name : undefined }, holder!);
  // It can be reached and changed by way of its new holder.
  escape(checker.solver, value!.slot, false);
  return checker.make(NULL);
};

const joinText: Rule = (checker, operands) => {
  // A list that is written out among constants is there to be converted.
  const others = operands.filter(({ node }) => node.kind !== "literal");
  return each(PRINTABLE, TEXT)(checker, others.length === 1 && others[0]!.node.kind === "list" ? [] : others);
};

const named = (names: string, rule: Rule): [string, Rule][] => names.split(" ").map((name) => [name, rule]);

const rules: ReadonlyMap<string, Rule> = new Map([
  ["+", agreeing(ADDABLE)],
  ...named("- * / quotient remainder modulo power", agreeing(NUMERIC)),
  // JavaScript's `Math` throws on a BigInt.
  ...named("min max abs floor multiply32", each(kinds(Kind.number, "a number"), NUMBER)),
  ...named("add32 bit-and bit-or bit-xor shift-left shift-right", each(kinds(NUMERIC | BOOLEANS, "a number"), NUMBER)),
  ...named("< > <= >=", agreeing(ADDABLE, true)),
  ...named("= not= same?", (checker, [one, other]) => (checkEquality(checker, one!, other!), checker.make(BOOLEAN))),
  ...named("number? text? list? function? instance?", (checker) => checker.make(BOOLEAN)),
  ...named("throw crash", (checker) => checker.solver.never),
  ["size", each(SIZED, NUMBER)],
  ["log", shown(NULL)],
  ["show", shown(TEXT)],
  ["++", joinText],
  ["get", get],
  ["set!", set],
]);

export function primitiveCall(checker: Checker, node: Core.PrimitiveCall): Slot {
  const { solver } = checker;
  const { primitive, args } = node;
  const { name } = primitive;
  const sequence = sequenceOf(node);
  if (sequence) {
    const item = new Slot();
    checker.scoped(() => addItems(checker, sequence.items, item, { isAsync: sequence.async }));
    return solver.holding(new Value({ kind: sequence.async ? "stream" : "iterable" }, [item]));
  }
  const [first] = args;
  const isOfOne = name === "not" || name === "new";
  const least =
    primitive.folds !== undefined || name === "log" ? 0 : primitive.parameters.length - Number(name === "new");
  if (args.length < least || prelude.get(name) !== primitive || (isOfOne && first?.kind === "spread"))
    return call(checker, node, solver.any, args, HARMLESS_CALL);
  if (name === "not") return examine(checker, node, false).slot;
  if (name === "new") {
    const need = { kind: "call", isNew: true, isHarmless: isHarmless(first!) } as const;
    return call(checker, node, checker.evaluate(first as Core.Expression), args.slice(1), need);
  }
  const rule = rules.get(name);
  if (!rule) {
    const out = call(checker, node, primitiveValue(primitive), args);
    return name === "sum" ? checker.make(scalar(NUMERIC)) : out;
  }
  const whole = checker.callSite(node, name);
  const user = `\`${name}\``;
  const isAsking = name.endsWith("?") || name === "=" || name === "not=";
  const operands = args.map((argument) => {
    const site = checker.site(argument, whole, user);
    site.slot =
      argument.kind === "spread" ? itemsOf(checker, argument.value, "`@`") : checker.evaluate(argument, isAsking);
    return site as Operand;
  });
  return rule(checker, (whole.args = operands));
}
