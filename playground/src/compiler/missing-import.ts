/** A page can import only by a whole URL. The browser's own error for anything else names a blob, and no remedy. */
import { parseFile } from "../../../src/syntax/index.ts";
import { FILENAME } from "./module.ts";

export interface MissingImport {
  readonly message: string;
  /** In the source. */
  readonly offset: number;
}

export function missingImportOf(source: string): MissingImport | null {
  if (!source.includes("javascript")) return null;
  for (const step of parseFile(source, FILENAME).syntax.steps) {
    if (step.kind !== "import" || step.from !== "javascript" || /^(https?|data):/i.test(step.specifier)) continue;
    const { specifier, specifierSpan } = step;
    const lacks = specifier.startsWith("node:") ? "no Node modules" : "no Node modules, packages or other files";
    const message = `This page has ${lacks}, so it cannot import "${specifier}". Run the program with nuloop run.`;
    return { message, offset: specifierSpan.start };
  }
  return null;
}
