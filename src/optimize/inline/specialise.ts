/**
 * Makes a helper of its own for the functions that a call gives it.
 *
 *     (each items -> x (log n x))   becomes   (each2 items n)
 *
 * The copy stands at the top of the module and keeps the helper's name, so stack traces still have it. The variables
 * that a lambda captures become parameters, so no closure is made.
 */
import type * as Tree from "../tree/tree.ts";
import { rewriteParts, sizeOf, somePart } from "../tree/walk.ts";
import * as tree from "../tree/build.ts";
import { reduceGroup } from "./blocks.ts";
import { afford, type Context, type Template } from "./context.ts";
import { passesOn } from "./templates.ts";

const MOST_CAPTURED = 6;
/** A lambda of this size is copied to each of its calls. */
export const SMALL_LAMBDA = 30;

/** The call of the copy, whose arguments are still to be reduced. Each called parameter is given a known function. */
export function specialise(context: Context, call: Tree.Call, template: Template): Tree.Call | null {
  const { ledger, definitions, state } = context;
  const { func, called } = template;
  const { span } = call;
  const args = call.args as readonly Tree.Expression[];
  const isGiven = (_: unknown, index: number): boolean => called.has(func.parameters[index]!);
  const without = <Part>(parts: readonly Part[]): Part[] => parts.filter((each, index) => !isGiven(each, index));

  const given = args.filter(isGiven).map((arg): Tree.Expression => {
    const resolved = ledger.resolve(arg);
    const definition = resolved.kind === "reference" && definitions.get(resolved.variable);
    if (!definition || definition.stage !== "waiting") return resolved;
    const { parameters, rest, body, async, span } = definition.func;
    return { kind: "lambda", span, func: { parameters, rest, body, async, span } };
  });
  const free = [...ledger.freeVariables(tree.list(given, span))];
  const captured = free.filter((variable) => !context.topLevel.has(variable));
  // A local function would no longer be known, and a loop that is called from the lambda could never be a label.
  if (captured.length > MOST_CAPTURED || captured.some((variable) => definitions.has(variable))) return null;

  const variable = state.fresh(func.variable.name);
  const again = (part: Tree.Expression): Tree.Expression => {
    const inner = rewriteParts(part, { expression: again });
    if (inner.kind !== "call" || !passesOn(inner, func, called)) return inner;
    const args = [...without(inner.args), ...captured.map((each) => tree.reference(each, inner.span))];
    return { ...inner, callee: tree.reference(variable, inner.callee.span), args };
  };
  const body = again(func.body);
  const steps = func.parameters.filter(isGiven).map((parameter, index) => tree.bind(parameter, given[index]!));
  let size = template.size;
  for (const [index, parameter] of func.parameters.filter(isGiven).entries()) {
    let uses = 0;
    somePart(body, (part) => void (part.kind === "reference" && part.variable === parameter && uses++));
    // One that stayed a closure would be made again at each step of the recursion.
    if (uses > 1) size += uses * sizeOf(given[index]!, SMALL_LAMBDA);
    if (given[index]!.kind === "lambda" && args.filter(isGiven)[index]!.kind !== "lambda") {
      size += sizeOf(given[index]!, context.allowance);
    }
  }

  const ids = given.map((each) => each.kind === "reference" && each.variable.id);
  const key = ids.includes(false) ? null : [func.variable.id, ...ids].join();
  let callee = key === null ? undefined : context.shared.get(key);
  if (!callee) {
    if (!afford(context, size)) return null;
    callee = variable;
    if (key !== null && !template.isImported) context.shared.set(key, variable);
    const parameters = [...without(func.parameters), ...captured];
    const block: Tree.Block = { kind: "block", span, steps, result: body };
    const copy = ledger.copy({ ...func, variable, parameters, body: block });
    for (const step of copy.body.steps as Tree.Bind[])
      context.temporaries.add((step.pattern as Tree.NamePattern).variable);
    context.topLevel.add(variable);
    context.isEntangled ||= free.some((each) => definitions.get(each)?.stage === "open");
    const group = reduceGroup(context, { kind: "functions", span, funcs: [copy], tailrec: false });
    context.lifted.push(group.funcs[0]!);
  } else context.isEntangled ||= definitions.get(callee)!.stage === "open";

  for (const arg of [call.callee, ...args.filter(isGiven)]) ledger.discard(arg);
  const passed = [...without(args), ...captured.map((each) => ledger.refer(each, span))];
  return { ...call, callee: ledger.refer(callee, call.callee.span), args: passed };
}
