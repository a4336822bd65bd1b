/** Builds the graph of calls, and of loops, which call themselves. */
import type { Span } from "../../diagnostics/source.ts";
import type * as Core from "../../resolve/core.ts";
import type { Primitive } from "../../resolve/prelude.ts";
import { isRelaxing, RELAX } from "../flow/filters.ts";
import { AWAIT, type Call, ITEMS, type Kinds, Slot, Value } from "../flow/graph.ts";
import { CHANGING, preludeType } from "../stated/builtins.ts";
import { Kind, remembering, WALKABLE } from "../stated/type.ts";
import type { Checker } from "./checker.ts";
import { lambda } from "./functions.ts";

const CALL: Call = { kind: "call" };
export const HARMLESS_CALL: Call = { kind: "call", isHarmless: true };

const WALKED: Kinds = { kind: "kinds", mask: WALKABLE, what: "a list or a sequence" };
const AWAITED: Kinds = { ...WALKED, mask: WALKABLE | Kind.stream };

export function isHarmless(callee: Core.Argument): boolean {
  return callee.kind === "field" && callee.object.kind === "global" && !CHANGING.test(callee.path.at(-1)!);
}

export const primitiveValue = remembering((primitive: Primitive): Slot => {
  const { name, parameters, folds } = primitive;
  const owner = { name, parameters, isBuiltIn: true, folds: folds !== undefined, changes: name === "set!" };
  return new Slot("frozen").hold(new Value({ kind: "signature", type: preludeType(primitive), owner }));
});

/** An `ASYNC` walk takes both kinds of sequence, and waits for each item. */
export function itemsOf(checker: Checker, source: Core.Expression, user: string, isAsync = false): Slot {
  const slot = checker.evaluate(source);
  const site = checker.site(source, undefined, user);
  checker.demand(slot, isAsync ? AWAITED : WALKED, site);
  const items = checker.solver.take(slot, ITEMS, site);
  return isAsync ? checker.solver.take(items, AWAIT, null) : items;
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
  need = node.kind === "call" && isHarmless(node.callee) ? HARMLESS_CALL : CALL,
): Slot {
  const { solver } = checker;
  const site = checker.callSite(node, nameOf(node), headOf(node));
  const parts = [new Slot()];
  const bodies: (() => void)[] = [];
  site.args = args.map((argument) => {
    const own = checker.site(argument, site);
    if (argument.kind === "lambda") {
      const { slot, finish } = lambda(checker, argument.func);
      slot.arrivals[0]!.value.made = own;
      own.slot = slot;
      checker.observer?.expressions.set(argument, slot);
      bodies.push(finish);
    } else own.slot = argument.kind === "spread" ? itemsOf(checker, argument.value, "`@`") : checker.evaluate(argument);
    parts.push(own.slot);
    return own;
  });
  const first = args.findIndex(({ kind }) => kind === "spread");
  if (first >= 0) {
    const rest = new Slot();
    for (const slot of parts.splice(first + 1, Infinity, rest)) solver.flow(slot, rest);
  }
  solver.use(callee, first < 0 ? need : { ...need, isSpread: true }, parts, site);
  for (const finish of bodies) finish();
  // A test that was handed the same values, such as `dict.has?`, may have ruled out a `null`.
  const isAsked = args.some((argument) => isRelaxing(checker.fact(argument)));
  return isAsked ? solver.filtered(parts[0]!, RELAX) : parts[0]!;
}

export function loop(checker: Checker, node: Core.Loop): Slot {
  const { func } = node;
  const { slot, finish } = lambda(checker, func, { variable: func.variable, role: "recursive" });
  checker.slots[func.variable.id] = slot;
  const out = call(checker, node, slot, node.args);
  finish();
  return out;
}
