/** Builds the graph of calls, and of loops, which call themselves. */
import type { Span } from "../../diagnostics/source.ts";
import type * as Core from "../../resolve/core.ts";
import { isRelaxing, RELAX } from "../flow/filters.ts";
import { type Call, type Kinds, type Site, Slot, Value } from "../flow/graph.ts";
import { CHANGING, preludeType } from "../stated/builtins.ts";
import { Kind, WALKABLE } from "../stated/type.ts";
import { type Checker, placeOf } from "./checker.ts";
import { lambda } from "./functions.ts";

const WALKED: Kinds = { kind: "kinds", mask: WALKABLE, what: "a list or a sequence" };
const AWAITED: Kinds = { ...WALKED, mask: WALKABLE | Kind.stream };

export function isHarmless(callee: Core.Argument): boolean {
  return callee.kind === "field" && callee.object.kind === "global" && !CHANGING.test(callee.path.at(-1)!);
}

export function primitiveValue({ solver }: Checker, primitive: Core.PrimitiveValue["primitive"]): Slot {
  const { name, parameters, folds } = primitive;
  const owner = { name, parameters, isBuiltIn: true, folds: folds !== undefined, changes: name === "set!" };
  return solver.frozen(new Value({ kind: "signature", type: preludeType(primitive), owner }));
}

/** An `ASYNC` walk takes both kinds of sequence, and waits for each item. */
export function itemsOf(checker: Checker, source: Core.Expression, user: string, isAsync = false): Slot {
  const [slot, site] = [checker.evaluate(source), checker.site(source, { user })];
  checker.demand(slot, isAsync ? AWAITED : WALKED, site);
  const items = checker.solver.take(slot, { kind: "items" }, site);
  return isAsync ? checker.solver.take(items, { kind: "await" }, null) : items;
}

function nameOf(node: Core.Expression): string | undefined {
  if (node.kind === "call") return node.callee.kind === "reference" ? node.callee.variable.name : undefined;
  if (node.kind === "loop") return node.func.variable.name;
  return node.kind === "primitive-call" ? node.primitive.name : node.kind === "method-call" ? node.name : undefined;
}

export function headOf(node: Core.Expression): Span | undefined {
  if (node.kind === "call") return node.callee.span;
  if (node.kind === "primitive-call") return node.primitive.name === "new" ? node.args[0]?.span : undefined;
  if (node.kind !== "method-call") return undefined;
  const { start, end } = node.object.span;
  return { start, end: Math.min(end + 1 + node.name.length, node.span.end) };
}

/** A lambda's body is looked at after the call, so that what it is given is known by then. */
export function call(
  checker: Checker,
  node: Core.Expression,
  callee: Slot,
  args: readonly Core.Argument[],
  more: Omit<Call, "kind"> = {},
): Slot {
  const { solver } = checker;
  const site: Site = checker.site(node, { callee: nameOf(node), head: headOf(node) });
  const first = args.findIndex(({ kind }) => kind === "spread");
  const bodies: (() => void)[] = [];
  const slots = args.map((argument) => {
    if (argument.kind === "spread") return itemsOf(checker, argument.value, "`@`");
    if (argument.kind !== "lambda") return checker.evaluate(argument);
    const { slot, finish } = lambda(checker, argument.func);
    slot.arrivals[0]!.value.made = checker.site(argument, { call: site });
    checker.observer?.expressions.set(argument, slot);
    bodies.push(finish);
    return slot;
  });
  site.args = args.map((argument, index) => checker.site(argument, { call: site, slot: slots[index] }));
  if (first >= 0) {
    const rest = new Slot();
    for (const slot of slots.splice(first, Infinity, rest)) solver.flow(slot, rest);
  }
  const out = new Slot();
  solver.use(callee, { kind: "call", ...more, isSpread: first >= 0 || undefined }, [out, ...slots], site);
  for (const finish of bodies) finish();
  // A test that was handed the same values, such as `dict.has?`, may have ruled out a `null`.
  const isAsked = args.some((argument) => isRelaxing(checker.fact(placeOf(argument) ?? "")));
  return isAsked ? solver.filtered(out, RELAX) : out;
}

export function loop(checker: Checker, node: Core.Loop): Slot {
  const { func } = node;
  const { slot, finish } = lambda(checker, func, "recursive", func.variable);
  checker.slots[func.variable.id] = slot;
  const out = call(checker, node, slot, node.args);
  finish();
  return out;
}
