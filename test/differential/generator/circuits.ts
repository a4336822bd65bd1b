/**
 * Programs that do little but hand lists around: through helpers, loops, fields, tuples and closures, growing and
 * shrinking them at both ends, and now and then letting one out. The general programs seldom keep a list in for long.
 */
import { pick, type Random } from "../../fuzz/random.ts";
import type { Dice } from "./context.ts";
import { optional, type Tree } from "./tree.ts";

/** A record has the lists `a` and `b`. A pair is a number and a list, and a box is a list and a record. */
type Type = "list" | "number" | "record" | "pair" | "box";

interface Helper {
  readonly name: string;
  readonly parameters: readonly Type[];
  readonly result: Type;
}

interface Scope {
  readonly names: readonly { readonly name: string; readonly type: Type }[];
  readonly depth: number;
}

const TYPES: readonly Type[] = ["list", "list", "list", "list", "list", "number", "record", "record", "pair", "box"];

export function circuitSteps(dice: Dice): Tree[] {
  return new Writer((limit) => dice.between(0, limit - 1)).steps().map(optional);
}

class Writer {
  readonly #random: Random;
  readonly #helpers: Helper[] = [];
  readonly #weights = new Map<string, number>();
  /** How many forms in ten this program leaves out. */
  readonly #leftOut: number;
  #count = 0;

  constructor(random: Random) {
    this.#random = random;
    this.#leftOut = 3 + random(6);
  }

