/** Literal values and patterns, from the same small stock, so that patterns often match. */
import { type Binding, type Context, freshName, isData, someData, type Type } from "./context.ts";
import { nul, optional, type Tree } from "./tree.ts";

export const KEYS = ["a", "b", "a", "b", '"c d"', "__proto__", "constructor", "length"];

const ODD_NUMBERS = [
  "-1",
  "-0",
  "0.1",
  "0.7",
  "-2.5",
  "7",
  "31",
  "33",
  "2147483647",
  "-2147483648",
  "4294967297",
  "1e21",
];
const ODD_TEXTS = ['"1"', '"leaf"', '"${a}`"', '"\\n\\"\\\\"', '"\\u{1F600}"', '"</script>*/"'];

export function scalar({ dice }: Context, type: Type): string {
  if (type === "boolean") return dice.pick(["true", "false"]);
  if (type === "bigint") return dice.pick(["0n", "0n", "1n", "2n", "-1n", "-7n"]);
  if (type === "text") return dice.pick(dice.chance(0.15) ? ODD_TEXTS : ['""', '"a"', '"b"', '"ab"']);
  return dice.has("odd numbers") && dice.chance(0.2) ? dice.pick(ODD_NUMBERS) : String(dice.between(0, 3));
}

/** A value with no variable and no effect in it. */
export function constant(context: Context, type: Type, depth = 3): string | Tree {
  const { dice } = context;
  const number = () => scalar(context, "number");
  const tree = () => constant(context, "tree", depth - 1);
  const mixed = () => (depth > 1 && dice.chance(0.4) ? constant(context, "any", depth - 1) : number());
  if (type === "list") return nul`[${dice.some(0, 4, () => optional(number()))}]`;
  if (type === "record") return nul`{ a <= ${number()} | b <= ${number()} }`;
  if (type === "tree") {
    return dice.choose<string | Tree>(
      [depth > 0 ? 1 : 1000, () => "*leaf"],
      [depth > 0 && 1, () => nul`(*one ${tree()})`],
      [depth > 0 && 4, () => nul`(*link ${number()} ${tree()})`],
      [depth > 0 && 2, () => nul`(*node ${tree()} ${number()} ${tree()})`],
    );
  }
  if (type !== "any") return scalar(context, type);
  return dice.choose<string | Tree>(
    [8, () => constant(context, someData(context), 2)],
    [2, () => dice.pick(["null", "(get [] 0)"])],
    [1, () => dice.pick(["1n", "0n", "(* 2n 3n)", "(modulo -7n 2n)", "(/ 0 0)", "*none", "*some", "abs", "{}"])],
    [2, () => nul`[${dice.some(0, 3, mixed)}]`],
    [2, () => nul`(*some ${mixed()})`],
    [2, () => nul`{ ${dice.some(1, 2, () => nul`| ${dice.pick(KEYS)} <= ${mixed()}`)} }`],
    [1, () => nul`{ $ <= ${dice.pick(['"link"', '"leaf"', '"some"', '"other"', "1"])} | a <= ${mixed()} }`],
  );
}

