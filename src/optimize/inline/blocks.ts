/**
 * Reduces a block, and removes the bindings that inlining made where it can: one that renames a value, one that is
 * not used, one that is used once, and a lambda whose calls have all taken its body.
 */
import type * as Tree from "../tree/tree.ts";
import { rewriteSteps, variablesOf } from "../tree/walk.ts";
import * as tree from "../tree/build.ts";
import { matchAtEnds } from "./cases.ts";
import { type Context, DEEPEST, type Definition, type Wanted } from "./context.ts";
import { bindingsOf, verdictOf } from "./known-values.ts";
import { type Atom } from "./ledger.ts";
import { reduce, reduceFunction } from "./reduce.ts";
import { substitute } from "../simplify/single-use.ts";
import { withoutUnused } from "./unused.ts";

/** A longer text keeps its name, and is not written out at each use. */
const SHORT_TEXT = 20;

/** A call of a function with a rest parameter is written in one way if the function is known, and in another if not. */
export function canBecomeKnown(func: Tree.Func): boolean {
  return !func.rest && !func.async;
}

/** Its steps can join those around it. With a function among them, it may be where a label or an exit delivers. */
export function isFlat(value: Tree.Expression): value is Tree.Block {
  return value.kind === "block" && value.steps.every(({ kind }) => kind !== "functions");
}

function branches(value: Tree.Expression): boolean {
  return value.kind === "block" ? branches(value.result) : value.kind === "if" || value.kind === "match";
}

export function reduceGroup(context: Context, step: Tree.Functions, wanted: Wanted = "value"): Tree.Functions {
  const definitions = step.funcs.map((func): Definition => ({ func, stage: "open" }));
  for (const definition of definitions) context.definitions.set(definition.func.variable, definition);
  for (const definition of definitions) definition.func = reduceFunction(context, definition.func, wanted);
  const isKept = definitions.length > 1 || step.exits || context.ledger.joins.has(step.funcs[0]!.variable);
  for (const definition of definitions) definition.stage = isKept ? "kept" : "finished";
  const funcs = definitions.map(({ func }) => func);
  return funcs.every((func, index) => func === step.funcs[index]) ? step : { ...step, funcs };
}

/** If the steps from `start` on only have effects, drops those that come to nothing, as a check on a lambda does. */
function withoutPassedChecks(context: Context, steps: readonly Tree.Step[], start: number): readonly Tree.Step[] {
  const checks = steps.slice(start);
  if (!checks.every((step) => step.kind === "effect")) return steps;
  const reduced = checks.map((step) => ({ ...step, value: reduce(context, step.value, "value") }));
  return [...steps.slice(0, start), ...reduced.filter(({ value }) => value.kind !== "literal")];
}

export function reduceBlock(context: Context, block: Tree.Block, wanted: Wanted): Tree.Expression {
  const steps = new Steps(context);
  const written = block.result;
  const matched = written.kind === "match" && written.subject.kind === "reference" ? written.subject.variable : null;
  let result: Tree.Expression | null = null;
  let all = block.steps;
  for (let index = 0; index < all.length && !result; index++) {
    const step = all[index]!;
    const pattern = step.kind === "bind" ? step.pattern : null;
    const namesSubject = pattern?.kind === "name" && pattern.variable === matched;
    if (namesSubject && context.temporaries.has(matched)) all = withoutPassedChecks(context, all, index + 1);
    const feedsMatch = namesSubject && index === all.length - 1;
    if (step.kind !== "bind" || (!feedsMatch && (pattern!.kind === "name" || pattern!.kind === "any"))) {
      steps.add(step, wanted);
      continue;
    }
    const subject = reduce(context, step.value, "matched");
    if (feedsMatch) result = matchAtEnds(context, written as Tree.Match, subject, matched, wanted);
    else if (subject !== step.value && branches(subject) && context.depth <= DEEPEST) {
      // A binding is a match whose one clause is the rest of the block.
      const body = tree.block(all.slice(index + 1), written, block.span);
      const clauses = [{ pattern: step.pattern, guard: null, body }];
      result = matchAtEnds(
        context,
        { kind: "match", span: step.pattern.span, subject, clauses },
        subject,
        null,
        wanted,
      );
    }
    if (!result) steps.bind(step, subject);
  }
  result = steps.finish(result ?? reduce(context, written, wanted));
  const { kept } = steps;
  const isSame =
    result === written && kept.length === block.steps.length && kept.every((step, at) => step === block.steps[at]);
  return isSame ? block : tree.block(kept, result, block.span);
}

/** The steps of a `FOR`, which have no result. */
export function reduceLoop(context: Context, loop: Tree.For): Tree.For {
  const source = reduce(context, loop.source, "value");
  const steps = new Steps(context);
  for (const step of loop.steps) steps.add(step, "value");
  steps.finish(tree.literal(null, loop.span));
  const isSame = steps.kept.length === loop.steps.length && steps.kept.every((step, at) => step === loop.steps[at]);
  return isSame && source === loop.source ? loop : { ...loop, source, steps: steps.kept };
}

