/** Writes the *collector* of a function: a version that pushes the items of its result onto a list that it is given. */
import type { Span } from "../../../diagnostics/source.ts";
import type * as Tree from "../../tree/tree.ts";
import { forEachPart, rewriteParts } from "../../tree/walk.ts";
import * as tree from "../../tree/build.ts";
import type { Ledger } from "../../inline/ledger.ts";
import type { State } from "../../simplify/state.ts";
import { branchesOf, buildersOf, isCheck, memberCall, type Members, neverEnds } from "./ends.ts";

/** Where items go, and what happens on the way to a value that is not built here. */
interface Sink {
  readonly out: Tree.Variable;
  /** Whether `flat-map` would check it, or the variable that tells. That is `null` while the value is the function's own. */
  readonly isChecked: boolean | null | Tree.Variable;
  /** It is the result of an `ASYNC` function, so a promise stands for its value. */
  readonly awaits: boolean;
}

const effect = (value: Tree.Expression): Tree.Effect => ({ kind: "effect", span: value.span, value });
const only = (steps: readonly Tree.Step[], span: Span): Tree.Expression =>
  tree.block(steps, tree.literal(null, span), span);

function flagOf({ isChecked }: Sink, span: Span): Tree.Expression {
  return isChecked && isChecked !== true ? tree.reference(isChecked, span) : tree.literal(isChecked, span);
}

function inBranches(value: Tree.Expression, rewrite: (branch: Tree.Expression) => Tree.Expression): Tree.Expression {
  return rewriteParts(value, { expression: (part, position) => (position === "tail" ? rewrite(part) : part) });
}

export class Collectors {
  readonly #state: State;
  readonly #ledger: Ledger;
  readonly #members: Members;
  readonly #builders: Members;
  readonly #wanted = new Map<Tree.NamedFunc, Tree.Variable>();
  /** One of `flat-map`'s checks, if the group has any. */
  #check: Tree.PrimitiveCall | null = null;

  constructor(state: State, ledger: Ledger, members: Members) {
    this.#ledger = ledger;
    this.#state = state;
    this.#members = members;
    this.#builders = buildersOf(members);
    const look = (form: Tree.Expression): void => {
      for (const item of form.kind === "list" ? form.items : []) {
        const inner = item.kind === "for-items" ? item.items[0] : undefined;
        if (inner?.kind === "spread" && isCheck(inner.value)) this.#check ??= inner.value;
      }
      forEachPart(form, look);
    };
    for (const { body } of members.values()) look(body);
  }

  /** A joiner only starts its collector. The other members keep their bodies too. */
  rewrite(funcs: readonly Tree.NamedFunc[], joiners: readonly Tree.NamedFunc[]): Tree.NamedFunc[] {
    const moved = new Set(joiners);
    const made = funcs.map((func) => (moved.has(func) ? this.#wrapper(func) : func));
    for (const [func, variable] of this.#wanted) {
      const { parameters, body } = moved.has(func) ? func : this.#ledger.copy(func);
      const out = this.#state.fresh("items");
      const flags = this.#builders.has(func.variable) ? [] : [this.#state.fresh("is-checked")];
      const poured = this.#pour(body, { out, isChecked: flags[0] ?? false, awaits: func.async });
      made.push({ ...func, variable, parameters: [...parameters, out, ...flags], body: poured });
    }
    return made;
  }

  #wrapper(func: Tree.NamedFunc): Tree.NamedFunc {
    const { span } = func;
    const parameters = func.parameters.map(({ name }) => this.#state.fresh(name));
    const args = parameters.map((variable) => tree.reference(variable, span));
    const call: Tree.Call = { kind: "call", span, callee: tree.reference(func.variable, span), args, origin: "loop" };
    const out = this.#state.fresh("items");
    const poured = this.#pour(func.async ? { kind: "await", span, value: call } : call, {
      out,
      isChecked: null,
      awaits: false,
    });
    const start = tree.bind(out, tree.list([], span));
    // Without a tail call, the two stay separate functions.
    const body = this.#builders.has(func.variable)
      ? tree.block([start, effect(poured)], tree.reference(out, span), span)
      : tree.block([start], poured, span);
    return { ...func, parameters, body };
  }

