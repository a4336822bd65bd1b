/** `nuloop/vm`: runs Nuloop with no `eval` and no `new Function`. It is not a security sandbox. */
import { analyseSound } from "../analyse.ts";
import type { EvaluateOptions, Exports } from "./options.ts";
import { Program } from "./program.ts";

export { CompileError } from "../diagnostics/diagnostic.ts";
export { StepLimitError } from "./machine.ts";
export type { EvaluateOptions, Exports };

/** Runs a module and gives its exports. It rejects with a `CompileError`, or with whatever the program throws. */
export async function evaluate(input: string | Uint8Array, options: EvaluateOptions = {}): Promise<Exports> {
  const program = new Program(options);
  const resolved = analyseSound(input, options);
  // A plain copy, which a debugger and `console.log` can see into.
  return { ...(await program.machine.watch(() => program.run(resolved))) };
}
