/** The arms of a choice. */
import type * as Tree from "../tree/tree.ts";
import { choose } from "../flow/branches.ts";
import type * as Flow from "../flow/flow.ts";
import { lowerInto } from "./expressions.ts";
import type { Lowering } from "./lowering.ts";
import type { Destination } from "./targets.ts";

/** One of the ways that a test or a match can go. It may have started already, at `mark`. */
export function branch(
  l: Lowering,
  expression: Tree.Expression,
  to: Destination,
  mark = l.out.length,
): Flow.Statement[] {
  lowerInto(l, expression, to);
  return l.take(mark);
}

export function emitIf(l: Lowering, test: Flow.Expression, yes: Flow.Statement[], no: Flow.Statement[]): void {
  l.emitAll(choose(test, yes, no));
}
