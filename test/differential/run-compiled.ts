/** Runs compiled modules as functions. Node never frees a module that it has imported, and a long run makes 200,000. */
import { parse } from "acorn";

/** Far more than the machine's steps can account for. */
const MOST_TURNS = 300_000;

/** A wrong jump often makes a loop endless. Each loop's body starts by counting, and no `catch` lies round them all. */
function countTurns(code: string): string {
  return code.replace(/^\s*(?:[^\s"]+: )?(?:for|while) \(.*\) \{$/gm, "$& countTurn$();");
}

const nameOf = (node): string => node.name ?? node.value;

/** Gives a module's code without its `import` and `export`, and what those said. */
function takeApart(code: string) {
  const imports: { specifier: string; names: [local: string, imported: string][] }[] = [];
  const exports: [exported: string, local: string][] = [];
  let body = "";
  for (const node of parse(code, { ecmaVersion: "latest", sourceType: "module" }).body as any[]) {
    const { type, declaration, specifiers } = node;
    if (type === "ImportDeclaration") {
      const names = specifiers.map(({ local, imported }) => [local.name, nameOf(imported)]);
      imports.push({ specifier: node.source.value, names });
    } else if (type === "ExportDefaultDeclaration") {
      const text = code.slice(declaration.start, node.end);
      const local = declaration.type === "FunctionDeclaration" ? declaration.id?.name : undefined;
      exports.push(["default", local ?? "default$"]);
      body += local ? `${text}\n` : `const default$ = ${text};\n`;
    } else if (type === "ExportNamedDeclaration") {
      for (const { exported, local } of specifiers) exports.push([nameOf(exported), local.name]);
      if (!declaration) continue;
      for (const { id } of declaration.declarations ?? [declaration]) exports.push([id.name, id.name]);
      body += `${code.slice(declaration.start, node.end)}\n`;
    } else body += `${code.slice(node.start, node.end)}\n`;
  }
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
      for (const [local, name] of request.names) Object.defineProperty(scope, local, { get: () => other[name] });
    }
    const getters = exports.map(([name, local]) => `[${JSON.stringify(name)}, () => ${local}]`);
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
