/** Notes which of JavaScript's declarations a module asks about. */
import type { Foreign } from "../foreign.ts";
import type { Basis, Declarations } from "./host.ts";

/** `note` is called after each answer, since a stamp may be made along with the first. */
export function noting(declarations: Declarations, note: (basis: Basis) => void): Foreign {
  const met = new Set<string>();
  function about<Answer>(id: string, answer: Answer): Answer {
    if (!met.has(id)) declarations.basesOf?.(id).forEach(note);
    met.add(id);
    return answer;
  }
  const from = <Answer>(basis: Basis, answer: Answer): Answer => (note(basis), answer);
  return {
    value: (name) => from(name, declarations.value(name)),
    type: (name) => from(name, declarations.type(name)),
    shape: (id) => about(id, declarations.shape(id)),
    member: (id, name) => about(id, declarations.member(id, name)),
  };
}
