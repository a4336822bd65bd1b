/** Tells a fault of the compiler's own from a stack that is too small for the source. */
import { error, type Problem, warning } from "./problem.ts";
import { nestingTooDeepForStack } from "./syntax-problems.ts";

/** The stack that the passes may need, in the smallest frames: this much, and some more for each level of nesting. */
const BASE_FRAMES = 1000;
const FRAMES_PER_LEVEL = 20;

/** Why a pass ran out of stack, on a source that nests this deep. */
export function overflowProblem(nesting: number): Problem {
  if (!hasStackFor(BASE_FRAMES + FRAMES_PER_LEVEL * nesting)) return nestingTooDeepForStack();
  return error(
    "internal-error",
    "internal error: the compiler recursed without end",
    "This is a fault in nuloop, not in your program. Please report it.",
  );
}

function hasStackFor(frames: number): boolean {
  const descend = (left: number): number => (left === 0 ? 0 : 1 + descend(left - 1));
  try {
    return descend(frames) === frames;
  } catch {
    return false;
  }
}

export const checkerFault = (message: string): Problem =>
  warning(
    "internal-error",
    `internal error: types were not checked (${message})`,
    "This is a fault in nuloop, not in your program. Please report it.",
  );