class Steps {
  readonly #context: Context;
  readonly #discardsBefore: number;
  kept: Tree.Step[] = [];

  constructor(context: Context) {
    this.#context = context;
    this.#discardsBefore = context.ledger.discards;
  }

  add(step: Tree.Step, wanted: Wanted): void {
    const context = this.#context;
    if (step.kind === "functions") {
      const func = step.funcs[0]!;
      if (context.state.unnamed.has(func.variable) && canBecomeKnown(func)) this.#postpone(step);
      else this.kept.push(reduceGroup(context, step, context.ledger.joins.has(func.variable) ? wanted : "value"));
    } else if (step.kind === "bind") {
      const { pattern, value } = step;
      const isName = pattern.kind === "name" || pattern.kind === "any";
      // A lambda is reduced where it ends up.
      const isLeft = pattern.kind === "name" && value.kind === "lambda" && canBecomeKnown(value.func);
      this.bind(step, isLeft ? value : reduce(context, value, isName ? "value" : "matched"));
    } else if (step.kind === "for") this.kept.push(reduceLoop(context, step));
    else this.kept.push(...rewriteSteps([step], { expression: (part) => reduce(context, part, "value") }));
  }

  bind(step: Tree.Bind, reduced: Tree.Expression): void {
    const context = this.#context;
    const { ledger, temporaries, tags } = context;
    const { pattern, span } = step;
    let value = reduced;
    for (; reduced !== step.value && isFlat(value); value = value.result) {
      for (const inner of value.steps) this.kept.push(inner);
    }
    if (pattern.kind === "name") {
      const { variable } = pattern;
      if (value.kind === "lambda" && canBecomeKnown(value.func)) {
        context.state.unnamed.add(variable);
        return this.#postpone({ kind: "functions", span, funcs: [{ ...value.func, variable }], tailrec: false });
      }
      const isParameter = value.kind === "reference" && context.state.unnamed.has(variable);
      if ((isParameter || temporaries.has(variable)) && this.#canStandFor(variable, value))
        return ledger.alias(variable, value);
    } else if (pattern.kind !== "any" && pattern.kind !== "as" && verdictOf(pattern, value, tags) === "matches") {
      for (const each of bindingsOf(pattern, value, tags, (variable) => ledger.refer(variable, span))) {
        if (reduced !== step.value) for (const variable of variablesOf(each.pattern)) temporaries.add(variable);
        this.bind(each, each.value);
      }
      return;
    }
    this.kept.push(value === step.value ? step : { ...step, value });
  }

  #canStandFor(variable: Tree.Variable, value: Tree.Expression): value is Atom {
    const { state, definitions, ledger } = this.#context;
    if (value.kind === "reference") return state.effects.isPure(value) && !definitions.get(value.variable)?.func.rest;
    if (value.kind !== "literal") return false;
    return typeof value.value !== "string" || value.value.length <= SHORT_TEXT || ledger.uses(variable) <= 1;
  }

  #postpone(step: Tree.Functions): void {
    const func = step.funcs[0]!;
    this.#context.definitions.set(func.variable, { func, stage: "waiting" });
    this.kept.push(step);
  }

  /** Goes backward, since what becomes of a step depends on those after it. Gives the block's result. */
  finish(reduced: Tree.Expression): Tree.Expression {
    const context = this.#context;
    const { ledger, temporaries } = context;
    const { effects, unnamed } = context.state;
    const after: Tree.Step[] = [];
    let result = reduced;
    for (const step of this.kept.reverse()) {
      if (step.kind === "functions") {
        const definition = context.definitions.get(step.funcs[0]!.variable)!;
        if (definition.stage === "moved") continue;
        if (definition.stage !== "waiting") after.push(step);
        else if (ledger.uses(definition.func.variable) === 0) ledger.discard(definition.func.body);
        else after.push(reduceGroup(context, step));
        continue;
      }
      if (step.kind === "effect" && step.value.kind === "literal") continue;
      const name = step.kind === "bind" && step.pattern.kind === "name" ? step.pattern.variable : null;
      // A list that a function of the prelude goes through need not be made, if it stands at the loop.
      const mayGo = name && (temporaries.has(name) || (unnamed.has(name) && tree.isNewList((step as Tree.Bind).value)));
      if (step.kind !== "bind" || (step.pattern.kind !== "any" && !mayGo)) after.push(step);
      else if (!name || ledger.uses(name) === 0) {
        if (effects.isPure(step.value)) ledger.discard(step.value);
        else after.push({ kind: "effect", span: step.span, value: step.value });
      } else {
        const isLast = after.length === 0 && ledger.uses(name) === 1;
        const substituted = isLast && substitute(effects, name, step.value, result);
        if (substituted) result = substituted;
        else after.push(step);
      }
    }
    this.kept = after.reverse();
    if (ledger.discards > this.#discardsBefore && this.kept.some(({ kind }) => kind === "functions")) {
      this.kept = withoutUnused(this.kept, [result], () => true);
    }
    return result;
  }
}
