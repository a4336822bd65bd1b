/** Gives the origins of the result of each kind of call, and notes where a list goes round through one. */
import type { Escape } from "../../../diagnostics/list-problems.ts";
import { libraryName } from "../../../resolve/library.ts";
import { operandUse } from "../../prelude-operands.ts";
import { allExpressions, inPlaceFold, isNewList } from "../../tree/build.ts";
import type * as Tree from "../../tree/tree.ts";
import type { Copy } from "../plan.ts";
import { summaryOf, trace, traceOperands } from "./forms.ts";
import { applied, NEW_LIST, NO_ORIGINS, type Origin, type Origins, partAt, pathOf } from "./origins.ts";
import { placedAt, stepped, union } from "./origins.ts";
import { placeOf, type Trips } from "./state.ts";

const ANY_KEY = pathOf("*");
const VALUE = pathOf("a");
const LAMBDA: Escape = { kind: "lambda" };
const STORED: Escape = { kind: "stored" };

export const isReducer = (arg: Tree.Argument): arg is Tree.Lambda =>
  arg.kind === "lambda" && arg.func.parameters.length > 1;
const keyOf = (key: Tree.Argument | undefined): string => (key?.kind === "literal" ? pathOf(`${key.value}`) : ANY_KEY);

export function traceCall(trips: Trips, call: Tree.Call): Origins {
  const { callee } = call;
  const args = traceOperands(trips, call.args);
  const variable = callee.kind === "reference" ? (trips.aliases.get(callee.variable) ?? callee.variable) : null;
  const func = variable && trips.functions.get(variable);
  if (func) {
    // A recursion that branches keeps a path, whose length is only its depth.
    const calls = trips.calls?.members[variable.id]?.calls ?? [];
    const branches = (): boolean =>
      trips.loops > 0 || calls.filter(({ internal, tail }) => internal && tail === "no").length > 1;
    const isWalk = trips.open.has(func) && branches();
    func.parameters.forEach((parameter, index) => trips.give(parameter, args[index] ?? NO_ORIGINS, isWalk));
    if (func === trips.current) trips.open.get(func)!.push(args);
    const reason: Escape = { kind: "result", name: variable.name };
    const isOutside = func.async && !trips.open.has(func);
    const copyOf = ({ step, copy }: Origin): Copy | null => copy ?? (isOutside ? trips.copy(step!, reason) : null);
    const summary = summaryOf(trips, func);
    if (trips.stores.has(func)) noteStores(trips, trips.stores.get(func)!);
    return applied(summary, args, copyOf);
  }
  noteReducer(trips, call, args);
  if (!variable || !trips.imports.has(variable)) {
    trace(trips, callee);
    return unknownCall(trips, args.length, args);
  }
  const [{ path }, { name }] = trips.imports.get(variable)!;
  if (libraryName(path) === "dict") return dictCall(trips, name, call, args);
  if (libraryName(path) === "result") return resultCall(trips, name, call, args[0] ?? NO_ORIGINS);
  const summary = trips.summaryOfImport(variable);
  if (!summary || !allExpressions(call.args)) return NO_ORIGINS;
  return applied(summary, args, (_, index) =>
    trips.copy(call.args[index] ?? call, { kind: "import", name: variable.name }),
  );
}

function unknownCall(trips: Trips, key: number | string, args: readonly Origins[]): Origins {
  trips.unknownCallees.add(key);
  const copyOf = ({ step, copy }: Origin): Copy => copy ?? trips.copy(step!, LAMBDA);
  return union((trips.earlier?.released.get(key) ?? []).map((summary) => applied(summary, args, copyOf)));
}

/** A lambda that changes a field's list, beside a value that starts that list, is taken to get its own result back. */
function noteReducer(trips: Trips, call: Tree.Call | Tree.MethodCall, args: readonly Origins[]): void {
  const func = call.args.find(isReducer)?.func;
  for (const { root, from, to, step, copy } of func ? trips.stepsOf(func, summaryOf(trips, func)) : []) {
    const isStarted = args.flat().some((each) => !each.root && each.to === from);
    if (root !== func!.parameters[0] || from !== to || from === "" || !isStarted) continue;
    trips.edges.push({ from: placeOf(root, from), to: placeOf(root, to), copy: copy ?? trips.copy(step!, LAMBDA) });
  }
}

function dictCall(
  trips: Trips,
  name: string,
  call: Tree.Call,
  [dict = NO_ORIGINS, , value = NO_ORIGINS]: readonly Origins[],
): Origins {
  if (name === "get" || name === "getOr") return partAt(dict, ANY_KEY);
  if (name === "insert") store(trips, dict, ANY_KEY, value);
  const change = name === "update" ? call.args[2] : undefined;
  if (change?.kind === "lambda") {
    const summary = summaryOf(trips, change.func);
    const steps = { ...summary, origins: trips.stepsOf(change.func, summary) };
    store(
      trips,
      dict,
      ANY_KEY,
      applied(steps, [partAt(dict, ANY_KEY)], () => null),
    );
  }
  return NO_ORIGINS;
}

