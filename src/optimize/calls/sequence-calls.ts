/** The kind of each call whose result an `@` of a `SEQUENCE` takes. What it costs is up to the walk, and not to the call. */
import type * as Core from "../../resolve/core.ts";
import { sequenceOf } from "../../resolve/sequences.ts";
import { forEachPart, forEachTopPart, tailsOf } from "../../resolve/walk.ts";
import type { Verdict } from "./reasons.ts";
import { calleeName } from "./waiting.ts";

const LAST = "it is the last item, so what it gives takes the place of this sequence in the walk";
const WAITING = "the rest of the sequence is waiting, so the walk keeps its frame on the heap";

export function sequenceCalls(module: Core.Module): Verdict[] {
  const verdicts: Verdict[] = [];
  const spliced = new Set<Core.Expression>();

  function spread(value: Core.Expression, isLast: boolean): void {
    for (const tail of tailsOf(value)) {
      const inner = sequenceOf(tail);
      if (inner) {
        spliced.add(tail);
        noteItems(inner.items, isLast);
      } else if (tail.kind === "call" || tail.kind === "method-call") {
        const callee = calleeName(tail.kind === "call" ? tail.callee : tail);
        verdicts.push({
          span: tail.span,
          callee,
          kind: isLast ? "tail-call" : "heap",
          reason: isLast ? LAST : WAITING,
        });
      }
    }
  }
  function noteItems(items: readonly Core.Item[], endsSequence: boolean): void {
    for (const [index, item] of items.entries()) {
      const isLast = endsSequence && index === items.length - 1;
      if (item.kind === "spread") spread(item.value.kind === "await" ? item.value.value : item.value, isLast);
      else if (item.kind === "when-items") noteItems(item.items, isLast);
      else if (item.kind === "for-items") noteItems(item.items, false);
    }
  }
  function visit(form: Core.Expression): void {
    if (!spliced.has(form)) noteItems(sequenceOf(form)?.items ?? [], true);
    forEachPart(form, visit);
  }
  forEachTopPart(module, visit);
  return verdicts;
}
