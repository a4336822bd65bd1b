/**
 * Finds the names that a pattern gives to a whole subject that already has one.
 *
 *     (MATCHES [n phase] | [m 0] (go m))   becomes   (MATCHES [n phase] | [_ 0] (go n))
 *
 * Later passes then see one variable for one value: a jump knows which parameters it reads, and a list has one owner.
 */
import type * as Core from "../../resolve/core.ts";
import { mapChanged } from "../../resolve/walk.ts";
import { allExpressions } from "../tree/build.ts";
import type { State } from "./state.ts";

/** Records the aliases that the pattern makes, and gives it without them. */
export function removeAliases(state: State, pattern: Core.Pattern, subject: Core.Expression): Core.Pattern {
  if (subject.kind === "reference" && (pattern.kind === "name" || pattern.kind === "as")) {
    // An import may change or be unset, and the calls of a known function have been checked under its own name only.
    if (!state.effects.isPure(subject) || state.known[subject.variable.id]) return pattern;
    state.aliases[pattern.variable.id] = subject.variable;
    // A binding that fails reports the start of the whole pattern.
    const { span } = pattern;
    return pattern.kind === "as" ? { ...removeAliases(state, pattern.pattern, subject), span } : { kind: "any", span };
  }
  if (subject.kind !== "list" || pattern.kind !== "list" || pattern.rest) return pattern;
  const { items } = subject;
  if (items.length !== pattern.before.length || !allExpressions(items)) return pattern;
  const before = mapChanged(pattern.before, (part, index) => removeAliases(state, part, items[index]!));
  return before === pattern.before ? pattern : { kind: "list", span: pattern.span, before, rest: null, after: [] };
}
