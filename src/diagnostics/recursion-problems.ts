/** Problems that only the optimiser can see, since they depend on what became of a call. */
import { error, type Problem, quote, warning } from "./problem.ts";

/** The codes of the optimiser's warnings. Where the optimiser does not run, a comment that allows one is not idle. */
export const optimiserWarnings: readonly string[] = ["recursion-through-method", "list-copied"];

/** `waiting` is a whole clause, such as "`+` is waiting for its result". */
export const tailrecNotTail = (name: string, waiting: string): Problem =>
  error(
    "tailrec-not-tail",
    `this call to ${quote(name)} is not a tail call`,
    `${waiting.replace(/^[a-z]/, (letter) => letter.toUpperCase())}. Pass what is still to be done as a parameter, or drop TAILREC.`,
  );

export const tailrecEscapes = (name: string): Problem =>
  error(
    "tailrec-escapes",
    `${quote(name)} escapes here, so its calls cannot all be jumps`,
    `Call ${quote(name)} directly, in tail position of its own body, or drop TAILREC.`,
  );

export const awaitInRecursiveLoop = (loopName: string): Problem =>
  error(
    "await-in-recursive-loop",
    `AWAIT is inside the loop ${quote(loopName)}, which is not only used for jumps`,
    `Call ${quote(loopName)} only in tail position, or make it an (ASYNC (FUNCTION …)) and AWAIT its calls.`,
  );

export const recursionThroughMethod = (method: string, remedy: string): Problem =>
  warning(
    "recursion-through-method",
    `this recursion goes through JavaScript's ${quote(method)}, so it overflows the stack when deep`,
    `Use ${quote(remedy)}, which takes any depth.`,
  );

export const recursionThroughWalk = (walker: string, remedy: string): Problem =>
  warning(
    "recursion-through-method",
    `this recursion goes through a sequence that ${quote(walker)} walks on JavaScript's stack, so it overflows when deep`,
    `Use ${quote(remedy)} of (nuloop "sequence"), which takes any depth.`,
  );
