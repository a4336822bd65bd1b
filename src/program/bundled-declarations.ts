/** The declarations of an entry, with those of each module that they mention in a namespace of the same file. */
import type { Analysis } from "../analysis.ts";
import { declarations, type SpecifierOf } from "../emit/declarations.ts";
import { isReserved } from "../emit/declared-types.ts";
import type { ImportRequest } from "../options.ts";

/** What no specifier holds. It marks the modules that become namespaces. */
const MARK = "\0";
const MARKED = /import\("\\u0000(\d+)"\)/g;
const IMPORT = /^import \{ (\S+) as (\S+) \} from (".*");$/gm;
const TYPE_NAME = /(?<![."\w])[A-Z]\w*/g;

export function bundledDeclarations(
  entry: Analysis,
  inferTypes: boolean,
  rewriteImport: (request: ImportRequest, importer: string) => string = ({ specifier }) => specifier,
): string {
  const numbers = new Map<string, number>();
  const globals: string[] = [];
  const scripts: string[] = [];
  function declare(analysis: Analysis, isNested = false): string {
    const specifierOf: SpecifierOf = ({ from, specifier, path }) => {
      if (from === "javascript") return rewriteImport({ from, specifier, path }, analysis.source.filename);
      return MARK + String(numbers.get(path) ?? numbers.set(path, numbers.size).get(path));
    };
    // A namespace can import only from another.
    function reimport(line: string, name: string, local: string, quoted: string): string {
      // That form takes no reserved word, and one can only be a value.
      const alias = (from: string): string =>
        isReserved(name, false)
          ? `declare const ${local}: typeof ${from}.${name};`
          : `import ${local} = ${from}.${name};`;
      if (quoted.startsWith('"\\u0000')) return alias(`import(${quoted})`);
      if (!isNested) return line;
      const outer = `$script${scripts.length}`;
      scripts.push(`import * as ${outer} from ${quoted};\n\n`);
      return alias(outer);
    }
    return declarations(analysis, specifierOf, { inferTypes, isNested })
      .replace(IMPORT, reimport)
      .replace(MARKED, (_, number: string) => `$module${number}`);
  }
  const own = declare(entry);
  const namespaces: string[] = [];
  // The loop also visits those that are met on the way.
  for (const [path, number] of numbers) {
    const analysis = entry.imported(path)!;
    // Outside its namespace, the block must say where the module's own types are.
    const qualify = (name: string): string =>
      analysis.signatures.exportedTypes.has(name) ? `$module${number}.${name}` : name;
    const body = declare(analysis, true)
      .replace(/^declare global \{\n.*?^\}\n\n/ms, (block) => (globals.push(block.replace(TYPE_NAME, qualify)), ""))
      .replace(/^(export )?declare /gm, "$1");
    namespaces.push(`declare namespace $module${number} {\n${body.replace(/^(?=.)/gm, "  ")}}\n\n`);
  }
  return [...scripts, ...namespaces, ...globals, own].join("");
}
