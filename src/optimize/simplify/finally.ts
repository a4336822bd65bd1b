/**
 * Turns `FINALLY` into a `TRY` that notes how the body ended, so that no later pass knows of it.
 *
 *     (FINALLY body step …)   becomes   (DO outcome <= (TRY (*value body) | error (*thrown error))
 *                                           step …
 *                                           (MATCH outcome | (*thrown error) (throw error) | (*value v) v))
 *
 * A `TAIL-CALL` in the body is one more outcome, which holds its operands. The `TRY` is then the body of a loop that
 * runs once, so that the `TAIL-CALL` leaves only that.
 */
import type * as Core from "../../resolve/core.ts";
import { rewriteParts } from "../../resolve/walk.ts";
import * as tree from "../tree/build.ts";
import { explicitCall, splitExit } from "./exits.ts";
import type { State } from "./state.ts";

export function withoutFinally(state: State, { body, steps, span }: Core.Finally): Core.Expression {
  const [outcome, caught, error] = [state.fresh("outcome"), state.fresh("error"), state.fresh("error")];
  const made = (tag: string, args: readonly Core.Expression[]): Core.Construct => ({
    kind: "construct",
    span,
    tag,
    args,
  });
  const taken = (tag: string, fields: readonly Core.Variable[], then: Core.Expression): Core.Clause => ({
    pattern: { kind: "constructor", span, tag, fields: fields.map((field) => tree.name(field, span)) },
    guard: null,
    body: then,
  });
  const clauses = [taken("thrown", [error], tree.primitiveCall("throw", [tree.reference(error, span)], span))];

  const postpone = (part: Core.Expression): Core.Expression => {
    const inner = rewriteParts(part, { expression: (each, position) => (position === "body" ? each : postpone(each)) });
    if (inner.kind !== "tail-call") return inner;
    const { steps: before, call } = explicitCall(state, inner.call);
    const { exit, operands } = splitExit(state, call);
    const tag = `call${clauses.length}`;
    clauses.push(taken(tag, exit.parameters, { ...inner, call: exit.body as Core.TailCall["call"] }));
    // A constructor that is called has at least one field.
    const held = operands.length > 0 ? operands : [tree.literal(null, span)];
    return tree.block(before, { ...inner, call: made(tag, held) }, inner.span);
  };

  let attempt: Core.Expression = {
    kind: "try",
    span,
    body: made("value", [postpone(body)]),
    clauses: [{ pattern: tree.name(caught, span), guard: null, body: made("thrown", [tree.reference(caught, span)]) }],
  };
  if (clauses.length > 1) {
    const func = { variable: state.fresh("attempt"), parameters: [], rest: null, body: attempt, async: false, span };
    attempt = { kind: "loop", span, func, args: [], tailrec: false };
  }
  const subject = tree.reference(outcome, span);
  clauses.push({
    pattern: { kind: "any", span },
    guard: null,
    body: { kind: "field", span, object: subject, path: ["a"] },
  });
  return {
    kind: "block",
    span,
    steps: [tree.bind(outcome, attempt), ...steps],
    result: { kind: "match", span, subject, clauses },
  };
}
