/** Problems that only the bytecode machine has. */
import { error, type Problem } from "./problem.ts";

export const javascriptRefused = (): Problem =>
  error(
    "js-needs-eval",
    '(JS "…") needs `eval`, which `evaluate` never uses',
    "Pass the value in with the `globals` option and read it from `js`, or import it from a JavaScript module.",
  );
