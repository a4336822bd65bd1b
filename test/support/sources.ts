/** Small programs that the tests of the command, the loader and the plugin share. */

export const BOX = "(TYPE Box | (*box Integer))\n(EXPORT | Box | *box)\n";
export const WIDER_BOX = "(TYPE Box | (*box Integer Integer))\n(EXPORT | Box | *box)\n";

/** Recursion that needs heap frames to finish. */
export const DEEP = "(FUNCTION sum | (sum 0) 0 | (sum n) (+ n (sum (- n 1))))\n(sum 100_000)\n";

/** Warns at 3:3, and gives 1. */
export const WARNS = "(MATCH 1\n| x x\n| 1 2)\n";

/** `explode` throws from 3:5. */
export const EXPLODES = '(FUNCTION explode\n| (explode n)\n    (crash "boom"))\n(EXPORT | explode)\n';

/** Two modules that pass control to each other, and to function values, only by tail calls. */
export const CHAINED = {
  "ping.nul": `(IMPORT (file "./pong") | pong)
(FUNCTION ping | (ping 0 _ done) (done "ping") | (ping n step done) (step pong (- n 1) step done))
(EXPORT | ping)`,
  "pong.nul": `(IMPORT (file "./ping") | ping)
(FUNCTION pong | (pong 0 _ done) (done "pong") | (pong n step done) (ping (- n 1) step done))
(EXPORT | pong)`,
  "main.nul": `(IMPORT (file "./ping") | ping)
(log (ping 5_000_001 (-> next n step done (next n step done)) (-> winner (++ winner "!"))))`,
};

/** Too small to keep anything for each of five million calls. */
export const SMALL_HEAP = "--max-old-space-size=16";

/** Exports `results`, a million calls deep: by itself, in a group, in a lambda for `fold`, and under `TRY`. */
export const MILLION_DEEP = `(FUNCTION sum | (sum 0) 0 | (sum n) (+ n (sum (- n 1))))
(MUTUALLY-RECURSIVE
  (FUNCTION up | (up 0) 0 | (up n) (+ 2 (down (- n 1))))
  (FUNCTION down | (down 0) 0 | (down n) (- (up (- n 1)) 1)))
(FUNCTION count | (count children) (fold 1 children -> total child (+ total (count child))))
(FUNCTION guarded | (guarded 0) (throw 7) | (guarded n) (TRY (+ 1 (guarded (- n 1))) | 7 0))
n <= 1_000_000
tree <= (WITH-LOOP grow | i <= 0 | tree <= [] (IF (= i n) | tree | (grow (+ i 1) [tree])))
results <= (show [(sum n) (up n) (count tree) (guarded n)])
(EXPORT | results)
`;
export const MILLION_DEEP_RESULTS = "[500000500000 500000 1000001 999999]";
