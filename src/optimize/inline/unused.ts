/** Drops the functions that nothing needs any more. One that is never called is no label, nor is a loop that it calls. */
import type * as Tree from "../tree/tree.ts";
import { rewriteSteps, somePart } from "../tree/walk.ts";

/** `needed` is what comes after the steps. Only a function that `isSpare` may go. */
export function withoutUnused(
  steps: readonly Tree.Step[],
  needed: readonly Tree.Expression[],
  isSpare: (variable: Tree.Variable) => boolean,
): Tree.Step[] {
  const used = new Set<Tree.Variable>();
  const note = (root: Tree.Expression): Tree.Expression => {
    somePart(root, (part) => void (part.kind === "reference" && used.add(part.variable)));
    return root;
  };
  needed.forEach(note);
  // A step can use only those before it, and the members of its own group.
  const kept = steps.toReversed().flatMap((step): readonly Tree.Step[] => {
    if (step.kind !== "functions") return rewriteSteps([step], { expression: note });
    const live = new Set<Tree.NamedFunc>();
    for (let before = -1; before < live.size && live.size < step.funcs.length;) {
      before = live.size;
      for (const func of step.funcs) {
        if (live.has(func) || (!used.has(func.variable) && isSpare(func.variable))) continue;
        live.add(func);
        note(func.body);
      }
    }
    if (live.size === step.funcs.length) return [step];
    return live.size > 0 ? [{ ...step, funcs: step.funcs.filter((func) => live.has(func)) }] : [];
  });
  return kept.reverse();
}
