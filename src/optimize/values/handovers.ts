/**
 * Finds the clauses that hand a failure on as it is.
 *
 *     (MATCH (parse text) | (*ok tree) (*ok (measure tree)) | failure failure)
 *
 * No `*ok` goes that way, so the field of the subject's need not be taken for the field of the result's.
 */
import type * as Tree from "../tree/tree.ts";
import { takesAll } from "../tree/walk.ts";

export interface Handover {
  /** The constructor that none of these clauses meets. */
  readonly tag: string;
  readonly arity: number;
  readonly clauses: ReadonlySet<Tree.Clause>;
}

const innermost = (pattern: Tree.Pattern): Tree.Pattern =>
  pattern.kind === "as" ? innermost(pattern.pattern) : pattern;

export function handedOn({ subject, clauses }: Tree.Match): Handover | null {
  const givesSubject = ({ pattern, body }: Tree.Clause): boolean =>
    body.kind === "reference" &&
    [subject, pattern].some((each) => "variable" in each && each.variable === body.variable);
  const first = clauses.findIndex((clause) => !givesSubject(clause));
  const taken = first < 0 ? null : innermost(clauses[first]!.pattern);
  if (taken?.kind !== "constructor" || taken.fields.length === 0) return null;
  const takesEvery = !clauses[first]!.guard && taken.fields.every(takesAll);
  const handing = clauses.filter((clause, index) => {
    const own = innermost(clause.pattern);
    return givesSubject(clause) && (own.kind === "constructor" ? own.tag !== taken.tag : takesEvery && index > first);
  });
  return handing.length > 0 ? { tag: taken.tag, arity: taken.fields.length, clauses: new Set(handing) } : null;
}

/** The one constructor that the code can give, as a function does that only words a failure. */
export function onlyTagOf(body: Tree.Expression): string | null {
  if (body.kind === "construct") return body.tag;
  if (body.kind === "block") return body.steps.some(({ kind }) => kind === "functions") ? null : onlyTagOf(body.result);
  const branches =
    body.kind === "match" ? body.clauses.map((each) => each.body) : body.kind === "if" ? [body.yes, body.no] : [];
  const [first = null, ...others] = branches.map(onlyTagOf);
  return others.every((tag) => tag === first) ? first : null;
}
