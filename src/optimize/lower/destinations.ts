/** Where a value goes. Lowering toward a destination needs no function around a statement, so a jump can cross anything. */
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { assignAll } from "../flow/order.ts";
import type { Lowering } from "./lowering.ts";
import type { Destination } from "./targets.ts";

export const RETURN: Destination = { kind: "return", variable: null, offset: null, exit: null, accumulator: null };
export const DROP: Destination = { ...RETURN, kind: "drop" };

export function assignTo(variable: Flow.Variable, offset: Flow.Variable | null = null): Destination {
  return { kind: "assign", variable, offset, exit: null, accumulator: null };
}

const NEEDS_NO_EVALUATION: ReadonlySet<string> = new Set(["constant", "read", "global", "lambda"]);

export function deliver(l: Lowering, value: Flow.Expression, to: Destination, offset?: Flow.Expression): void {
  for (let each = to.accumulator; each; each = each.outer) value = each.finish(value);
  if (to.kind === "return") return l.emit({ kind: "return", value });
  if (to.variable) assignAll([to.variable], [value], l.out);
  else if (!value.pure || !NEEDS_NO_EVALUATION.has(value.kind)) l.emit(build.effect(value));
  if (to.offset) l.emit(build.assign(to.offset, offset ?? build.constant(0)));
  if (to.exit) l.emit(build.breakTo(to.exit));
}

/** The destination, with this exit if it has no other way to leave. Whoever gives one ends with `closeLabel`. */
export function leaving(to: Destination, exit: Flow.Label): Destination {
  if (to.kind === "return" || to.exit) return to;
  return { kind: to.kind, variable: to.variable, offset: to.offset, exit, accumulator: to.accumulator };
}

/** Makes the statements from `mark` on a loop if something continues it, or a block if something must break out. */
export function closeLabel(l: Lowering, label: Flow.Label, mark: number): void {
  if (label.continues === 0 && label.breaks === 0) return;
  const body = l.take(mark);
  if (label.continues > 0) return l.emit({ kind: "loop", label, body });
  trimBreaks(body, label);
  if (label.breaks > 0) l.emit({ kind: "block", label, body });
  else l.emitAll(body);
}

/** Removes the breaks that only lead to where control would go anyway. */
function trimBreaks(statements: Flow.Statement[], label: Flow.Label): void {
  const last = statements.at(-1);
  if (last?.kind === "break" && last.label === label) {
    statements.pop();
    label.breaks--;
  } else if (last?.kind === "if") {
    trimBreaks(last.yes, label);
    trimBreaks(last.no, label);
  } else if (last?.kind === "try") {
    trimBreaks(last.body, label);
    trimBreaks(last.handler, label);
  } else if (last?.kind === "block") trimBreaks(last.body, label);
}

/** Longer chains of `?:` read better as statements. */
const DEEPEST_CONDITIONAL = 6;

/** Gives what the statements from `mark` on assign to `result`: as an expression, where that is possible. */
export function assignedValue(l: Lowering, result: Flow.Variable, mark: number): Flow.Expression {
  const statements = l.take(mark);
  let assignments = 0;
  const fold = (statement: Flow.Statement | undefined, depth: number): Flow.Expression | null => {
    if (statement?.kind === "assign" && statement.variable === result) return (assignments++, statement.value);
    if (statement?.kind !== "if" || statement.yes.length !== 1 || statement.no.length !== 1) return null;
    const yes = depth < DEEPEST_CONDITIONAL && fold(statement.yes[0], depth + 1);
    const no = yes && fold(statement.no[0], depth + 1);
    return yes && no ? build.conditional(statement.value, yes, no) : null;
  };
  const value = fold(statements.at(-1), 0);
  if (value && assignments === result.sources!.length) {
    l.emitAll(statements.slice(0, -1));
    return value;
  }
  l.emit(build.declare(result, null));
  l.emitAll(statements);
  return build.read(result);
}
