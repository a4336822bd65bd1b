/**
 * What a loop keeps in place of pending calls.
 *
 *     (*link x (bump more))   a root, and the last value built, whose field is still to be filled
 *     [x @(odds rest)]        the list so far
 *     (max n (highest …))     the operands so far, on each side
 *
 * While nothing has been accumulated, the base case's value must come out untouched.
 */
import type * as Tree from "../tree/tree.ts";
import type { Primitive } from "../../resolve/prelude.ts";
import { holeKeys } from "../calls/holes.ts";
import type { Hole, Unit } from "../calls/plan.ts";
import { literal } from "../tree/build.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { evidentType, isWithin, RESULTS } from "../flow/types.ts";
import { lowerValue } from "./expressions.ts";
import { pushItems, pushValues } from "./lists.ts";
import type { Lowering } from "./lowering.ts";
import { operands } from "./operands.ts";
import { foldOperands } from "./primitives.ts";
import type { Destination, Steps } from "./targets.ts";

/** A store with a fixed key is faster, so up to this many are told apart by tests. */
const MOST_TESTED_KEYS = 4;

/** Declares the unit's accumulator, if it has one of its own, and gives the destination of its body. */
export function accumulating(
  l: Lowering,
  { accumulation, sharesAccumulator, holeKeys }: Unit,
  to: Destination,
): Destination {
  if (!accumulation || sharesAccumulator) return to;
  let steps: Steps;
  if (accumulation === "fields") steps = fields(l, [...holeKeys!]);
  else steps = accumulation === "list" ? list(l) : operator(l, accumulation, holeKeys!);
  return { ...to, accumulator: { ...steps, outer: to.accumulator } };
}

function fields(l: Lowering, keys: readonly string[]): Steps {
  const root = l.declare("root", build.constant(null));
  const last = l.declare("last", build.constant(null));
  const key = keys.length > 1 ? l.declare("hole", build.constant("")) : null;
  const isEmpty = (): Flow.Expression => build.binary(build.read(last), "===", build.constant(null));
  const fill = (given: Flow.Expression, name: string): Flow.Expression => {
    const filling = l.atom(given, name);
    const store = (field: Flow.Expression): Flow.Statement[] => [
      build.effect(build.primitive("set!", [build.read(last), field, filling])),
    ];
    let stores = store(keys.length > MOST_TESTED_KEYS ? build.read(key!) : build.constant(keys.at(-1)!));
    for (const each of keys.length > MOST_TESTED_KEYS ? [] : keys.slice(0, -1).reverse()) {
      const field = build.constant(each);
      stores = [build.when(build.binary(build.read(key!), "===", field), store(field), stores)];
    }
    l.emit(build.when(isEmpty(), [build.assign(root, filling)], stores));
    return filling;
  };
  return {
    isEmpty,
    add(hole) {
      l.emit(build.assign(last, fill(lowerValue(l, withoutHole(hole)), "node")));
      if (key) l.emit(build.assign(key, build.constant(holeKeys(hole)[0]!)));
    },
    finish: (result) => (fill(result, "end"), build.read(root)),
  };
}

function withoutHole({ wrapper, index }: Hole): Tree.Expression {
  const empty = literal(null, wrapper.span);
  if (wrapper.kind === "construct") return { ...wrapper, args: wrapper.args.with(index, empty) };
  const { entries } = wrapper as Tree.RecordLiteral;
  return { kind: "record", span: wrapper.span, entries: entries.with(index, { ...entries[index]!, value: empty }) };
}

/** A flag that is only kept if some base case has to ask for it. */
function startedFlag(l: Lowering): { start: () => void; isStarted: () => Flow.Expression } {
  const started = l.declare("started", build.constant(false));
  started.unread = true;
  return {
    start: () => l.emit(build.assign(started, build.constant(true))),
    isStarted: () => ((started.unread = false), build.read(started)),
  };
}

function list(l: Lowering): Steps {
  const items = build.read(l.declare("items", build.plain("list", [])));
  const { start, isStarted } = startedFlag(l);
  return {
    isEmpty: () => build.not(isStarted()),
    add({ wrapper }) {
      pushItems(l, items, (wrapper as Tree.List).items.slice(0, -1));
      start();
    },
    finish(result) {
      if (result.kind === "list") return (pushValues(l, items, result.operands), items);
      const end = l.atom(result, "end");
      return build.conditional(isStarted(), build.callHelper("append", [items, end], result.at), end);
    },
  };
}

function operator(l: Lowering, primitive: Primitive, sides: ReadonlySet<string>): Steps {
  const [left, right] = ["left", "right"].map((side) =>
    sides.has(side) ? l.declare(side, build.constant(primitive.folds!.identity)) : null,
  );
  const { start, isStarted } = startedFlag(l);
  return {
    isEmpty: () => build.not(isStarted()),
    add({ wrapper, index }) {
      const { args, span } = wrapper as Tree.PrimitiveCall;
      const combine = (values: Flow.Expression[]): Flow.Expression => foldOperands(l, primitive, values, span.start);
      if (index > 0) l.emit(build.assign(left!, combine([build.read(left!), ...operands(l, args.slice(0, index))])));
      const after = operands(l, args.slice(index + 1));
      if (after.length > 0) l.emit(build.assign(right!, combine([...after, build.read(right!)])));
      start();
    },
    finish(result) {
      const around = (middle: Flow.Expression): Flow.Expression =>
        build.primitive(primitive, [
          ...(left ? [build.read(left)] : []),
          middle,
          ...(right ? [build.read(right)] : []),
        ]);
      if (isWithin(evidentType(result), RESULTS[primitive.result])) return around(result);
      const end = l.atom(result, "end");
      return build.conditional(isStarted(), around(end), end);
    },
  };
}
