/** Writes out the imports that a linked module has from itself: see `OWN_PATH`. */
import type * as Flow from "../optimize/flow/flow.ts";
import { OWN_PATH, OWN_PREFIX } from "../resolve/core.ts";

export class OwnImports {
  /** The module, as the rest of the emitter is to see it. */
  readonly module: Flow.Module;
  /** Each variable that is only another name for a definition further on, with that definition's. */
  readonly #aliases: (readonly [Flow.Variable, Flow.Variable])[] = [];
  readonly #objects = new Map<Flow.Variable, (readonly [field: string, Flow.Variable])[]>();

  constructor(module: Flow.Module) {
    const own = module.imports.find(({ request }) => request.path === OWN_PATH);
    this.module = module;
    if (!own) return;
    const exported = new Map(module.exports.map(({ name, variable }) => [name, variable]));
    const wholes = own.bindings.filter(({ name }) => !exported.has(name));
    const fields = new Map(wholes.map(({ name }) => [name, [] as [string, Flow.Variable][]]));
    for (const [name, variable] of exported) {
      const [whole, field] = name.split(" ");
      if (field !== undefined) fields.get(whole!)?.push([field, variable]);
    }
    for (const { name, variable } of own.bindings) {
      if (exported.has(name)) this.#aliases.push([variable, exported.get(name)!]);
      else this.#objects.set(variable, fields.get(name)!);
    }
    this.module = {
      ...module,
      imports: module.imports.filter((each) => each !== own),
      exports: module.exports.filter(({ name }) => !name.startsWith(OWN_PREFIX)),
    };
  }

  /** They need names at the top level. */
  get objects(): Flow.Variable[] {
    return [...this.#objects.keys()];
  }

  /** Call it once the top level has its names. It gives those that no local variable may hide. */
  nameAliases(): Set<string> {
    return new Set(this.#aliases.map(([alias, { spelling }]) => (alias.spelling = spelling)));
  }

  /** As a module's own object is: sorted, read-only, and read late. */
  definitions(): string[] {
    return Array.from(this.#objects, ([{ spelling }, fields]) => {
      const getters = fields
        .toSorted(([one], [other]) => (one < other ? -1 : 1))
        .map(([field, variable]) => `  get ${field}() { return ${variable.spelling}; },\n`);
      const object = `{\n  __proto__: null,\n${getters.join("")}}`;
      return `const ${spelling} = Object.freeze(Object.defineProperty(${object}, Symbol.toStringTag, { value: "Module" }));`;
    });
  }
}
