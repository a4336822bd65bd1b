export { analyse, type AnalyseOptions, type Analysis } from "./analyse.ts";
export { compile, type CompileResult, explain } from "./compile.ts";
export { CompileError, type Diagnostic } from "./diagnostics/diagnostic.ts";
export { renderDiagnostic } from "./diagnostics/render.ts";
export { helperModule } from "./emit/helpers.ts";
export type { SourceMap } from "./emit/source-map.ts";
export type { CallKind, CallReport, CopyReport } from "./optimize/explain.ts";
export type { CompileOptions, ImportRequest, RecursionOptions } from "./options.ts";
export type { Definition, Export, NameIndex, Reference } from "./resolve/name-index.ts";
