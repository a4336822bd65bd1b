/** How a twin's case gets back the variables that its frame holds. */
import { fieldName } from "../../resolve/core.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { rewrite } from "../flow/rewrite.ts";
import { evidentType, typeOf } from "../flow/types.ts";
import { bodiesOf, isRead, Variables } from "../flow/variables.ts";

/** A variable that a case reads more often than this is worth a name. */
const MOST_READS = 2;

/** Frames with as many variables have one shape, which keeps the driver's own reads fast. */
export const keyAt = (index: number): string => (index < 26 ? fieldName(index) : `v${index}`);

/**
 * Puts the restoring of `fields` before `body`. A variable that the body hardly uses, and that no other case `needs`
 * from it, is read from the frame on the spot. One of a known type keeps its name, which spares it checks.
 * Nor does the `result` need a second name, since only the last statement before a jump assigns it.
 */
export function restoring(
  fields: ReadonlyMap<Flow.Variable, Flow.Expression>,
  result: Flow.Variable,
  body: readonly Flow.Statement[],
  needs: (variable: Flow.Variable) => boolean,
): Flow.Statement[] {
  const [first, ...others] = body;
  const uses = new Variables(false).statements(others);
  const inPlace = new Map<Flow.Variable, Flow.Expression>();
  const isFree = (variable: Flow.Variable, most: number): boolean => {
    const [count, read] = [
      uses.declared.has(variable) ? Infinity : (uses.mentioned.get(variable) ?? 0),
      build.read(variable),
    ];
    return count <= most && (count === 0 || typeOf(read) === evidentType(read)) && !needs(variable);
  };
  const copy = first?.kind === "assign" && isRead(first.value, result) ? first.variable : null;
  if (copy && isFree(copy, Number.MAX_VALUE)) inPlace.set(copy, build.read(result, -1, false));
  else uses.statements(body.slice(0, 1));
  const code = inPlace.size > 0 ? others : body;
  const restores: Flow.Statement[] = [];
  for (const [variable, value] of fields) {
    if (variable === copy && code === others) continue;
    if (isFree(variable, MOST_READS)) inPlace.set(variable, { ...value, pure: true });
    else restores.push({ kind: "assign", variable, value });
  }
  const read = (each: Flow.Read): Flow.Expression =>
    inPlace.has(each.variable) ? { ...inPlace.get(each.variable)!, at: each.at } : each;
  return [...restores, ...withoutIdle(rewrite(code, { read }))];
}

/** Takes out each `result = result`, in place. */
function withoutIdle(body: Flow.Statement[]): Flow.Statement[] {
  for (let index = body.length - 1; index >= 0; index--) {
    const statement = body[index]!;
    if (statement.kind === "assign" && isRead(statement.value, statement.variable)) body.splice(index, 1);
    else bodiesOf(statement).forEach(withoutIdle);
  }
  return body;
}
