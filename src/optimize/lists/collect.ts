/**
 * Gives a recursion that joins its own results one list to push onto, so that no item is copied at each level.
 *
 *     (leaves (*fork l r)) [@(leaves l) @(leaves r)]   becomes   (leaves' (*fork l r) out) (DO (leaves' l out) (leaves' r out))
 *
 * Nothing sees that list until it is whole, and a throw abandons it. A call that is spread at the very end of a list
 * does not need this, since `calls` makes a loop of it.
 */
import type { Span } from "../../diagnostics/source.ts";
import type * as Core from "../../resolve/core.ts";
import { mapChanged, rewriteParts, rewriteSteps } from "../../resolve/walk.ts";
import * as tree from "../core-tree.ts";
import type { Simplified } from "../simplify/index.ts";
import type { State } from "../simplify/state.ts";

type Members = ReadonlyMap<Core.Variable, Core.NamedFunc>;

export function collectJoins<Module extends Simplified>(module: Module): Module {
  const { state } = module;
  const inSteps = (steps: readonly Core.Step[]): readonly Core.Step[] =>
    mapChanged(steps, (step) => {
      if (step.kind === "for") return { ...step, steps: inSteps(step.steps) };
      return step.kind === "functions" && !step.tailrec && !step.exits ? collecting(state, step) : step;
    });
  function expression(form: Core.Expression): Core.Expression {
    const inner = rewriteParts(form, parts);
    if (inner.kind !== "block") return inner;
    const steps = inSteps(inner.steps);
    return steps === inner.steps ? inner : { ...inner, steps };
  }
  const parts = { expression };
  const steps = inSteps(rewriteSteps(module.steps, parts));
  return { ...module, steps, result: module.result && expression(module.result), variableCount: state.variableCount };
}

/** The call of a member that gives this value. */
function memberCall(value: Core.Expression, members: Members): Core.Call | null {
  const call = value.kind === "await" ? value.value : value;
  if (call.kind !== "call" || call.callee.kind !== "reference" || call.receiver) return null;
  const func = members.get(call.callee.variable);
  const fits = func?.parameters.length === call.args.length && tree.allExpressions(call.args);
  return fits && func.async === (call !== value) ? call : null;
}

/** The parts that give this one's value, or `null` if it makes its own, or a `TAIL-CALL` may leave it. */
function branchesOf(value: Core.Expression): readonly Core.Expression[] | null {
  if (value.kind === "if") return [value.yes, value.no];
  if (value.kind === "match") return value.clauses.map(({ body }) => body);
  if (value.kind === "block") return value.steps.some((step) => "exits" in step) ? null : [value.result];
  return value.kind === "primitive-call" && value.primitive.name === "expect-list"
    ? [value.args[0] as Core.Expression]
    : null;
}

const neverEnds = (value: Core.Expression): boolean =>
  value.kind === "primitive-call" && value.primitive.result === "never";

/** Whether every path ends in a list that is written there, or in the result of a member. */
function isBuilt(value: Core.Expression, members: Members): boolean {
  if (value.kind === "list" || neverEnds(value) || memberCall(value, members)) return true;
  return branchesOf(value)?.every((branch) => isBuilt(branch, members)) ?? false;
}

function collecting(state: State, step: Core.Functions): Core.Functions {
  const members = new Map(step.funcs.flatMap((func) => (func.rest ? [] : [[func.variable, func] as const])));
  for (let size = Infinity; members.size < size;) {
    size = members.size;
    for (const [variable, { body }] of members) if (!isBuilt(body, members)) members.delete(variable);
  }
  if (![...members.values()].some(({ body }) => joins(body, members, false))) return step;

  const collectors = new Map([...members.keys()].map((variable) => [variable, state.fresh(variable.name)]));
  const funcs = step.funcs.flatMap((func): Core.NamedFunc[] => {
    const variable = collectors.get(func.variable);
    if (!variable) return [func];
    const out = state.fresh("items");
    const body = new Collector(state, members, collectors, out).pour(func.body);
    return [entryOf(state, func, variable), { ...func, variable, parameters: [...func.parameters, out], body }];
  });
  return { ...step, funcs };
}

