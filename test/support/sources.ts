/** Small programs that the tests of the command, the loader and the plugin share. */

export const BOX = "(TYPE Box | (*box Integer))\n(EXPORT | Box | *box)\n";
export const WIDER_BOX = "(TYPE Box | (*box Integer Integer))\n(EXPORT | Box | *box)\n";

/** Recursion that needs heap frames to finish. */
export const DEEP = "(FUNCTION sum | (sum 0) 0 | (sum n) (+ n (sum (- n 1))))\n(sum 100_000)\n";

/** Warns at 3:3, and gives 1. */
export const WARNS = "(MATCH 1\n| x x\n| 1 2)\n";

/** `explode` throws from 3:5. */
export const EXPLODES = '(FUNCTION explode\n| (explode n)\n    (crash "boom"))\n(EXPORT | explode)\n';
