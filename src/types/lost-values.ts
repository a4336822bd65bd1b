/** Values that suit every use, and still come to nothing: a result that is dropped, or a promise that is not waited for. */
import * as problems from "../diagnostics/type-problems.ts";
import type * as Core from "../resolve/core.ts";
import type { Checker, Scope, Site } from "./checker.ts";
import { printType } from "./print.ts";
import { NULL, type Promiser, type Type } from "./type.ts";

const COLLECTIONS = new Set(["dict", "set", "queue", "priority-queue"]);
const ASKING =
  /^(filter|find|find-index|any\?|all\?|partition|take-while|drop-while|some|every|find(Last)?(Index)?|(dict|set)\.filter)$/;

/** Notes the calls that give a step its value. */
export function noteDropped(checker: Checker, value: Core.Expression): void {
  if (value.kind === "if") for (const branch of [value.yes, value.no]) noteDropped(checker, branch);
  else if (value.kind === "match") for (const { body } of value.clauses) noteDropped(checker, body);
  else if (value.kind === "block") noteDropped(checker, value.result);
  else checker.dropped.add(value);
}

/** Only of what could be taken to change a collection in place. */
export function checkDropped(checker: Checker, node: Core.Expression, callee: Type, site: Site): void {
  if (!checker.dropped.has(node)) return;
  let name: string | undefined;
  if (node.kind === "primitive-call") {
    const { primitive } = node;
    if (primitive.result === "list" && (primitive.callback === 0 || primitive.name.startsWith("sort")))
      name = primitive.name;
  } else if (callee.kind === "signature" && COLLECTIONS.has(callee.owner?.library ?? "")) {
    const takesFunction = callee.parameters.some(({ kind }) => kind === "signature");
    if (!takesFunction || callee.owner!.name === "dict.update") name = callee.owner!.name;
  }
  // As with any `null`, a `TRY` excuses it: the call may be there to see whether it throws.
  if (name) checker.fault(site, undefined, { given: NULL, word: () => problems.resultUnused(name) });
}

/** `result` is what a function gives that is passed to `by`. */
export function checkAnswer(checker: Checker, result: Type, by: Promiser, where: Pick<Site, "scope" | "span">): void {
  if (result.kind === "promise" && (!by.place || by.library) && ASKING.test(by.name))
    checker.fault(where, undefined, { given: result, word: () => problems.promiseAsAnswer(by.name) });
}

export function checkFinally(checker: Checker, body: Core.Expression, given: Type, scope: Scope): void {
  if (given.kind === "promise" && (body.kind === "call" || body.kind === "method-call"))
    checker.fault({ scope, span: body.span }, undefined, {
      given,
      word: () => problems.promiseInFinally(printType(given)),
    });
}
