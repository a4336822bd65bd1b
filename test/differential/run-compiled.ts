/** Runs compiled modules as functions. Node never frees a module that it has imported, and a long run makes 200,000. */

/** Far more than the machine's steps can account for. */
const MOST_TURNS = 300_000;

/** A wrong jump often makes a loop endless. Each loop's body starts by counting, and no `catch` lies round them all. */
function countTurns(code: string): string {
  return code.replace(/^\s*(?:[^\s"]+: )?(?:for|while) \(.*\) \{$/gm, "$& countTurn$();");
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
    .replace(/^import (?:\{(.*)\} from )?"(.*)";$/gm, (_line, list, specifier) => {
      imports.push({ specifier, names: list ? renamings(list) : [] });
      return "";
    })
    .replace(/^export \{(.*)\};$/gm, (_line, list) => (exports.push(...renamings(list)), ""))
    .replace(/^export (const (\S+))/gm, (_start, declaration, name) => (exports.push([name, name]), declaration))
    .replace(/^export default/m, () => (exports.push(["default$", "default"]), "const default$ ="));
  return { imports, exports, body };
}

/** `modules` has the code for each `./NAME.mjs`. Gives the exports of `./main.mjs`. */
export async function runCompiled(modules: Record<string, string>, host: object): Promise<Record<string, unknown>> {
  const loaded = new Map<string, Record<string, unknown>>([["host", host as Record<string, unknown>]]);
  let turns = 0;
  const countTurn = () => {
    if (turns++ > MOST_TURNS) throw new Error("the compiled program does not end");
  };

  async function load(specifier: string): Promise<void> {
    const { imports, exports, body } = takeApart(modules[specifier]);
    const namespace = {};
    loaded.set(specifier, namespace);
    // Through `with`, an import is read when it is used, as a cycle needs.
    const scope = Object.create(null);
    for (const request of imports) {
      if (!loaded.has(request.specifier)) await load(request.specifier);
      const other = loaded.get(request.specifier);
      for (const [name, local] of request.names) Object.defineProperty(scope, local, { get: () => other[name] });
    }
    const getters = exports.map(([local, name]) => `[${JSON.stringify(name)}, () => ${local}]`);
    const text = `with (scope$) return async function (export$, countTurn$) { "use strict";
      export$([${getters.join(", ")}]);\n${countTurns(body)}}`;
    const publish = (entries) => {
      for (const [name, get] of entries) Object.defineProperty(namespace, name, { get, enumerable: true });
    };
    await new Function("scope$", text)(scope)(publish, countTurn);
  }
  await load("./main.mjs");
  return loaded.get("./main.mjs");
}
