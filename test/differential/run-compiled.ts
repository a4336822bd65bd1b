/** Runs compiled modules as functions. Node never frees a module that it has imported, and a long run makes 200,000. */

import { helperModule } from "../../src/index.ts";

type Namespace = Record<string, unknown>;

/** For `helpersFrom`. The specifier holds the limit on chains. */
export const helpersWith = (chainLimit = 100): string => `helpers/${chainLimit}`;

/** A wrong jump often makes a loop endless. Each loop's body starts by counting, and no `catch` lies round them all. */
function countTurns(code: string): string {
  return code.replace(/^ *(?:[^\s"]+: )?(?:for|while) \(.*\) \{$/gm, "$& countTurn$();");
}

/** `a, b as c` gives `[a, a]` and `[b, c]`. */
function renamings(list: string): [from: string, to: string][] {
  return list.split(",").map((entry) => {
    const [from, to = from] = entry.trim().split(" as ");
    return [from, to];
  });
}

/** Gives a module's code without its `import` and `export`, and what those said. A parser would be a sixth of a run. */
function takeApart(code: string) {
  const imports: { specifier: string; names: [imported: string, local: string][] }[] = [];
  const exports: [local: string, exported: string][] = [];
  const body = code
    .replace(/^import (?:(?:\{(.*)\}|(\* as \S+)) from )?"(.*)";$/gm, (_line, list, whole, specifier) => {
      imports.push({ specifier, names: list || whole ? renamings(list ?? whole) : [] });
      return "";
    })
    .replace(/^export \{(.*)\};$/gm, (_line, list) => (exports.push(...renamings(list)), ""))
    .replace(/^export ((?:const|let|class|(?:async )?function\*?) ([^\s(;]+))/gm, (_start, declaration, name) => {
      exports.push([name, name]);
      return declaration;
    })
    .replace(/^export default/m, () => (exports.push(["default$", "default"]), "const default$ ="));
  return { imports, exports, body };
}

/** Gives what a module imports, and a function that makes a new instance of it, given its imports. */
function prepare(code: string, shortList?: number) {
  const { imports, exports, body } = takeApart(
    code.replace(/(?<=const \$shortList = )\d+/, (usual) => `${shortList ?? usual}`),
  );
  const getters = exports.map(([local, name]) => `[${JSON.stringify(name)}, () => ${local}]`);
  // The brackets have the engine compile the function at once, and so parse it only once.
  const instance = `return (async function (link$, countTurn$) { "use strict";
    await link$([${getters.join(", ")}]);\n${countTurns(body)}})`;
  // Through `with`, an import is read when it is used.
  return { imports, instantiate: new Function("scope$", imports.length > 0 ? `with (scope$) ${instance}` : instance) };
}

const preparedHelpers = new Map<string, ReturnType<typeof prepare>>();

function prepareHelpers(specifier: string, shortList?: number) {
  const key = `${specifier} ${shortList}`;
  if (!preparedHelpers.has(key)) {
    const chainLimit = Number(specifier.split("/")[1]);
    preparedHelpers.set(key, prepare(helperModule({ chainLimit }), shortList));
  }
  return preparedHelpers.get(key);
}

const sharedKeys = () =>
  Object.getOwnPropertySymbols(globalThis).filter((key) => key.description?.startsWith("nuloop."));

/** What one program left in the state that modules share must not decide what the next one does. */
function forgetSharedState(): void {
  for (const key of sharedKeys()) globalThis[key] = undefined;
}

/** The shared states that still count frames, though no call is under way. That would send later calls the slow way. */
export function countersLeftHigh(): string[] {
  return sharedKeys().flatMap((key) =>
    globalThis[key]?.depth ? `${key.description} at ${globalThis[key].depth}` : [],
  );
}

/** `modules` has the code for each `./NAME.mjs`. Gives the exports of `./main.mjs`. */
export async function runCompiled(
  modules: Record<string, string>,
  host: object,
  mostTurns: number,
  shortList?: number,
) {
  const namespaces = new Map<string, Namespace>([["host", host as Namespace]]);
  const evaluations: (() => Promise<void>)[] = [];
  let turns = 0;
  const countTurn = () => {
    if (turns++ > mostTurns) throw new Error("the compiled program does not end");
  };

  /** As in JavaScript, all modules are linked before any runs, so a cycle finds bindings that have no value yet. */
  function link(specifier: string): Namespace {
    if (namespaces.has(specifier)) return namespaces.get(specifier);
    const { imports, instantiate } =
      specifier in modules ? prepare(modules[specifier], shortList) : prepareHelpers(specifier, shortList);
    const namespace = Object.create(null);
    namespaces.set(specifier, namespace);
    const scope = Object.create(null);
    for (const request of imports) {
      const other = link(request.specifier);
      for (const [name, local] of request.names) {
        Object.defineProperty(scope, local, { get: () => (name === "*" ? other : other[name]) });
      }
    }
    let start: (value?: unknown) => void;
    const publish = (entries) => {
      for (const [name, get] of entries) Object.defineProperty(namespace, name, { get, enumerable: true });
      return new Promise((resolve) => (start = resolve));
    };
    const finished = instantiate(scope)(publish, countTurn);
    evaluations.push(() => (start(), finished));
    return namespace;
  }

  forgetSharedState();
  const main = link("./main.mjs");
  for (const evaluate of evaluations) await evaluate();
  return main;
}
