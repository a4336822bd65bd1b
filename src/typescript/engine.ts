/** What is needed of TypeScript, in the terms of version 6. The checker of version 7 has the same methods, but its types do not. */
import type ts from "typescript";

/** Called with each path before TypeScript reads it or looks for it. */
export type Watcher = (path: string) => void;

/** A file that exists only for TypeScript, and imports what is to be asked about. */
export interface Probe {
  readonly path: string;
  readonly text: string;
}

export interface Engine {
  readonly flags: Pick<typeof ts, "TypeFlags" | "ObjectFlags" | "SymbolFlags" | "ElementFlags" | "SignatureKind">;
  readonly kinds: Pick<typeof ts, "ModuleKind" | "ModuleResolutionKind" | "ScriptTarget">;
  readConfig(path: string, watcher: Watcher): { options: ts.CompilerOptions; fileNames: readonly string[] };
  open(probe: Probe, roots: readonly string[], options: ts.CompilerOptions, watcher: Watcher): Program;
  /** Some file has changed, and every program has been closed. */
  forget(): void;
}

export interface Program {
  readonly checker: ts.TypeChecker;
  readonly probe: ts.SourceFile;
  readonly parts: Parts;
  close(): void;
}

export interface Parts {
  /** With no `file`, among the globals. */
  resolve(name: string, meaning: ts.SymbolFlags, file?: ts.SourceFile): ts.Symbol | undefined;
  symbolOf(type: ts.Type): ts.Symbol | undefined;
  /** The alias that a type was reached by, unless that takes arguments. */
  plainAliasOf(type: ts.Type): ts.Symbol | undefined;
  membersOf(type: ts.UnionOrIntersectionType): readonly ts.Type[];
  targetOf(type: ts.TypeReference): ts.GenericType;
  variablesOf(type: ts.InterfaceType): readonly ts.TypeParameter[];
  /** The parameters of an alias. */
  aliasVariablesOf(symbol: ts.Symbol): readonly ts.Type[];
  /** `T` and `K` of `T[K]`. */
  operandsOf(type: ts.IndexedAccessType): readonly [ts.Type, ts.Type];
  valuesOf(index: ts.IndexInfo): ts.Type;
  literalOf(type: ts.Type): string | number | boolean;
  declarationOf(symbol: ts.Symbol): ts.Declaration | undefined;
  /** Where it is first declared: a file, and a number that tells it from others there. */
  placeOf(symbol: ts.Symbol): string;
  fileOf(signature: ts.Signature): string | undefined;
  hasRest(signature: ts.Signature): boolean;
  docOf(symbol: ts.Symbol): string;
}
