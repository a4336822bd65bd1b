/**
 * Moves the call of a `TAIL-CALL` to the tail position of the body that it leaves.
 *
 *     (TRY (TAIL-CALL f (g x)) | _ 0)   becomes   (DO (FUNCTION leave | (leave a) (f a))
 *                                                     (TRY (TAIL-CALL leave (g x)) | _ 0))
 *
 * From then on a `TAIL-CALL` only ever jumps to such an exit, and it does not matter where the body is inlined.
 */
import type * as Core from "../../resolve/core.ts";
import { rewriteTails } from "../../resolve/walk.ts";
import * as tree from "../tree/build.ts";
import type { Body, State } from "./state.ts";

type ExitCall = Core.TailCall["call"];

/** Whether nothing in the body waits for this `TAIL-CALL`, so that it is an ordinary call. */
export function isLastCall(body: Body, call: Core.TailCall): boolean {
  if (!body.lastCalls) {
    const tails = (body.lastCalls = new Set());
    rewriteTails(body.expression!, (tail) => (tails.add(tail), tail));
  }
  return body.lastCalls.has(call);
}

/** Marks the call as one that must not keep its caller's frame, even if it is a method's or JavaScript's. */
export function explicitCall(state: State, call: ExitCall): { steps: Core.Step[]; call: ExitCall } {
  if (call.kind === "call") return { steps: [], call: { ...call, origin: "explicit" } };
  if (call.kind !== "method-call") return { steps: [], call };
  const { span, args } = call;
  const receiver = tree.reference(state.fresh("object"), span);
  const callee: Core.Field = { kind: "field", span, object: receiver, path: [call.name] };
  return {
    steps: [tree.bind(receiver.variable, call.object)],
    call: { kind: "call", span, callee, args, origin: "explicit", receiver },
  };
}

/** Splits a call into an exit that makes it, and the operands to evaluate before leaving. */
export function splitExit(state: State, call: ExitCall): { exit: Core.NamedFunc; operands: Core.Expression[] } {
  const { span } = call;
  const parameters: Core.Variable[] = [];
  const operands: Core.Expression[] = [];
  const pass = (operand: Core.Expression, name = "argument"): Core.Reference => {
    parameters.push(state.fresh(operand.kind === "reference" ? operand.variable.name : name));
    operands.push(operand);
    return tree.reference(parameters.at(-1)!, span);
  };
  const passAll = (args: readonly Core.Argument[]): Core.Argument[] =>
    args.map((arg) => (arg.kind === "spread" ? tree.spread(pass(tree.list([arg], span))) : pass(arg)));

  let body: Core.Expression;
  if (call.kind === "call") {
    const known = state.knownCallee(call.callee);
    const receiver = call.receiver && pass(call.receiver);
    // A function that the body itself defines is out of scope at the exit.
    const callee = known && known.definedIn !== state.body ? call.callee : pass(call.callee, "callee");
    body = { ...call, receiver, callee, args: passAll(call.args) };
  } else if (call.kind === "construct") {
    body = { ...call, args: call.args.map((arg) => pass(arg)) };
  } else {
    body = { ...call, args: passAll(call.args) };
  }
  return { exit: { variable: state.fresh("leave"), parameters, rest: null, body, async: false, span }, operands };
}
