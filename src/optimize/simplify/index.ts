/**
 * Applies the rules of this folder in one walk, and leaves the narrower tree:
 *
 * - A `WITH-LOOP` is a local function and a call to it, and so is a name bound to a lambda.
 * - No lambda is applied on the spot, and no prelude function is a value.
 * - `map` and `filter` are lists that generate their items, and the function of a `fold` is a lambda in place.
 * - A call to a known function has one argument a parameter, its rest being a list, or else it has a spread.
 * - A `SEQUENCE` is its steps.
 * - A `TAIL-CALL` only jumps to an exit.
 */
import type { Span } from "../../diagnostics/source.ts";
import type * as Core from "../../resolve/core.ts";
import { expand } from "../../resolve/expand.ts";
import { expandSequence } from "../../resolve/expand-sequence.ts";
import type { Primitive } from "../../resolve/prelude.ts";
import { sequenceOf } from "../../resolve/sequences.ts";
import { rewriteItems, rewriteParts, type Rewriter, subpatterns } from "../../resolve/walk.ts";
import * as tree from "../tree/build.ts";
import type * as Tree from "../tree/tree.ts";
import { removeAliases } from "./aliases.ts";
import { explicitCall, isLastCall, splitExit } from "./exits.ts";
import { withoutFinally } from "./finally.ts";
import * as lambdas from "./inline-lambdas.ts";
import { sinkLastCall } from "./single-use.ts";
import { type KnownFunction, State } from "./state.ts";

export interface Simplified extends Tree.Module {
  /** Whether it has a rest pattern, or a list with a spread. */
  readonly hasLists: boolean;
  readonly state: State;
  /** For a function that is brought in from another file, with variables from `state`. */
  readonly simplifyFunction: (func: Core.NamedFunc) => Tree.NamedFunc;
}

export function simplify(module: Core.Module): Simplified {
  return new Simplifier(module).module(module);
}

function hasRestPattern(pattern: Core.Pattern): boolean {
  if (pattern.kind === "any" || pattern.kind === "name" || pattern.kind === "literal") return false;
  return (pattern.kind === "list" && pattern.rest !== null) || subpatterns(pattern).some(hasRestPattern);
}

function spreads(item: Core.Item): boolean {
  return item.kind === "for-items" || item.kind === "when-items" ? item.items.some(spreads) : item.kind === "spread";
}

class Simplifier {
  readonly #state: State;
  readonly #primitives = new Map<Primitive, Tree.Functions>();

  constructor(module: Core.Module) {
    this.#state = new State(module);
  }