/** Only the calls that were not inlined are left. */
function resultCall(trips: Trips, name: string, call: Tree.Call, origins: Origins): Origins {
  const next = call.args[1];
  const func = next?.kind === "lambda" ? next.func : next?.kind === "reference" && trips.functions.get(next.variable);
  if (!func || !func.parameters[0] || (name !== "andThen" && name !== "map")) return NO_ORIGINS;
  const copy = trips.copy(call, { kind: "callback", name: name === "map" ? "result.map" : "result.and-then" });
  const given = partAt(origins, VALUE).map((each) => (each.step ? { ...each, copy: each.copy ?? copy } : each));
  trips.give(func.parameters[0], given);
  const made = applied(summaryOf(trips, func), [given], (each) => each.copy ?? copy);
  return name === "map" ? placedAt(made, VALUE) : made;
}

/** A store is only worth a warning once something is seen to repeat it. */
function noteStores(trips: Trips, copies: Iterable<Copy>): void {
  const current = trips.current as (Tree.Func & Partial<Tree.NamedFunc>) | null;
  const member = current?.variable && trips.calls?.members[current.variable.id];
  const owner = trips.loops > 0 || member?.calls.some(({ internal }) => internal) ? null : (current ?? undefined);
  if (owner === undefined) return;
  for (const copy of copies) trips.stores.set(owner, (trips.stores.get(owner) ?? new Set()).add(copy));
}

/** Notes a list that is put back where it came from, longer or shorter. */
function store(trips: Trips, store: Origins, key: string, value: Origins): void {
  for (const { root, from, to, step, copy } of value) {
    const isSame = (each: Origin): boolean => each.root === root && each.to === "" && each.from + key + to === from;
    if (!root || !step || !store.some(isSame) || trips.scanned.has(placeOf(root, from))) continue;
    if (!copy || !trips.doubtful.has(copy)) noteStores(trips, [copy ?? trips.copy(step, STORED)]);
  }
}

export function traceMethodCall(trips: Trips, call: Tree.MethodCall): Origins {
  const { name, object } = call;
  const [own, ...args] = traceOperands(trips, [object, ...call.args]) as [Origins, ...Origins[]];
  const [first, second] = call.args;
  noteReducer(trips, call, args);
  if (name === "get" && args.length === 1) return partAt(own, keyOf(first));
  if (name === "set" && args.length === 2) store(trips, own, keyOf(first), args[1]!);
  const countsBack = second?.kind === "literal" && typeof second.value === "number" && second.value < 0;
  const isFromEnd = first?.kind === "literal" && typeof first.value === "number" && first.value < 0;
  const slices =
    name === "slice" && first && !trips.counts.splits(object, first) && !isFromEnd && (!second || countsBack);
  if (!slices && name !== "concat") return unknownCall(trips, name, args);
  const lists = slices ? [object] : [object, ...call.args];
  return union(
    lists.map((list, index) => {
      const copy = trips.copy(list, { kind: "copier", name });
      trips.doubtful.add(copy);
      return stepped([own, ...args][index]!, { span: list.span, grows: !slices }, copy);
    }),
  );
}

export function tracePrimitiveCall(trips: Trips, call: Tree.PrimitiveCall): Origins {
  const { name } = call.primitive;
  const fold = inPlaceFold(call);
  if (fold) {
    const start = trace(trips, fold.start);
    trips.note("scanned", trace(trips, fold.source));
    trips.loops++;
    const origins = trace(trips, fold.body);
    trips.loops--;
    trips.give(fold.running, union([start, origins]));
    return union([start, applied({ parameters: [fold.running], origins }, [start], ({ copy }) => copy)]);
  }
  const args = traceOperands(trips, call.args);
  const [first = NO_ORIGINS, , third = NO_ORIGINS] = args;
  const [list, key] = call.args;
  if (operandUse(call).needs === "read" && name !== "drop") trips.note("scanned", first);
  if (name === "get") return partAt(first, keyOf(key));
  if (name === "set!") store(trips, first, keyOf(key), third);
  if (trips.counts.isCut(call)) return stepped(first, { span: list!.span, grows: false });
  if (name !== "flatten" || list!.kind !== "list") return isNewList(call) ? NEW_LIST : NO_ORIGINS;
  return union(
    list!.items.map((item, index) =>
      stepped(
        partAt(first, pathOf(index)),
        { span: item.span, grows: true },
        trips.copy(item, { kind: "copier", name }),
      ),
    ),
  );
}
