/** TypeScript up to version 6, which runs in this process. */
import { createRequire } from "node:module";
import { join } from "node:path";
import type TypeScript from "typescript";
import type { Engine, Parts, Watcher } from "./engine.ts";
import type { Stamps } from "./stamps.ts";

export function version6(folder: string, stamps: Stamps): Engine {
  const ts = createRequire(join(folder, "package.json"))(folder) as typeof TypeScript;
  /** Programs share files, so that the standard library is parsed once. */
  const parsed = new Map<string, { stamp: string; file: TypeScript.SourceFile | undefined }>();
  const watched = (watcher: Watcher) => ({
    readFile: (path: string) => (watcher(path), ts.sys.readFile(path)),
    fileExists: (path: string) => (watcher(path), ts.sys.fileExists(path)),
    directoryExists: (path: string) => (watcher(path), ts.sys.directoryExists(path)),
  });

  return {
    flags: ts,
    kinds: ts,
    readConfig(path, watcher) {
      const host = { ...ts.sys, ...watched(watcher), onUnRecoverableConfigFileDiagnostic() {} };
      return ts.getParsedCommandLineOfConfigFile(path, undefined, host) ?? { options: {}, fileNames: [] };
    },
    open(probe, roots, options, watcher) {
      const plain = ts.createCompilerHost(options);
      const host: TypeScript.CompilerHost = {
        ...plain,
        ...watched(watcher),
        getCurrentDirectory: () => join(probe.path, ".."),
        getSourceFile(path, language) {
          if (path === probe.path) return ts.createSourceFile(path, probe.text, language);
          watcher(path);
          const stamp = stamps.of(path);
          if (parsed.get(path)?.stamp !== stamp) parsed.set(path, { stamp, file: plain.getSourceFile(path, language) });
          return parsed.get(path)!.file;
        },
      };
      const program = ts.createProgram([probe.path, ...roots], options, host);
      const checker = program.getTypeChecker();
      return { checker, probe: program.getSourceFile(probe.path)!, parts: partsOf(ts, checker), close() {} };
    },
    forget() {},
  };
}

function partsOf(ts: typeof TypeScript, checker: TypeScript.TypeChecker): Parts {
  return {
    resolve: (name, meaning, file) => checker.resolveName(name, file, meaning, false),
    symbolOf: (type) => type.getSymbol(),
    plainAliasOf: (type) => (type.aliasTypeArguments?.length ? undefined : type.aliasSymbol),
    membersOf: (type) => type.types,
    targetOf: (type) => type.target,
    variablesOf: (type) => type.typeParameters ?? [],
    aliasVariablesOf: (symbol) =>
      symbol.declarations
        ?.find(ts.isTypeAliasDeclaration)
        ?.typeParameters?.map((each) => checker.getTypeAtLocation(each)) ?? [],
    operandsOf: (type) => [type.objectType, type.indexType],
    valuesOf: (index) => index.type,
    literalOf: (type) =>
      type.isStringLiteral() || type.isNumberLiteral() ? type.value : checker.typeToString(type) === "true",
    declarationOf: (symbol) => symbol.valueDeclaration,
    placeOf({ declarations: [first] = [] }) {
      return first ? `${first.getSourceFile().fileName}:${first.pos}` : "";
    },
    fileOf: ({ declaration }) => declaration?.getSourceFile().fileName,
    hasRest: ({ declaration }) => declaration !== undefined && ts.hasRestParameter(declaration),
    docOf: (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker)),
  };
}
