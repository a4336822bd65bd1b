/** Writes a module: imports, its own code, exports, then the heap versions of its functions, and last the helpers. */
import type * as ES from "estree";
import type { Source } from "../diagnostics/source.ts";
import type * as Flow from "../optimize/flow/flow.ts";
import { declaredBy, Variables } from "../optimize/flow/variables.ts";
import { type Import, OWN_PATH } from "../resolve/core.ts";
import { isPlainIdentifier } from "../resolve/spelling.ts";
import * as js from "./estree.ts";
import { HELPER_NAMES, helperCode, type HelperOptions } from "./helpers.ts";
import { Names, type Reserved, reservedWords } from "./names.ts";
import { OwnImports } from "./own-imports.ts";
import { type Marks, printer } from "./print.ts";
import { type SourceMap, sourceMap } from "./source-map.ts";
import { ITEM, Translator } from "./translate.ts";

export interface EmitOptions extends HelperOptions {
  readonly specifierOf: (request: Import) => string;
  readonly sourceMap?: boolean;
  /** The offsets that the map leaves out. A copy of another file's function has that of its import, which calls nothing. */
  readonly unplaced: ReadonlySet<number>;
}

/** The globals that the emitter itself may write. */
const GLOBALS = ["Array", "Error", "Infinity", "Math", "NaN", "Reflect", "String", "globalThis", "undefined"];
const ALWAYS_RESERVED: ReadonlySet<string> = new Set([...reservedWords, ...GLOBALS, ...HELPER_NAMES, ITEM]);

/** `parts` are the modules of the library that the output carries. Each becomes a constant that holds its exports. */
export function emit(
  module: Flow.Module,
  source: Source,
  options: EmitOptions,
  parts: ReadonlyMap<string, Flow.Module> = new Map(),
): { code: string; map: SourceMap } {
  const own = new Set([module, ...parts.values()].flatMap(({ globals }) => [...globals]));
  for (const path of parts.keys()) own.add(partName(path));
  const reserved: Reserved = { has: (name) => ALWAYS_RESERVED.has(name) || own.has(name) };
  const body = new Sections(options.sourceMap !== false, options.unplaced);
  const isCarried = ({ request }: Flow.Import): boolean => request.from === "file" && parts.has(request.path);
  const carried = module.imports.filter(isCarried);
  const helpers = new Set<string>();
  for (const [path, part] of parts) {
    const inner = new Sections(false, options.unplaced);
    for (const helper of writeBody(part, part.imports, reserved, inner, false)) helpers.add(helper);
    const text = inner.finish("").code.replace(/^(?=.)/gm, "  ");
    body.add(`const ${partName(path)} = /* @__PURE__ */ (() => {\n${text}})();`);
  }
  for (const helper of writeBody(module, carried, reserved, body, true)) helpers.add(helper);

  const { above, below } = helperCode(helpers, options);
  for (const text of below) body.add(text);
  const imports = module.imports.flatMap((each) =>
    isCarried(each) || each.request.path === OWN_PATH ? [] : importLines(each, options.specifierOf(each.request)),
  );
  const head = options.helpersFrom === undefined ? [...imports, ...above] : [...above, ...imports];
  const { code, marks } = body.finish(head.length > 0 ? `${head.join("\n")}\n\n` : "");
  return { code, map: sourceMap(source, code, marks) };
}

/** Gives the names of the helpers that the code uses. Unless it `isModule`, it is a function's body that returns its exports. */
function writeBody(
  whole: Flow.Module,
  carried: readonly Flow.Import[],
  reserved: Reserved,
  body: Sections,
  isModule: boolean,
): ReadonlySet<string> {
  const own = new OwnImports(whole);
  const { module } = own;
  const top = nameTopLevel(module, own.objects, new Names(reserved));
  const aliased = own.nameAliases();
  const translator = new Translator(reserved, body.hasMarks);
  for (const line of [...carried.flatMap(partLines), ...own.definitions()]) body.add(line);

  /** A local variable may hide one of the top level, as long as this part of the module has no use for that. */
  const within = (find: (variables: Variables) => Variables): void => {
    let mentioned: Variables["mentioned"] | undefined;
    translator.names.isNeeded = (spelling) =>
      aliased.has(spelling) ||
      (top.has(spelling) && (mentioned ??= find(new Variables()).mentioned).has(top.get(spelling)!));
  };

  // An export that has its own name is marked where it is defined.
  const exports = isModule ? module.exports : [];
  const inPlace = new Set(exports.filter(({ variable, name }) => variable.spelling === name).map(({ name }) => name));
  const marked = new Set<string>();
  for (const statement of module.body) {
    const statements: (ES.Statement & js.Placed)[] = [];
    within((variables) => variables.statements([statement]));
    translator.statement(statement, statements, false);
    for (const node of statements) {
      const name = node.type === "VariableDeclaration" ? (node.declarations[0]!.id as ES.Identifier).name : "";
      if (inPlace.has(name)) marked.add(name);
      body.print(node, inPlace.has(name) ? "export " : "");
    }
  }
  if (module.result) {
    const { result } = module;
    within((variables) => variables.expression(result));
    const node: ES.Node & js.Placed = {
      type: "ExportDefaultDeclaration",
      declaration: translator.expression(result),
      at: result.at,
    };
    body.print(node);
  }
  const listed = exports.filter(({ name }) => !marked.has(name));
  if (listed.length > 0)
    body.add(`export { ${listed.map(({ variable, name }) => renamed(variable.spelling, name)).join(", ")} };`);
  for (const { variable, func } of module.hoisted) {
    within((variables) => variables.func(func));
    const { params, body: result, at, sourceName } = translator.func(func);
    const block = result.type === "BlockStatement" ? result : js.block([{ type: "ReturnStatement", argument: result }]);
    const node: ES.Node & js.Placed = {
      type: "FunctionDeclaration",
      id: js.identifier(variable.spelling),
      params,
      body: block,
      at,
      sourceName,
    };
    body.print(node);
  }

  if (!isModule) {
    const fields = module.exports.map(({ variable, name }) => paired(name, variable.spelling));
    body.add(`return { ${fields.sort().join(", ")} };`);
  }
  return translator.helpers;
}

