/**
 * Adds the test of the depth to each counted function, and the count itself to as little code as will do, since that
 * costs more: only to the branch that makes the calls, and not at all to a small function that its callees count.
 */
import * as build from "../flow/build.ts";
import { counting, framesOf } from "../flow/counting.ts";
import type * as Flow from "../flow/flow.ts";
import { rewrite } from "../flow/rewrite.ts";
import { bodiesOf, Variables } from "../flow/variables.ts";

/** The calls that may lead back to the function. */
const callsIn = (body: readonly Flow.Statement[]): Flow.Expression[] => new Variables(false).statements(body).driven;

/** A frame has room for so many operands beside as many as it has parameters. */
const SPARE_OPERANDS = 8;

/** How many words a handover adds to each native frame, since an engine keeps room for the operands of the widest call. */
export function roomFor(handover: Flow.Expression, { parameters }: Flow.Func): number {
  return Math.max(0, handover.operands.length - parameters.length - SPARE_OPERANDS);
}

/** How many small frames each function adds to the depth. */
export function weigh(handovers: ReadonlyMap<Flow.Counted, Flow.Expression>): Map<Flow.Counted, number> {
  const counted = [...handovers.keys()];
  const named = new Map(counted.map((each) => [each.variable, each]));
  const calleeOf = ({ kind, operands: [callee] }: Flow.Expression): Flow.Counted | undefined =>
    kind === "call" && callee!.kind === "read" ? named.get(callee!.variable) : undefined;
  const callees = new Map(counted.map((each) => [each, callsIn(each.func.body).map(calleeOf)]));
  // One that calls a function value always counts, so it can count for its caller too.
  const alwaysCounts = new Set<Flow.Counted | undefined>(
    counted.filter((each) => callees.get(each)!.includes(undefined)),
  );
  const weights = new Map(counted.map((each) => [each, framesOf(each.func, roomFor(handovers.get(each)!, each.func))]));
  const spared = counted.filter(
    (each) => weights.get(each) === 1 && callees.get(each)!.every((callee) => alwaysCounts.has(callee)),
  );
  for (const each of spared) weights.set(each, 0);
  for (const callee of new Set(spared.flatMap((each) => callees.get(each)!)))
    weights.set(callee!, weights.get(callee!)! + 1);
  return weights;
}

/** The innermost branch that has all the calls. */
function branchWithCalls(body: Flow.Statement[]): Flow.Statement[] {
  const hasCalls = (statement: Flow.Statement): boolean => callsIn([statement]).length > 0;
  const [only, other] = body.filter(hasCalls);
  if (other || only?.kind !== "if" || hasCalls(build.effect(only.value))) return body;
  const [branch, second] = bodiesOf(only).filter((each) => each.some(hasCalls));
  return second ? body : branchWithCalls(branch!);
}

/** An `ASYNC` function is on the stack up to its first wait, so its body becomes a function of its own. */
export function count(
  { func, self, chained }: Flow.Counted,
  frames: number,
  handover: Flow.Expression,
  limit: number,
): void {
  const { async, at, body, name } = func;
  const test = (depth: Flow.Expression): Flow.Statement =>
    build.when(build.binary(depth, ">=", build.constant(limit)), [{ kind: "return", value: handover }]);
  let own = body.splice(0).slice(chained ? 1 : 0);
  if (async)
    own = [{ kind: "return", value: build.call(build.lambda({ ...build.func([], own, at), async, name }), []) }];
  if (chained) body.push(build.declare(chained, build.callHelper("enterAsync", [self])));
  for (const statement of counting(frames, test, own, branchWithCalls(own))) body.push(statement);
  func.async = false;
}

/**
 * The same for a private cycle, whose functions get the depth as a last argument, which costs far less. A call from
 * outside the cycle leaves it out, and so does the driver.
 */
export function countPrivately({ func }: Flow.Counted, frames: number, handover: Flow.Expression, limit: number): void {
  const depth = build.variable("depth", null);
  const [given, deeper] = [build.read(depth), build.plus(build.read(depth), frames)];
  const withDepth = (call: Flow.Expression): Flow.Expression => ({ ...call, operands: [...call.operands, deeper] });
  const own = rewrite(func.body.splice(0), {
    compound: (each) => (each.kind === "driven" ? { ...each, operands: each.operands.map(withDepth) } : each),
  });
  const value = build.callHelper("deepFrom", [given, ...handover.operands.slice(1)], handover.at);
  func.parameters = [...func.parameters, depth];
  func.body.push(
    build.when(build.binary(given, "===", build.constant(undefined)), [
      build.assign(depth, build.field(build.helper("stack"), "depth")),
    ]),
    build.when(build.binary(given, ">=", build.constant(limit)), [{ kind: "return", value }]),
  );
  for (const statement of own) func.body.push(statement);
}