  module(module: Core.Module): Simplified {
    const state = this.#state;
    const steps = module.steps.map((step) => this.#step(step, false)!);
    const result = module.result && this.#expression(module.result);
    const { variableCount, hasLists } = state;
    const simplifyFunction = (func: Core.NamedFunc): Tree.NamedFunc =>
      this.#functions([func], false, func.span).funcs[0]!;
    const allSteps = [...this.#primitives.values(), ...steps];
    return { ...module, steps: allSteps, result, variableCount, hasLists, state, simplifyFunction };
  }

  readonly #expression = (expression: Core.Expression): Tree.Expression => {
    const state = this.#state;
    const { span } = expression;
    switch (expression.kind) {
      case "reference": {
        const alias = state.aliases[expression.variable.id];
        return alias ? tree.reference(alias, span) : expression;
      }
      case "primitive-value":
        return this.#primitiveValue(expression);
      case "primitive-call":
        return this.#primitiveCall(expression);
      case "call":
        return this.#call(expression);
      case "tail-call":
        return this.#tailCall(expression);
      case "lambda":
        return { kind: "lambda", span, func: { ...expression.func, body: this.#body(expression.func.body) } };
      case "loop": {
        const { func, tailrec } = expression;
        const args = expression.args.map(this.#expression);
        const result: Tree.Call = {
          kind: "call",
          span,
          callee: tree.reference(func.variable, span),
          args,
          origin: "loop",
        };
        return { kind: "block", span, steps: [this.#functions([func], tailrec, span)], result };
      }
      case "match": {
        const subject = this.#expression(expression.subject);
        return { kind: "match", span, subject, clauses: this.#clauses(expression.clauses, subject) };
      }
      case "try":
        return {
          ...expression,
          body: this.#expression(expression.body),
          clauses: this.#clauses(expression.clauses, null),
        };
      case "finally":
        return this.#expression(withoutFinally(state, expression));
      case "block":
        return this.#block(this.#steps(expression.steps), this.#expression(expression.result), span);
      case "list":
        return this.#list(this.#items(expression.items), span);
      case "literal":
      case "global":
      case "embedded":
        return expression;
      case "field":
      case "method-call":
      case "construct":
      case "record":
      case "await":
      case "if":
      case "logical":
        return rewriteParts(expression, this.#parts) as Tree.Operation | Tree.Control;
    }
  };

  readonly #parts: Rewriter = { expression: this.#expression };

  #items(items: readonly Core.Argument[]): readonly Tree.Argument[];
  #items(items: readonly Core.Item[]): readonly Tree.Item[];
  #items(items: readonly Core.Item[]): readonly Core.Item[] {
    return rewriteItems(items, this.#parts);
  }

  /** `[a @(map xs f)]` builds one array. */
  #list(written: readonly Tree.Item[], span: Span): Tree.List {
    const items = written.flatMap((item) =>
      item.kind === "spread" && item.value.kind === "list" && !item.value.items.some(spreads) ? item.value.items : item,
    );
    this.#state.hasLists ||= items.some(spreads);
    return tree.list(items, span);
  }

  #block(steps: readonly Tree.Step[], result: Tree.Expression, span: Span): Tree.Expression {
    return steps.length === 0 ? result : sinkLastCall(this.#state, { kind: "block", span, steps, result });
  }

  #steps(steps: readonly Core.Step[]): Tree.Step[] {
    return steps.flatMap((step) => this.#step(step, true) ?? []);
  }

  /** A step of the module keeps its name, which may be exported. A `local` one that only renames a value goes. */
  #step(step: Core.Step, local: boolean): Tree.Step | null {
    switch (step.kind) {
      case "bind": {
        const { pattern } = step;
        if (pattern.kind === "name" && step.value.kind === "lambda") {
          return this.#functions([{ ...step.value.func, variable: pattern.variable }], false, step.span);
        }
        const value = this.#expression(step.value);
        this.#state.hasLists ||= hasRestPattern(pattern);
        if (!local || value.kind !== "reference") return { ...step, value };
        const remaining = removeAliases(this.#state, pattern, value);
        return remaining !== pattern && remaining.kind === "any" ? null : { ...step, pattern: remaining, value };
      }
      case "effect":
        return { ...step, value: this.#expression(step.value) };
      case "for":
        return { ...step, source: this.#expression(step.source), steps: this.#steps(step.steps) };
      case "functions":
        return this.#functions(step.funcs, step.tailrec, step.span);
      case "define-constructor":
        return step;
    }
  }

  #functions(group: readonly Core.NamedFunc[], tailrec: boolean, span: Span): Tree.Functions {
    const state = this.#state;
    const known: KnownFunction[] = group.map(
      (func) => (state.known[func.variable.id] = { func, definedIn: state.body, enclosing: true }),
    );
    const funcs = group.map(({ variable, parameters, rest, body, async, span }) => {
      return { variable, parameters, rest, body: this.#body(body), async, span };
    });
    for (const each of known) each.enclosing = false;
    return { kind: "functions", span, funcs, tailrec };
  }

  #body(expression: Core.Expression): Tree.Expression {
    const state = this.#state;
    const outer = state.body;
    const funcs: Tree.NamedFunc[] = [];
    state.body = { expression, exits: funcs };
    const result = this.#expression(expression);
    state.body = outer;
    if (funcs.length === 0) return result;
    const { span } = expression;
    return { kind: "block", span, steps: [{ kind: "functions", span, funcs, tailrec: false, exits: true }], result };
  }

  #clauses(clauses: readonly Core.Clause[], subject: Core.Expression | null): Tree.Clause[] {
    return clauses.map((clause) => {
      const pattern = subject ? removeAliases(this.#state, clause.pattern, subject) : clause.pattern;
      this.#state.hasLists ||= hasRestPattern(pattern);
      return { pattern, guard: clause.guard && this.#expression(clause.guard), body: this.#expression(clause.body) };
    });
  }

  #call(call: Core.Call): Tree.Expression {
    const state = this.#state;
    const { span, origin } = call;
    if (call.callee.kind === "lambda" && !call.callee.func.async) {
      const { func } = call.callee;
      return this.#block(this.#steps(lambdas.parameterBindings(state, func, call)), this.#body(func.body), span);
    }
    const callee = this.#expression(call.callee);
    const args = this.#items(call.args);
    const known = state.knownCallee(callee);
    // A spread reads better as it is, unless the call could become a jump, or takes the results of a known function.
    const spread = args.length === 1 && args[0]!.kind === "spread" ? args[0]!.value : null;
    const isPlain = tree.allExpressions(args) || (spread?.kind === "call" && state.knownCallee(spread.callee));
    if (!known || (!known.enclosing && known.definedIn === state.top && !isPlain)) {
      return { ...call, callee, args, receiver: call.receiver && (this.#expression(call.receiver) as Core.Reference) };
    }
    const fitted = lambdas.fitArguments(state, known.func, args, span);
    return tree.block(fitted.steps, { kind: "call", span, callee, args: fitted.args, origin }, span);
  }

  #tailCall(tailCall: Core.TailCall): Tree.Expression {
    const state = this.#state;
    const { span } = tailCall;
    const { steps, call } = explicitCall(state, tailCall.call);
    if (isLastCall(state.body, tailCall)) return this.#expression(tree.block(steps, call, span));

    const before = this.#steps(steps);
    const { exit, operands } = splitExit(state, call);
    const args = operands.map(this.#expression);
    state.body.exits.push({ ...exit, body: this.#expression(exit.body) });
    const jump: Tree.Call = { kind: "call", span, callee: tree.reference(exit.variable, span), args, origin: "loop" };
    return tree.block(before, { kind: "tail-call", span, call: jump }, span);
  }

  #primitiveCall(call: Core.PrimitiveCall): Tree.Expression {
    const { primitive, span } = call;
    if (primitive.name === "drop" || primitive.name === "take") this.#state.hasLists = true;
    else if (primitive.name === "flatten") this.#state.flattens = true;
    else if (primitive.name === "set!") this.#state.sets = true;
    if (primitive.folds && !tree.allExpressions(call.args))
      return this.#expression(lambdas.foldSpread(this.#state, call));

    const sequence = sequenceOf(call);
    this.#state.hasSequences ||= sequence !== null;
    if (sequence) return this.#expression(expandSequence(sequence, this.#state));
    if (primitive.isWritten) return this.#call(expand(call, this.#state));
    if (primitive.callback > 0) {
      const inPlace = lambdas.withCallbackInPlace(this.#state, call);
      const steps = this.#steps(inPlace.steps);
      const args = inPlace.args.map(this.#expression);
      if (primitive.name === "fold") return tree.block(steps, { ...call, args }, span);
      return tree.block(steps, lambdas.generatedList(call, args[0]!, (args[1] as Tree.Lambda).func), span);
    }
    const args = this.#items(call.args);
    if (primitive.name === "=" || primitive.name === "not=") {
      const empty = args.findIndex((arg) => arg.kind === "list" && arg.items.length === 0);
      if (empty >= 0) return emptinessTest(args[1 - empty] as Tree.Expression, primitive.name === "=", span);
    }
    return { kind: "primitive-call", span, primitive, args };
  }

  #primitiveValue({ primitive, span }: Core.PrimitiveValue): Core.Reference {
    let definition = this.#primitives.get(primitive);
    if (!definition) {
      const written = lambdas.primitiveFunction(this.#state, primitive, span);
      const func = { ...written, body: this.#body(written.body), variable: this.#state.fresh(primitive.name) };
      this.#state.known[func.variable.id] = { func, definedIn: this.#state.top, enclosing: false };
      definition = { kind: "functions", span, funcs: [func], tailrec: false };
      this.#primitives.set(primitive, definition);
    }
    return tree.reference(definition.funcs[0]!.variable, span);
  }
}

/** `(= xs [])` as a match, which builds no list and can look at the rest of one without copying it. */
function emptinessTest(subject: Tree.Expression, whenEmpty: boolean, span: Span): Tree.Match {
  const empty: Core.Pattern = { kind: "list", span, before: [], rest: null, after: [] };
  const clauses: Tree.Clause[] = [
    { pattern: empty, guard: null, body: tree.literal(whenEmpty, span) },
    { pattern: { kind: "any", span }, guard: null, body: tree.literal(!whenEmpty, span) },
  ];
  return { kind: "match", span, subject, clauses };
}