/** Collects what the patterns of one clause, or one parameter list, bind. */
export class Binder {
  readonly bindings: Binding[] = [];
  readonly #taken = new Set<string>();
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  bind(type: Type, isShy = false): Binding {
    const binding = { name: freshName(this.#context, this.#taken), type, isShy };
    this.bindings.push(binding);
    return binding;
  }

  /** A pattern that a value of this type nearly always matches. */
  lenient(type: Type): string | Tree {
    const { dice } = this.#context;
    const name = (inner: Type) => this.bind(inner).name;
    return dice.choose<string | Tree>(
      [20, () => name(type)],
      [1, () => "_"],
      [type === "record" && 10, () => nul`{ a <= ${name("number")} | b <= ${name("number")} }`],
      [type === "list" && 3, () => nul`[@${name("list")}]`],
      [typeof type === "string" && dice.has("failing bindings", 0.3) && 2, () => this.pattern(type)],
    );
  }

  /** `binds` is false under an `OR`, whose alternatives must agree. */
  pattern(type: Type, depth = 2, binds = true): string | Tree {
    const { dice } = this.#context;
    const looks = typeof type === "string" && depth > 0;
    return dice.choose<string | Tree>(
      [2, () => "_"],
      [binds && (depth === 2 ? 1 : 5), () => this.bind(type).name],
      [(looks || type === "number") && (depth === 2 ? 14 : 5), () => this.#shape(type, depth, binds)],
      [looks && binds && 1, () => nul`(AS ${this.bind(type).name} ${this.#shape(type, depth, binds)})`],
      [looks && 1, () => nul`(OR ${dice.some(2, 3, () => this.#shape(type, depth - 1, false))})`],
      [looks && binds && 1, () => this.#alternatives(type)],
    );
  }

  #shape(type: Type, depth: number, binds: boolean): string | Tree {
    const context = this.#context;
    const { dice } = context;
    const part = (inner: Type) => this.pattern(type === "any" ? "any" : inner, depth - 1, binds);
    const kind =
      (isData(type) || type === "bigint") && dice.chance(0.93)
        ? type
        : dice.pick(["other", someData(context), someData(context)]);
    if (kind === "other") return dice.choose<string | Tree>([3, () => dice.pick(["null", "null", "1n", "*none"])], [1, () => nul`(*some ${part("number")})`]); // prettier-ignore
    if (kind === "record") {
      const keys = new Set(dice.some(0, 2, () => dice.pick(KEYS.filter((key) => type === "any" || key.length === 1))));
      return nul`{ ${[...keys].map((key) => nul`| ${key} <= ${part("number")}`)} }`;
    }
    if (kind === "list") {
      const items = dice.some(0, 2, () => part("number"));
      const rest = () => (binds && dice.chance(0.7) ? this.bind(type === "any" ? "any" : "list").name : "_");
      if (dice.chance(0.6))
        items.splice(dice.chance(0.6) ? items.length : dice.between(0, items.length), 0, `@${rest()}`);
      return nul`[${items}]`;
    }
    if (kind !== "tree") return scalar(context, kind as Type);
    return dice.choose<string | Tree>(
      [2, () => "*leaf"],
      [1, () => nul`(*one ${part("tree")})`],
      [3, () => nul`(*link ${part("number")} ${part("tree")})`],
      [2, () => nul`(*node ${part("tree")} ${part("number")} ${part("tree")})`],
    );
  }

  /** Alternatives that find the same name in different places. */
  #alternatives(type: Type): Tree {
    const { dice } = this.#context;
    const { name } = this.bind(type === "any" ? "any" : "number");
    const test = () => this.pattern("number", 0, false);
    const places = {
      list: [() => nul`[${name} ${test()} @_]`, () => nul`[${test()} ${name} @_]`, () => nul`[@_ ${name}]`],
      record: [() => nul`{ a <= ${name} | b <= ${test()} }`, () => nul`{ a <= ${test()} | b <= ${name} }`],
      tree: [() => nul`(*link ${name} _)`, () => nul`(*node _ ${name} _)`, () => nul`(*link _ (*link ${name} _))`],
    };
    const choices = places[type as string] ?? [...Object.values(places).flat(), () => nul`(AS ${name} ${test()})`];
    const one = (): Tree => (dice.chance(0.15) ? either() : dice.pick<() => Tree>(choices)());
    const either = (): Tree => nul`(OR ${dice.some(2, 3, one)})`;
    if (dice.chance(0.8)) return either();
    const [whole, again] = [this.bind(type).name, this.bind(type).name];
    return nul`(OR (AS ${whole} (AS ${again} ${one()})) (AS ${again} (AS ${whole} ${one()})))`;
  }
}
