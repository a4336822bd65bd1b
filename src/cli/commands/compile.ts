/** `nuloop compile`. */
import { onDisk, typeScriptTypes } from "../../node/host.ts";
import { compile } from "../../node/index.ts";
import type { RecursionOptions } from "../../options.ts";
import { prepareToParse } from "../engine.ts";
import { filenameOf, readInput } from "../inputs.ts";
import { printDiagnostics, reportingErrors } from "../report.ts";
import { print } from "../terminal.ts";

export interface CompileFlags extends RecursionOptions {
  readonly emit: "javascript" | "bytecode";
}

export async function printCompiled(file: string, { emit, ...options }: CompileFlags): Promise<void> {
  const input = readInput(file);
  prepareToParse(input);
  const filename = filenameOf(file);
  if (emit === "bytecode") {
    const { listBytecode } = await import("../../vm/listing.ts");
    return reportingErrors(() => print(listBytecode(input, onDisk({ filename }))));
  }
  reportingErrors(() => {
    const foreign = typeScriptTypes();
    const { code, warnings } = compile(input, { ...options, filename, foreign, sourceMap: false, declarations: false });
    printDiagnostics(warnings);
    print(code);
  });
}