  steps(): string[] {
    const lines = ["(TYPE Box | (*box Any Any))", "(TYPE Outcome | (*good Any) | (*bad Any))"];
    for (let left = this.#random(4); left > 0; left--) lines.push(this.#helper());
    for (let left = 1 + this.#random(2); left > 0; left--) {
      const body = this.#loop(pick(this.#random, TYPES), { names: [], depth: 4 });
      lines.push(`(note (TRY ${this.#random(2) ? body : `((hide (-> ${body})))`} | error error))`);
    }
    const exported = this.#helpers.filter(() => this.#random(4) === 0).map(({ name }) => `| ${name}`);
    if (this.#random(4) === 0) lines.push(this.#awaiting());
    if (exported.length > 0) lines.splice(-1, 0, `(EXPORT ${exported.join(" ")})`);
    return lines;
  }

  /** Each program leaves out many of the named forms, or no list would stay in for long. */
  #choose(choices: Record<string, [weight: number | false, make: () => string]>): string {
    const weighed = Object.entries(choices).map(([name, [weight, make]], index) => {
      if (!this.#weights.has(name)) this.#weights.set(name, this.#random(10) < this.#leftOut ? 0 : 1);
      return { weight: (weight || 0) * (index === 0 ? 1 : this.#weights.get(name)!), make };
    });
    let left = this.#random(weighed.reduce((sum, { weight }) => sum + weight, 0));
    return weighed.find(({ weight }) => (left -= weight) < 0)!.make();
  }

  #bind(scope: Scope, ...types: Type[]): [Scope, ...string[]] {
    const added = types.map((type) => ({ name: `${type}-${this.#count++}`, type }));
    return [{ ...scope, names: [...scope.names, ...added] }, ...added.map(({ name }) => name)];
  }

  #types(): Type[] {
    return Array.from({ length: 1 + this.#random(2) }, () => pick(this.#random, TYPES));
  }

  #helper(): string {
    const result = this.#random(3) === 0 ? "number" : pick(this.#random, TYPES);
    const helper: Helper = { name: `helper-${this.#count++}`, parameters: this.#types(), result };
    const [scope, ...names] = this.#bind({ names: [], depth: 1 + this.#random(3) }, ...helper.parameters);
    const body = this.#of(helper.result, scope);
    this.#helpers.push(helper);
    const asValue = this.#random(6) === 0 ? ` (hide ${helper.name})` : "";
    return `(FUNCTION ${helper.name} | (${helper.name} ${names.join(" ")}) ${body})${asValue}`;
  }

  /** An `ASYNC` recursion that goes on from its own result. */
  #awaiting(): string {
    const [name, type] = [`awaiting-${this.#count++}`, pick(this.#random, TYPES)];
    const [scope, counter] = this.#bind({ names: [], depth: 1 }, "number");
    const [after, result] = this.#bind(scope, type);
    const inner = `(${name} (- ${counter} 1))`;
    const awaited = this.#random(6) ? `(AWAIT ${inner})` : `(LET it <= ${inner} (DO (note (AWAIT it)) (AWAIT it)))`;
    return `(ASYNC (FUNCTION ${name} | (${name} ${counter}) (IF (<= ${counter} 0) ${this.#of(type, scope)}
        (LET ${result} <= ${awaited}
          ${this.#next(type, result, after)}))))
      (note (TRY (AWAIT (${name} ${this.#random(20)})) | error error))`;
  }

  #variable(type: Type, { names }: Scope): string | undefined {
    const fitting = names.filter((each) => each.type === type);
    if (fitting.length === 0) return undefined;
    return fitting[Math.max(this.#random(fitting.length), this.#random(fitting.length))].name;
  }

  #start(type: Type, scope: Scope): string {
    const list = () => this.#of("list", scope);
    if (type === "number") return `${this.#count++}`;
    if (type === "pair") return `[${this.#of("number", scope)} ${list()}]`;
    if (type === "box") return `(*box ${list()} ${this.#of("record", scope)})`;
    if (type === "record") return `{ a <= ${list()} | b <= ${list()} }`;
    const from = 100 * this.#count++;
    return this.#choose({
      range: [6, () => `(range ${from} ${from + this.#random(9)})`],
      empty: [2, () => "[]"],
      short: [2, () => `[${from} ${this.#of("number", scope)}]`],
      long: [1, () => `(range ${from} ${from + 70})`],
      foreign: [2, () => `(note (range ${from} ${from + 6}))`],
      holes: [1, () => `(JS "[1, , 3, , 5, 6]")`],
    });
  }

  #of(type: Type, outer: Scope): string {
    const scope = { ...outer, depth: outer.depth - 1 };
    const variable = this.#variable(type, scope);
    const holder = type === "list" && this.#variable("record", scope);
    const field = () => `${holder}.${pick(this.#random, ["a", "a", "b"])}`;
    if (scope.depth < 0)
      return holder && (!variable || this.#random(3) === 0) ? field() : (variable ?? this.#start(type, scope));
    const helpers = this.#helpers.filter(({ result }) => result === type);
    const same = () => this.#of(type, scope);
    return this.#choose({
      own: [12, () => this.#own(type, scope)],
      variable: [variable !== undefined && 6, () => variable!],
      field: [holder ? 4 : 0, field],
      call: [helpers.length > 0 && 8, () => this.#call(pick(this.#random, helpers), scope)],
      around: [10, () => this.#around(scope, (inner) => this.#of(type, inner))],
      loop: [scope.depth > 1 && 2, () => this.#loop(type, scope)],
      or: [1, () => `(OR (AND ${this.#test(scope)} ${same()}) ${same()})`],
      noted: [1, () => `(note ${same()})`],
      hidden: [1, () => `(hide ${same()})`],
      fail: [
        helpers.length > 0 && 1,
        () => `(IF ${this.#test(scope)} (throw ${this.#call(pick(this.#random, helpers), scope)}) ${same()})`,
      ],
      caught: [
        1,
        () =>
          `(TRY (IF ${this.#test(scope)} (throw ${same()}) ${same()}) | thrown ${this.#random(2) ? "thrown" : same()})`,
      ],
    });
  }

  #call({ name, parameters }: Helper, scope: Scope): string {
    const args = parameters.map((type) => this.#of(type, scope)).join(" ");
    const spread = () => `@((-> [${args}${this.#random(4) ? "" : " 0"}]))`;
    return `(${this.#random(20) === 0 ? `(hide ${name})` : name} ${this.#random(8) === 0 ? spread() : args})`;
  }

  #own(type: Type, scope: Scope): string {
    const [list, number] = [() => this.#of("list", scope), () => this.#of("number", scope)];
    const near = () => this.#of("list", { ...scope, depth: 0 });
    if (type === "record" && this.#random(3) > 0) return `{ @${this.#of(type, scope)} | a <= ${list()} }`;
    if (type === "number") {
      return this.#choose({
        number: [3, () => this.#start(type, scope)],
        size: [2, () => `(size ${near()})`],
        get: [1, () => `(OR (get ${near()} ${this.#random(4) - 1}) 0)`],
        sum: [1, () => `(fold 0 ${near()} -> sum item (+ sum (OR item 0)))`],
        take: [1, () => `(size (take ${near()} ${this.#random(4)}))`],
        find: [1, () => `(OR (find ${near()} -> item (= item 102)) 0)`],
        "leave a walk": [3, () => this.#search(scope)],
        length: [1, () => `(LET it <= ${near()} it.length)`],
      });
    }
    if (type !== "list") return this.#start(type, scope);
    return this.#choose({
      "grow at the end": [4, () => `[@${list()} ${number()}]`],
      "grow at the front": [6, () => `[${number()} @${list()}]`],
      "grow by two": [2, () => `[@${list()} ${number()} ${number()}]`],
      "grow at both ends": [2, () => `[${number()} ${number()} @${list()} ${number()}]`],
      "grow by a list": [2, () => (this.#random(2) ? `[@${list()} @(range 0 2)]` : `[@(range 0 2) @${list()}]`)],
      "grow perhaps": [2, () => `[@${list()} (WHEN ${this.#test(scope)} ${number()})]`],
      "map among others": [1, () => `[${number()} @(map ${near()} -> item (DO ${number()} item)) ${number()}]`],
      drop: [4, () => `(drop ${list()} ${this.#random(4) ? this.#random(3) : number()})`],
      "drop while": [1, () => `(drop-while ${list()} -> item (= (remainder (OR item 1) 3) 0))`],
      "take most": [2, () => `(take ${list()} (- (size ${near()}) ${this.#random(3)}))`],
      "change a new list": [1, () => `(scribble [@${list()} 7])`],
      start: [1, () => this.#start(type, scope)],
    });
  }

  /** A `FOR` that may end early, and whose body can reach the list that it walks. */
  #search(scope: Scope): string {
    const [inside, item] = this.#bind({ ...scope, depth: 1 }, "number");
    const list = this.#of("list", { ...scope, depth: 0 });
    const step = pick(this.#random, ["", `(note ${item})`, `(scribble ${this.#variable("list", scope) ?? "[1]"})`]);
    const grown = this.#random(2) ? `(size ${this.#of("list", inside)})` : "0";
    return `((-> (DO (FOR ${item} <= ${list} ${step}
      (WHEN (OR (> ${grown} 50) ${this.#test(inside)}) (TAIL-CALL abs (OR ${item} 0)))) 0)))`;
  }

  #test(scope: Scope): string {
    const near = (type: Type) => this.#of(type, { ...scope, depth: 0 });
    const type = pick(this.#random, TYPES);
    return this.#choose({
      even: [4, () => `(= (remainder ${near("number")} 2) 0)`],
      small: [3, () => `(< (size ${near("list")}) 4)`],
      same: [1, () => `(same? ${near(type)} ${near(type)})`],
      equal: [1, () => `(= ${near("list")} ${near("list")})`],
    });
  }

  /** A form that takes something apart or tests it, with `inner` in each of its tail positions. */
  #around(scope: Scope, inner: (scope: Scope) => string): string {
    const near = (type: Type) => this.#of(type, { ...scope, depth: this.#random(3) === 0 ? scope.depth : 0 });
    const type = pick(this.#random, TYPES);
    const [withRest, x, rest] = this.#bind(scope, "number", "list");
    const walk = () =>
      pick(this.#random, [`[${x} @${rest}]`, `[${x} @${rest}]`, `[@${rest} ${x}]`, `[_ ${x} @${rest}]`]);
    const match = (subject: string, pattern: string) => {
      const guard = this.#random(4) === 0 ? ` WHERE ${this.#test(withRest)}` : "";
      const otherwise = this.#random(12) === 0 ? "" : ` | _ ${inner(scope)}`;
      return `(MATCH ${subject} | ${pattern}${guard} ${inner(withRest)}${otherwise})`;
    };
    const [named, name] = this.#bind(scope, type);
    return this.#choose({
      walk: [8, () => match(near("list"), walk())],
      "walk either": [1, () => match(near("list"), `(OR [${x} _ _ _ @${rest}] [@${rest} ${x}])`)],
      "walk and look": [1, () => match(near("list"), `[_ @(AS ${rest} [_ ${x} @_])]`)],
      "walk two": [1, () => match(`[${near("list")} ${near("list")}]`, `[${walk()} [_ @_]]`)],
      "walk one twice": [
        1,
        () => {
          const [list, other] = [near("list"), `other-${this.#count++}`];
          const second = pick(this.#random, [
            `[_ @[_ @${other}]]`,
            `[@${other} _]`,
            `[@${other}]`,
            `(AS ${other} [_ @_])`,
          ]);
          const patterns = this.#random(2) ? `[${walk()} ${second}]` : `[${second} ${walk()}]`;
          return `(MATCH [${list} ${list}] | ${patterns} (DO (note [@${other}]) ${inner(withRest)}) | _ ${inner(scope)})`;
        },
      ],
      "walk a field": [2, () => match(near("record"), `{ a <= ${walk()} }`)],
      pair: [2, () => match(near("pair"), this.#random(2) ? `[${x} ${rest}]` : `[_ ${walk()}]`)],
      box: [2, () => match(near("box"), this.#random(2) ? `(*box ${walk()} _)` : `(*box [${x} @_] { b <= ${rest} })`)],
      if: [3, () => `(IF ${this.#test(scope)} ${inner(scope)} ${inner(scope)})`],
      let: [4, () => `(LET ${name} <= ${this.#of(type, scope)} ${inner(named)})`],
      lend: [
        this.#helpers.length > 0 && 5,
        () => `(DO (note ${this.#call(pick(this.#random, this.#helpers), { ...scope, depth: 0 })}) ${inner(scope)})`,
      ],
      note: [1, () => `(DO (note ${near(type)}) ${inner(scope)})`],
      "note its items": [2, () => `(DO (note [@${near("list")}]) ${inner(scope)})`],
      closure: [1, () => `(DO (keep (-> ${this.#of(type, { ...scope, depth: 1 })})) ${inner(scope)})`],
    });
  }

  /** Often just a step from the last value, with nothing else in the way. */
  #next(type: Type, last: string, scope: Scope): string {
    const choice = this.#random(6);
    if (choice === 0) return last;
    if (choice > 2 || type !== "list") return this.#of(type, { ...scope, depth: 2 });
    const [list, item] = [
      choice === 1 ? last : this.#variable(type, scope),
      this.#of("number", { ...scope, depth: 1 }),
    ];
    return this.#random(2) ? `[${item} @${list}]` : `[@${list} ${item}]`;
  }

  /** A loop whose step may fail, and which hands on a failure where it would give a value of another shape. */
  #attempts(type: Type, scope: Scope, times: number): string {
    const [step, loop] = [`step-${this.#count++}`, `loop-${this.#count++}`];
    const [inside, counter, running] = this.#bind({ ...scope, depth: 1 }, "number", type);
    const [after, next] = this.#bind(inside, type);
    const own = () => (this.#random(3) ? running : this.#of(type, inside));
    const fails = `(AND (> ${counter} ${this.#random(times + 2)}) ${this.#test(inside)})`;
    const handOn = pick(this.#random, ["other other", "(AS other (*bad _)) other", "(*bad why) (*bad why)"]);
    // With this guard, a success is handed on too.
    const guard = handOn === "other other" && this.#random(2) ? `WHERE (< ${counter} ${this.#random(times + 2)})` : "";
    return `(DO (FUNCTION ${step} | (${step} ${counter} ${running})
        (IF ${fails} (*bad ${own()}) (*good [${this.#of("number", inside)} ${this.#next(type, running, inside)}])))
      (FUNCTION ${loop} | (${loop} ${counter} ${running}) (IF (>= ${counter} ${times}) (*good ${running})
        (MATCH (${step} ${counter} ${running})
        | (*good [_ ${next}]) ${guard} (${loop} (+ ${counter} 1) ${this.#next(type, next, after)}) | ${handOn})))
      (MATCH ${this.#random(2) ? "(note" : "(DO"} (${loop} 0 ${this.#of(type, { ...scope, depth: 1 })}))
      | (*bad ${running}) ${running} | other (DO (note other) ${this.#of(type, { ...scope, depth: 0 })})))`;
  }

  #loop(type: Type, scope: Scope): string {
    const times = 2 + this.#random(scope.depth > 3 ? 20 : 4);
    if (this.#random(6) === 0) return this.#attempts(type, scope, times);
    const types = [type, ...(this.#random(2) ? this.#types() : [])];
    const outside = { ...scope, depth: this.#random(2) };
    if (this.#random(4) === 0) {
      const [inside, running, item] = this.#bind(scope, type, "number");
      return `(fold ${this.#of(type, outside)} (range 0 ${times}) -> ${running} ${item} ${this.#of(type, inside)})`;
    }
    const name = `loop-${this.#count++}`;
    const [inside, counter, ...names] = this.#bind(scope, "number", ...types);
    const again = (at: Scope): string => {
      if (at.depth > 1 && this.#random(2)) return this.#around({ ...at, depth: at.depth - 1 }, again);
      const args = types.map((each, index) => this.#next(each, names[index], at));
      const call = `(${name} (+ ${counter} 1) ${args.join(" ")})`;
      if (this.#random(6) > 0) return call;
      const [after, result] = this.#bind(at, type);
      return `(LET ${result} <= ${call} ${this.#of(type, { ...after, depth: 1 })})`;
    };
    const starts = types.map((each, index) => `| ${names[index]} <= ${this.#of(each, outside)}`).join(" ");
    const last = this.#random(2) ? names[0] : this.#of(type, { ...inside, depth: 1 });
    return `(WITH-LOOP ${name} | ${counter} <= 0 ${starts}\n  (IF (>= ${counter} ${times}) ${last}\n    ${again(inside)}))`;
  }
}
