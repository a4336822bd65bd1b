/**
 * A twin's variables change with every call, so its closures are made by factories: functions that take the values of
 * now. A factory uses those of the functions inside it, so that no text is repeated for each level of nesting.
 */
import { javascriptName } from "../../resolve/spelling.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { rewrite, type Replacer } from "../flow/rewrite.ts";
import { Variables } from "../flow/variables.ts";

interface Factory {
  readonly variable: Flow.Variable;
  readonly parameters: readonly Flow.Variable[];
  readonly body: readonly Flow.Statement[];
  readonly at: number;
}

interface Made {
  readonly variable: Flow.Variable;
  readonly value: Flow.Expression;
}

/** The functions of all the heap groups. */
type Workers = ReadonlyMap<Flow.Variable, Flow.Func>;

/**
 * Moves the closures of a function into factories, which must stand beside it. Its twin then needs a factory, and not
 * each variable that those closures take from further out, which in a long chain of `USE` steps would be quadratic.
 */
export function makeClosuresBeside(func: Flow.Func, workers: Workers): Flow.Definition[] {
  const { declared } = new Variables(false).func(func);
  const closures = new Closures((variable) => declared.has(variable), workers);
  const body = rewrite(func.body.splice(0), {
    lambda: (lambda) => closures.lambda(lambda),
    functions: (all) => closures.functions(all).map((made) => ({ kind: "let", ...made })),
  });
  for (const statement of body) func.body.push(statement);
  return closures.factories((body) => [...body]);
}

export class Closures {
  readonly #factories = new Map<Flow.Func | readonly Flow.Definition[], Factory>();
  readonly #hoisted = new Set<Flow.Variable>();
  readonly #isLocal: (variable: Flow.Variable) => boolean;
  readonly #workers: Workers;

  /** A variable that is not local can be seen from where the factories stand. */
  constructor(isLocal: (variable: Flow.Variable) => boolean, workers: Workers) {
    this.#isLocal = isLocal;
    this.#workers = workers;
  }

  isLocal(variable: Flow.Variable): boolean {
    return this.#isLocal(variable) && !this.#hoisted.has(variable);
  }

  /** A variable for a function that will stand among the factories. */
  hoist(name: string): Flow.Variable {
    const variable = build.variable(name, null);
    this.#hoisted.add(variable);
    return variable;
  }

  /** The local variables from outside that this code needs. A worker also needs those of the workers that it calls. */
  needs({ free, declared }: Variables): Flow.Variable[] {
    const needed = new Set(free.filter((variable) => this.isLocal(variable)));
    for (const variable of needed) {
      const func = this.#workers.get(variable);
      for (const each of func ? new Variables().func(func).free : []) {
        if (this.isLocal(each) && !declared.has(each)) needed.add(each);
      }
    }
    return [...needed];
  }

  lambda(lambda: Flow.Lambda): Flow.Expression {
    return this.#make(lambda.func, "lambda", [{ kind: "return", value: lambda }], lambda.at);
  }

  /** What to assign, in order, to define these functions. */
  functions(definitions: readonly Flow.Definition[]): Made[] {
    const { variable, func } = definitions[0]!;
    const all = definitions.map((each) => build.read(each.variable));
    const value = all.length === 1 ? all[0]! : build.plain("list", all);
    const body: Flow.Statement[] = [
      { kind: "functions", definitions },
      { kind: "return", value },
    ];
    const made = this.#make(definitions, javascriptName(variable.name), body, func.at);
    if (all.length === 1) return [{ variable, value: made }];
    const list = build.variable("functions", null);
    const items = all.map(({ variable }, index) => ({
      variable,
      value: build.primitive("get", [build.read(list), build.constant(index)]),
    }));
    return [{ variable: list, value: made }, ...items];
  }

  #make(
    key: Flow.Func | readonly Flow.Definition[],
    name: string,
    body: Flow.Statement[],
    at: number,
  ): Flow.Expression {
    if (!this.#factories.has(key)) {
      const parameters = this.needs(new Variables().statements(body));
      this.#factories.set(key, { variable: this.hoist(`make-${name}`), parameters, body, at });
    }
    const { variable, parameters } = this.#factories.get(key)!;
    const args = parameters.map((parameter) => build.read(parameter));
    return { ...build.call(build.read(variable), args, at), pure: true };
  }

  /** By default each has a copy of its function, so that must have its final text. */
  factories(write = this.#copier()): Flow.Definition[] {
    return [...this.#factories.values()].map(({ variable, parameters, body, at }) => ({
      variable,
      func: build.func(parameters, write(body), at),
    }));
  }

  #copier(): (body: readonly Flow.Statement[]) => Flow.Statement[] {
    const own: Replacer = { func: (func) => ({ ...func, body: rewrite(func.body, inner) }) };
    const inner: Replacer = {
      ...own,
      lambda: (lambda) => (this.#factories.has(lambda.func) ? this.lambda(lambda) : undefined),
      functions: (all) =>
        this.#factories.has(all) ? this.functions(all).map((made) => ({ kind: "let", ...made })) : undefined,
    };
    return (body) => rewrite(body, own);
  }
}