  /** Pushes the items of the value, and gives the list that has them. */
  #pour(value: Tree.Expression, sink: Sink): Tree.Expression {
    const { span } = value;
    const [call, func] = memberCall(value, this.#members) ?? [];
    if (call && func && (func.async || !sink.awaits || this.#builders.has(func.variable))) {
      if (!this.#wanted.has(func)) this.#wanted.set(func, this.#state.fresh(func.variable.name));
      const callee = tree.reference(this.#wanted.get(func)!, call.callee.span);
      const args = [
        ...call.args,
        tree.reference(sink.out, span),
        ...(this.#builders.has(func.variable) ? [] : [flagOf(sink, span)]),
      ];
      const made: Tree.Call = { ...call, callee, args, origin: call.origin ?? "collected" };
      return func.async ? { kind: "await", span, value: made } : made;
    }
    if (value.kind === "list") {
      const steps = this.#steps(value.items, sink.out);
      const last = steps.at(-1);
      const isPoured = last?.kind === "effect" && value.items.at(-1)!.kind === "spread";
      return isPoured
        ? tree.block(steps.slice(0, -1), last.value, span)
        : tree.block(steps, tree.reference(sink.out, span), span);
    }
    if (neverEnds(value)) return value;
    if (!isCheck(value) && branchesOf(value, this.#members))
      return inBranches(value, (branch) => this.#pour(branch, sink));
    const isOwn = typeof sink.isChecked === "object";
    if (isCheck(value) && this.#check && !isOwn)
      return this.#pour(value.args[0] as Tree.Expression, { ...sink, isChecked: true });
    if (!isOwn) return this.#append(value, sink);
    // A value from elsewhere must come out untouched, and a call that gives it must stay a tail call.
    const test = tree.primitiveCall("same?", [flagOf(sink, span), tree.literal(null, span)], span);
    return { kind: "if", span, test, yes: this.#ledger.copyExpression(value), no: this.#append(value, sink) };
  }

  #append(value: Tree.Expression, sink: Sink): Tree.Expression {
    const { span } = value;
    const steps: Tree.Step[] = [];
    let source: Tree.Expression = sink.awaits && value.kind !== "await" ? { kind: "await", span, value } : value;
    if (sink.isChecked && this.#check) {
      const list = this.#state.fresh("list");
      const check = this.#check;
      const yes = { ...check, args: [tree.reference(list, span), ...check.args.slice(1).map((arg) => ({ ...arg }))] };
      const no = tree.literal(null, span);
      const checked =
        sink.isChecked === true ? yes : ({ kind: "if", span, test: flagOf(sink, span), yes, no } as const);
      steps.push(tree.bind(list, source), effect(checked));
      source = tree.reference(list, span);
    }
    const item = this.#state.fresh("item");
    const pushed = this.#push(tree.reference(item, span), sink.out);
    steps.push({ kind: "for", span, pattern: tree.name(item, span), source, steps: [pushed] });
    return tree.block(steps, tree.reference(sink.out, span), span);
  }

  #steps(items: readonly Tree.Item[], out: Tree.Variable): Tree.Step[] {
    return items.map((item): Tree.Step => {
      const { span } = item;
      if (item.kind === "for-items")
        return { kind: "for", span, pattern: item.pattern, source: item.source, steps: this.#steps(item.items, out) };
      if (item.kind === "when-items") {
        const yes = only(this.#steps(item.items, out), span);
        return effect({ kind: "if", span, test: item.test, yes, no: tree.literal(null, span) });
      }
      if (item.kind !== "spread") return this.#push(item, out);
      return effect(this.#pour(item.value, { out, isChecked: false, awaits: false }));
    });
  }

  #push(value: Tree.Expression, out: Tree.Variable): Tree.Step {
    const { span } = value;
    return effect({
      kind: "method-call",
      span,
      object: tree.reference(out, span),
      name: "push",
      args: [value],
      origin: "collected",
    });
  }
}