function partName(path: string): string {
  return `$${path.replace(/\W/g, "$")}`;
}

function paired(field: string, variable: string): string {
  return field === variable ? field : `${field}: ${variable}`;
}

/** A bundler keeps a plain read of a field, which might run a getter. */
function partLines({ request, bindings }: Flow.Import): string[] {
  const part = partName(request.path);
  return bindings.map(
    ({ name, variable: { spelling } }) =>
      `const ${spelling} = ${name === "*" ? part : `/* @__PURE__ */ (() => ${part}.${name})()`};`,
  );
}

/** Exports, imports and functions come first, so that no temporary takes their plain names. */
function nameTopLevel(
  { imports, body, exports, hoisted }: Flow.Module,
  others: readonly Flow.Variable[],
  names: Names,
): Map<string, Flow.Variable> {
  const named = [...exports, ...imports.flatMap(({ bindings }) => bindings)].map(({ variable }) => variable);
  const top = new Map<string, Flow.Variable>();
  const functions = body.filter(({ kind }) => kind === "functions");
  for (const variable of [
    ...named,
    ...others,
    ...[...functions, ...body].flatMap(declaredBy),
    ...hoisted.map((each) => each.variable),
  ]) {
    if (!variable.spelling && !variable.unread) top.set(names.declare(variable), variable);
  }
  return top;
}

function renamed(from: string, to: string): string {
  return from === to ? from : `${from} as ${to}`;
}

function importLines({ bindings }: Flow.Import, specifier: string): string[] {
  const whole = bindings.filter(({ name }) => name === "*").map(({ variable }) => `* as ${variable.spelling}`);
  const main = bindings.find(({ name }) => name === "default");
  const listed = bindings
    .filter((binding) => binding !== main && binding.name !== "*")
    .map(({ name, variable: { spelling } }) =>
      renamed(name === spelling || isPlainIdentifier(name) ? name : js.quoted(name), spelling),
    );
  const named = [...(main ? [main.variable.spelling] : []), ...(listed.length > 0 ? [`{ ${listed.join(", ")} }`] : [])];
  const clauses = named.length > 0 ? [named.join(", "), ...whole] : whole;
  if (clauses.length === 0) return [`import ${js.quoted(specifier)};`];
  return clauses.map((clause) => `import ${clause} from ${js.quoted(specifier)};`);
}

/** The statements of the top level, with an empty line around each that takes several lines. */
class Sections {
  readonly #marks: Marks | null;
  readonly #print: (statement: ES.Node) => string;
  readonly #texts: string[] = [];
  #length = 0;
  #wasLong = false;

  constructor(withMarks: boolean, unplaced: ReadonlySet<number>) {
    this.#marks = withMarks ? [] : null;
    this.#print = printer(this.#marks, unplaced);
  }

  print(statement: ES.Node, prefix = ""): void {
    const first = this.#marks?.length ?? 0;
    this.#shift(first, this.add(prefix + this.#print(statement)) + prefix.length);
  }

  get hasMarks(): boolean {
    return this.#marks !== null;
  }

  /** Gives the offset at which the text starts. */
  add(text: string): number {
    const isLong = text.includes("\n");
    const gap = this.#length > 0 && (isLong || this.#wasLong) ? "\n" : "";
    this.#texts.push(gap, text, "\n");
    this.#wasLong = isLong;
    this.#length += gap.length + text.length + 1;
    return this.#length - text.length - 1;
  }

  finish(head: string): { code: string; marks: Marks | null } {
    this.#shift(0, head.length);
    return { code: this.#length > 0 ? head + this.#texts.join("") : head.slice(0, -1), marks: this.#marks };
  }

  #shift(first: number, by: number): void {
    const marks = this.#marks ?? [];
    for (let index = first; index < marks.length; index++) marks[index]!.offset += by;
  }
}
