/** TypeScript 7, which is a program of its own. Its `typescript/sync` talks to it, and waits for each reply. */
import { createRequire } from "node:module";
import { join } from "node:path";
import type ts from "typescript";
import type { Engine, Parts, Probe, Watcher } from "./engine.ts";

interface Api {
  parseConfigFile(path: string): ReturnType<Engine["readConfig"]>;
  createProgram(roots: readonly string[], options: ts.CompilerOptions): RemoteProgram;
  close(): void;
}

interface RemoteProgram {
  getProject(): { checker: ts.TypeChecker };
  getSourceFile(path: string): ts.SourceFile;
  dispose(): void;
}

interface RemoteType {
  readonly value: string | number | boolean;
  getSymbol(): ts.Symbol | undefined;
  getAliasSymbol(): ts.Symbol | undefined;
  getAliasTypeArguments(): readonly ts.Type[];
  getTypes(): readonly ts.Type[];
  getObjectType(): ts.Type;
  getIndexType(): ts.Type;
  getTarget(): ts.GenericType;
  getTypeParameters(): readonly ts.TypeParameter[];
}

interface Handle {
  readonly path: string;
  readonly index: number;
  resolve(): (ts.Declaration & { typeParameters?: readonly ts.Node[] }) | undefined;
}

interface RemoteSymbol {
  readonly declarations: readonly Handle[];
  readonly valueDeclaration: Handle | undefined;
  getDocumentationComment(checker: ts.TypeChecker): string;
}

interface RemoteSignature {
  readonly declaration: Handle | undefined;
  readonly hasRestParameter: boolean;
}

export function version7(folder: string): Engine {
  const load = createRequire(join(folder, "package.json"));
  const sync = load("typescript/sync") as Engine["flags"] & Engine["kinds"] & { API: new (options: object) => Api };
  const { serverFS } = load("typescript/fs") as { serverFS: Record<"useOS" | "error", symbol> };
  let api: Api | undefined;
  let current: { probe?: Probe; watcher: Watcher };
  /** It keeps what it has read, so a later program may depend on a path without asking for it. */
  const seen = new Set<string>();

  const fromDisk = (path: string) => (seen.add(path), current.watcher(path), serverFS.useOS);
  function connect(now: typeof current): Api {
    current = now;
    return (api ??= new sync.API({
      fs: {
        readFile: (path: string) => (path === current.probe?.path ? current.probe.text : fromDisk(path)),
        fileExists: (path: string) => path === current.probe?.path || fromDisk(path),
        directoryExists: fromDisk,
        getAccessibleEntries: serverFS.useOS,
        realpath: serverFS.useOS,
        stat: serverFS.useOS,
        writeFile: serverFS.error,
        removeFile: serverFS.error,
      },
    }));
  }

  return {
    flags: sync,
    kinds: sync,
    readConfig: (path, watcher) => connect({ watcher }).parseConfigFile(path),
    open(probe, roots, options, watcher) {
      const program = connect({ probe, watcher }).createProgram([probe.path, ...roots], options);
      seen.forEach((path) => watcher(path));
      const { checker } = program.getProject();
      return {
        checker,
        probe: program.getSourceFile(probe.path),
        parts: partsOf(checker),
        close: () => program.dispose(),
      };
    },
    forget() {
      api?.close();
      api = undefined;
      seen.clear();
    },
  };
}

function partsOf(checker: ts.TypeChecker): Parts {
  const type = (value: ts.Type) => value as unknown as RemoteType;
  const symbol = (value: ts.Symbol) => value as unknown as RemoteSymbol;
  const signature = (value: ts.Signature) => value as unknown as RemoteSignature;
  return {
    resolve: (name, meaning, file) =>
      (checker as unknown as { resolveName: Parts["resolve"] }).resolveName(name, meaning, file),
    symbolOf: (of) => type(of).getSymbol(),
    plainAliasOf: (of) => (type(of).getAliasTypeArguments().length > 0 ? undefined : type(of).getAliasSymbol()),
    membersOf: (of) => type(of).getTypes(),
    targetOf: (of) => type(of).getTarget(),
    variablesOf: (of) => type(of).getTypeParameters(),
    aliasVariablesOf: (of) =>
      symbol(of).declarations.flatMap((each) =>
        Array.from(each.resolve()?.typeParameters ?? [], (node) => checker.getTypeAtLocation(node)),
      ),
    operandsOf: (of) => [type(of).getObjectType(), type(of).getIndexType()],
    valuesOf: (index) => (index as unknown as { valueType: ts.Type }).valueType,
    literalOf: (of) => type(of).value,
    declarationOf: (of) => symbol(of).valueDeclaration?.resolve(),
    placeOf(of) {
      const [first] = symbol(of).declarations;
      return first ? `${first.path}:${first.index}` : "";
    },
    fileOf: (of) => signature(of).declaration?.path,
    hasRest: (of) => signature(of).hasRestParameter,
    docOf: (of) => symbol(of).getDocumentationComment(checker),
  };
}