/** Whether a member's result is spread where a loop could not take it. */
function joins(value: Core.Expression, members: Members, isInside: boolean, isListed = false): boolean {
  if (memberCall(value, members)) return isInside || (isListed && value.kind === "await");
  const among = (items: readonly Core.Item[], isGenerated: boolean): boolean =>
    items.some((item, index) => {
      if (item.kind === "for-items" || item.kind === "when-items") return among(item.items, true);
      if (item.kind !== "spread" || !isBuilt(item.value, members)) return false;
      return joins(item.value, members, isGenerated || index < items.length - 1, true);
    });
  if (value.kind === "list") return among(value.items, isInside);
  return branchesOf(value)?.some((branch) => joins(branch, members, isInside, isListed)) ?? false;
}

/** The function as others call it. */
function entryOf(state: State, func: Core.NamedFunc, collector: Core.Variable): Core.NamedFunc {
  const { span } = func;
  const parameters = func.parameters.map(({ name }) => state.fresh(name));
  const out = state.fresh("items");
  const args = [...parameters, out].map((variable) => tree.reference(variable, span));
  const call: Core.Call = { kind: "call", span, callee: tree.reference(collector, span), args, origin: "loop" };
  const steps = [tree.bind(out, tree.list([], span)), effect(func.async ? { kind: "await", span, value: call } : call)];
  return { ...func, parameters, body: tree.block(steps, tree.reference(out, span), span) };
}

const effect = (value: Core.Expression): Core.Effect => ({ kind: "effect", span: value.span, value });

class Collector {
  readonly #state: State;
  readonly #members: Members;
  readonly #collectors: ReadonlyMap<Core.Variable, Core.Variable>;
  readonly #out: Core.Variable;

  constructor(
    state: State,
    members: Members,
    collectors: ReadonlyMap<Core.Variable, Core.Variable>,
    out: Core.Variable,
  ) {
    this.#state = state;
    this.#members = members;
    this.#collectors = collectors;
    this.#out = out;
  }

  /** Pushes the items of a value that `isBuilt`. */
  pour(value: Core.Expression): Core.Expression {
    const { span } = value;
    const call = memberCall(value, this.#members);
    if (call) {
      const callee = tree.reference(this.#collectors.get((call.callee as Core.Reference).variable)!, call.callee.span);
      const args = [...call.args, tree.reference(this.#out, span)];
      const made: Core.Call = { ...call, callee, args, origin: call.origin ?? "collected" };
      return call === value ? made : { kind: "await", span, value: made };
    }
    if (value.kind === "list") {
      const steps = this.#steps(value.items);
      const last = steps.at(-1);
      const isPoured = last?.kind === "effect" && value.items.at(-1)!.kind === "spread";
      return isPoured ? tree.block(steps.slice(0, -1), last.value, span) : this.#only(steps, span);
    }
    if (neverEnds(value)) return value;
    if (value.kind === "primitive-call") return this.pour(value.args[0] as Core.Expression);
    return rewriteParts(value, { expression: (part, position) => (position === "tail" ? this.pour(part) : part) });
  }

  #only(steps: readonly Core.Step[], span: Span): Core.Expression {
    return tree.block(steps, tree.literal(null, span), span);
  }

  #steps(items: readonly Core.Item[]): Core.Step[] {
    return items.map((item): Core.Step => {
      const { span } = item;
      if (item.kind === "for-items")
        return { kind: "for", span, pattern: item.pattern, source: item.source, steps: this.#steps(item.items) };
      if (item.kind === "when-items") {
        const yes = this.#only(this.#steps(item.items), span);
        return effect({ kind: "if", span, test: item.test, yes, no: tree.literal(null, span) });
      }
      if (item.kind !== "spread") return this.#push(item);
      if (isBuilt(item.value, this.#members)) return effect(this.pour(item.value));
      const each = this.#state.fresh("item");
      const steps = [this.#push(tree.reference(each, span))];
      return { kind: "for", span, pattern: tree.name(each, span), source: item.value, steps };
    });
  }

  #push(value: Core.Expression): Core.Step {
    const { span } = value;
    return effect({ kind: "method-call", span, object: tree.reference(this.#out, span), name: "push", args: [value] });
  }
}
