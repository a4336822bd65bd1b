/** Builds the graph of expressions and steps. Each is looked at once. */
import { isHole } from "../../resolve/core.ts";
import type * as Core from "../../resolve/core.ts";
import { AWAIT, type Failure, type Kinds, Slot } from "../flow/graph.ts";
import { CHANGING, HARMLESS } from "../stated/builtins.ts";
import { ALL, Kind, literalType } from "../stated/type.ts";
import { call, headOf, loop, primitiveValue } from "./calls.ts";
import { type Checker, type Facts, NO_FACTS, placeOf } from "./checker.ts";
import { enter, list, record } from "./collections.ts";
import { define, defineFunctions, lambda } from "./functions.ts";
import { checkDropped, checkMethod } from "./lints.ts";
import { bind, match } from "./patterns.ts";
import { primitiveCall } from "./primitives.ts";
import { asserted, examine } from "./tests.ts";

const FINISHED: Kinds = { kind: "kinds", mask: ALL & ~Kind.promise, role: "finally" };

export function slotOf(checker: Checker, node: Core.Expression, isTested: boolean): Slot {
  const { solver } = checker;
  switch (node.kind) {
    case "literal":
      if (!isHole(node)) return solver.holding(solver.scalar(literalType(node.value)));
      if (node.attempt) checker.evaluate(node.attempt);
      return solver.any;
    case "reference":
      return solver.filtered(checker.whole(node.variable), checker.fact(node));
    case "primitive-value":
      return primitiveValue(node.primitive);
    case "global":
      return checker.definitions.global();
    case "embedded":
      return solver.any;
    case "field": {
      let slot = checker.evaluate(node.object);
      let place = placeOf(node.object);
      node.path.forEach((name, index) => {
        const mode = isTested && index === node.path.length - 1 ? "tested" : "read";
        place &&= `${place}.${name}`;
        slot = checker.narrowed(solver.take(slot, { kind: "field", name, mode }, checker.site(node)), place);
      });
      return slot;
    }
    case "call":
      return call(checker, node, checker.evaluate(node.callee), node.args);
    case "method-call": {
      const isOfGlobal =
        node.object.kind === "global" || (node.object.kind === "field" && node.object.object.kind === "global");
      const isHarmless = isOfGlobal ? !CHANGING.test(node.name) : HARMLESS.test(node.name);
      const object = checker.evaluate(node.object);
      checkMethod(checker, object, node.name, headOf(node)!);
      return call(checker, node, object, node.args, { kind: "call", method: node.name, isHarmless });
    }
    case "primitive-call":
      return primitiveCall(checker, node);
    case "construct": {
      const variable = checker.analysis.signatures.constructors.get(node);
      return call(checker, node, variable ? checker.whole(variable) : solver.any, node.args);
    }
    case "tail-call":
      checker.give(node.call, checker.enclosing?.result ?? new Slot(), checker.site(node));
      return solver.never;
    case "lambda": {
      const { slot, finish } = lambda(checker, node.func);
      finish();
      return slot;
    }
    case "loop":
      return loop(checker, node);
    case "match":
      return match(checker, node, new Slot());
    case "try": {
      const out = new Slot();
      const { failures } = solver.work;
      const { length } = failures;
      const body = checker.inBranch(node, NO_FACTS, undefined, () => checker.evaluate(node.body));
      failures.push(...failures.splice(length).filter((failure) => !isProvoked(failure)));
      solver.flow(body, out, "branch", checker.site(node.body));
      return match(checker, node, out);
    }
    case "finally": {
      const slot = checker.evaluate(node.body);
      if (node.body.kind === "call" || node.body.kind === "method-call")
        checker.demand(slot, FINISHED, checker.site(node.body));
      checker.scoped(() => perform(checker, node.steps));
      return slot;
    }
    case "if":
      return choose(checker, node).out;
    case "logical":
      return examine(checker, node, false).slot;
    case "block":
      return checker.scoped(() => (perform(checker, node.steps), checker.evaluate(node.result, isTested)));
    case "list":
      return list(checker, node);
    case "record":
      return record(checker, node);
    case "await":
      return solver.take(checker.evaluate(node.value), AWAIT, checker.site(node));
  }
}

/** In a `TRY`, a `null` or a constant that is sure to throw may be there to be caught. */
function isProvoked({ arrival: { value, by }, use }: Failure): boolean {
  return value.mask === Kind.null || (by?.site ?? use.site)?.node?.kind === "literal";
}

function choose(checker: Checker, node: Core.If) {
  const tested = examine(checker, node.test, true);
  const out = new Slot();
  const give = (facts: Facts, result: Core.Expression): boolean =>
    checker.inBranch(node, facts, tested.flag, () => {
      const site = checker.site(result);
      if (result.span === node.span) site.isImplied = true;
      return checker.give(result, out, site).arrivals.length > 0;
    });
  const yesReturns = give(tested.yes, node.yes);
  const noReturns = give(tested.no, node.no);
  return { out, after: !yesReturns ? tested.no : !noReturns ? tested.yes : NO_FACTS };
}

/** What a step rules out holds for the steps after it. */
export function perform(checker: Checker, steps: readonly Core.Step[], isTopLevel = false): void {
  for (const step of steps) {
    switch (step.kind) {
      case "bind": {
        const { pattern, value } = step;
        if (pattern.kind === "name" && define(checker, pattern.variable, value, isTopLevel)) break;
        const tested = examine(checker, value, false);
        bind(checker, pattern, tested.slot, value);
        const isTest = value.kind === "logical" || value.kind === "primitive-call" || value.kind === "call";
        if (pattern.kind === "name" && isTest && tested.yes.size + tested.no.size > 0)
          checker.tests.set(pattern.variable, tested);
        break;
      }
      case "effect":
        if (step.value.kind === "if") checker.learn(choose(checker, step.value).after);
        else checker.learn(examine(checker, step.value, false).after ?? asserted(checker, step.value));
        checkDropped(checker, step.value);
        break;
      case "for":
        enter(checker, step);
        checker.scoped(() => perform(checker, step.steps));
        break;
      case "functions":
        defineFunctions(checker, step.funcs, isTopLevel);
        break;
      case "define-constructor":
        break;
    }
  }
}
