/** A machine's variables change with every call, so its closures are made by functions that take the values of now. */
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { Variables } from "../flow/variables.ts";

export class Closures {
  readonly factories: Flow.Definition[] = [];
  readonly #top: Set<Flow.Variable>;
  readonly #workers: ReadonlyMap<Flow.Variable, Flow.Func>;

  constructor(top: readonly Flow.Variable[], workers: readonly Flow.Definition[]) {
    this.#top = new Set(top);
    this.#workers = new Map(workers.map(({ variable, func }) => [variable, func]));
  }

  isLocal(variable: Flow.Variable): boolean {
    return !this.#top.has(variable);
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

  /** A call that runs these statements, and gives the value. */
  make(name: string, statements: readonly Flow.Statement[], value: Flow.Expression): Flow.Expression {
    const body: Flow.Statement[] = [...statements, { kind: "return", value }];
    const parameters = this.needs(new Variables().statements(body));
    const variable = build.variable(`make-${name}`, null);
    this.#top.add(variable);
    this.factories.push({ variable, func: build.func(parameters, body, value.at) });
    const args = parameters.map((parameter) => build.read(parameter));
    return { ...build.call(build.read(variable), args, value.at), pure: true };
  }
}
