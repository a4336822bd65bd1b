/**
 * Forms in which JavaScript can tell when, and how often, a program looks at something: getters, proxies, globals,
 * exports that change, iterators, and arrays that are not plain.
 *
 * A pattern need not read a field that nothing uses, so an object whose getters have effects never travels as data.
 * It is made where it is read.
 */
import { GLOBALS, MANNERS, ODD_LIST_KINDS } from "../host.ts";
import { call, lambda, tailCall } from "./calls.ts";
import { bind, type Binding, type Context, type Dice, fits, inOperand, shallow, someData } from "./context.ts";
import { type Type, usable } from "./context.ts";
import { atom, expression, operand, thrower } from "./expressions.ts";
import { constant } from "./patterns.ts";
import { nul, optional, type Tree } from "./tree.ts";

type Source = string | Tree;

export function stream(dice: Dice, items: Source): Tree {
  const manner = dice.chance(0.3) ? "plain" : dice.pick(MANNERS);
  return nul`(stream ${items} "${manner}")`;
}

export const oddList = (dice: Dice, items: Source): Tree =>
  nul`(odd "${dice.pick([...ODD_LIST_KINDS, "subclass", "sparse"])}" ${items})`;

const hasGlobals = (dice: Dice): boolean => dice.has("outside", 0.5) && dice.has("globals", 0.4);

/** One program keeps to one global, so that its reads and writes meet. */
const globalOf = (dice: Dice): string => GLOBALS.find((name) => dice.has(`global ${name}`, 0.5)) ?? GLOBALS[0];

/** Steps that make the global hold a number. */
export function startGlobals(dice: Dice): Tree[] {
  return hasGlobals(dice) ? [optional(`(${dice.pick(["set! js", "set! js", "rig"])} "${globalOf(dice)}" 1)`)] : [];
}

/** A small expression whose value depends on when it runs, or that is seen to run, or that may throw. */
export function reading(context: Context, type: Type): Source {
  const { dice } = context;
  const plain = () => atom(context, type);
  const big = () => atom(context, "bigint");
  const late = usable(context, (other) => fits(other, type)).filter(({ isLate }) => isLate);
  const isNumber = type === "number" || type === "any";
  return dice.choose<Source>(
    [1, plain],
    [late.length > 0 && 8, () => dice.pick(late).name],
    [isNumber && dice.has("getters") && 4, () => dice.pick(["clock.now", "clock.now", '(get clock "now")'])],
    [isNumber && hasGlobals(dice) && 10, () => `js.${globalOf(dice)}`],
    [isNumber && dice.has("changing exports", 0.3) && 8, () => dice.pick(["level", "level", "(raise)"])],
    [isNumber && dice.has("odd numbers") && 1, () => dice.pick(["js.NaN", "(/ 0 0)", "js.Infinity", "js.undefined"])],
    [
      (type === "bigint" || type === "any") && dice.has("BigInts", 0.25) && 6,
      () => nul`(${dice.pick(["/", "remainder", "quotient", "modulo"])} ${big()} ${big()})`,
    ],
    [type === "list" && dice.has("odd lists", 0.5) && 6, () => oddList(dice, plain())],
    [type === "record" && dice.has("proxies") && 2, () => nul`(new js.Proxy ${constant(context, type)} {})`],
    [type === "record" && 1, () => nul`(js.Object.create ${constant(context, type)})`],
    [hasGlobals(dice) && 4, () => nul`(DO ${change(shallow(context, 0))} ${plain()})`],
  );
}

/** A step that changes what `reading` gives. */
export function change(context: Context): Source {
  const { dice } = context;
  return dice.choose<Source>(
    [1, () => "(raise)"],
    [1, () => "clock.now"],
    [context.depth > 0 && 1, () => nul`(set! (spy { a <= 1 }) "a" ${operand(context, "number")})`],
    [hasGlobals(dice) && 10, () => `(set! js "${globalOf(dice)}" ${dice.unique()})`],
    [hasGlobals(dice) && 2, () => `(set! js.Math "hypot" ${dice.pick(["min", "max"])})`],
  );
}

export function foreign(context: Context, type: Type): Tree {
  const { dice } = context;
  const own = () => operand(context, type);
  const number = () => operand(shallow(context, 2), "number");
  const loud = (fields: Tree) => nul`(${dice.has("proxies") && dice.chance(0.5) ? "mirror" : "spy"} ${fields})`;
  const record = () => loud(nul`{ a <= ${number()} | b <= ${number()} }`);
  const before = () => dice.some(0, 2, () => optional(dice.chance(0.15) ? nul`@${stream(dice, "[1]")}` : number()));
  return dice.choose(
    [dice.has("proxies") && 4, () => nul`(remote${dice.pick([".send", ".users.find"])} ${before()} ${own()})`],
    [2, () => nul`(${loud(nul`{ method <= hide }`)}.method ${own()})`],
    [2, () => nul`${loud(nul`{ a <= ${own()} }`)}.a`],
    [6, () => nul`(DO ${inTurn(context)} ${expression(context, type)})`],
    [dice.has("iterables") && 3, () => nul`(DO ${leftEarly(inOperand(context))} ${expression(context, type)})`],
    [dice.has("getters") && 5, () => loudMatch(context, type)],
    [
      dice.has("new", 0.3) && 4,
      () => nul`(DO (note ${construction(inOperand(context))}) ${expression(context, type)})`,
    ],
    [type === "number" && hasGlobals(dice) && 4, () => nul`(js.Math.hypot ${number()} ${number()})`],
    [type === "record" && 6, () => nul`{ @${record()} | ${dice.pick(["a", "c"])} <= ${number()} }`],
    [type === "boolean" && 4, () => nul`(${dice.pick(["=", "not="])} ${record()} ${operand(context, "record")})`],
    [type === "text" && 4, () => nul`(++ (show ${loud(nul`{ a <= 1 }`)}) ${own()})`],
    [type === "list" && 4, () => nul`[@(spy [${number()} ${number()}]) ${number()}]`],
  );
}

/** Operands of which some look outside and some need statements, which is when a compiler is tempted to move them. */
function inTurn(context: Context): Tree {
  const { dice } = context;
  const one = () => optional(dice.chance(0.5) ? reading(context, "any") : operand(shallow(context, 2), "any"));
  const operands = dice.some(2, 3, one);
  return nul`(note ${dice.pick([nul`[${operands}]`, nul`((hide (-> @all all)) ${operands})`, nul`((-> @all all) ${operands})`])})`;
}

/** A loop that closes its iterator, since something leaves it before the end. */
function leftEarly(context: Context): Tree {
  const { dice } = context;
  const item = `item-${dice.unique()}`;
  const inner = bind(shallow(context), { name: item, type: "number" });
  const leave = context.exit && dice.chance(0.7) ? tailCall(inner) : thrower(inner);
  const steps = nul`${optional(operand(inner, "number"))} (WHEN (= ${item} ${dice.between(1, 2)}) ${leave})`;
  return nul`(FOR ${item} <= ${stream(dice, "[1 2]")} ${steps})`;
}

/** No function of the language is a constructor, whatever the compiler has made of it. */
function construction(context: Context): Tree {
  const { dice } = context;
  const named = usable(context, (type) => typeof type === "object" && !type.async);
  const made = () => lambda(context, { parameters: [], result: someData(context) });
  const [callee, ...args] = named.length > 0 && dice.chance(0.6) ? call(context, "any", dice.recent(named)) : [made()];
  const attempt = dice.chance(0.85) ? nul`(new ${callee} ${args})` : nul`(instance? {} ${callee})`;
  return nul`(TRY ${attempt} | refusal refusal)`;
}

/** A value with getters in it, and a pattern that matches it. */
interface Sample {
  readonly value: Source;
  readonly pattern: Source;
  /** A pattern of the same shape, which binds nothing and often fails. */
  readonly test: Source;
}

function sample(context: Context, bound: Binding[], depth: number): Sample {
  const { dice } = context;
  const name = () => {
    bound.push({ name: `part-${dice.unique()}`, type: "number" });
    return bound.at(-1).name;
  };
  if (depth === 0) {
    const value = String(dice.between(0, 1));
    const pattern = dice.pick([name, name, () => value, () => "(OR 0 1)", () => `(AS ${name()} ${value})`])();
    return { value, pattern, test: String(dice.between(0, 1)) };
  }
  const parts = dice.some(2, 2, () => sample(context, bound, dice.chance(0.6) ? depth - 1 : 0));
  // How a pattern looks at a list or a constructor is unspecified, so those have no getters of their own.
  const [isLoud, write] = dice.choose<[boolean, (a: Source, b: Source) => Tree]>(
    [5, () => [true, (a, b) => nul`{ a <= ${a} | b <= ${b} }`]],
    [2, () => [false, (a, b) => nul`[${a} ${b}]`]],
    [1, () => [false, (a, b) => nul`(*link ${a} ${b})`]],
  );
  const of = (key: keyof Sample) => write(parts[0][key], parts[1][key]);
  return { value: isLoud ? nul`(spy ${of("value")})` : of("value"), pattern: of("pattern"), test: of("test") };
}

/** Every name that the pattern binds is used, though perhaps only after another effect. */
function loudMatch(context: Context, type: Type): Tree {
  const { dice } = context;
  const bound: Binding[] = [];
  const { value, pattern, test } = sample(context, bound, dice.pick([1, 2, 2, 2, 3]));
  const uses = `(note [${bound.map(({ name }) => name).join(" ")}])`;
  const body = (inner: Context) =>
    nul`(DO ${dice.chance(0.5) && optional(`(note ${dice.unique()})`)} ${uses} ${expression(bind(inner, ...bound), type)})`;
  const apart = { ...inOperand(context), canAwait: false, exit: undefined };
  const otherwise = () => expression(shallow(context), type);
  return dice.choose(
    [3, () => nul`(LET ${pattern} <= ${value} ${body(context)})`],
    [3, () => nul`(MATCH ${value} | ${pattern} ${body(context)})`],
    [1, () => nul`(MATCHES [0 ${value}] | [_ ${pattern}] ${body(context)})`],
    [
      2,
      () =>
        nul`(MATCH ${value} | ${dice.pick(["null", "0", '"a"'])} ${otherwise()} | ${pattern} ${body(context)} | _ ${otherwise()})`,
    ],
    [3, () => nul`(MATCH ${value} | ${test} ${otherwise()} | ${pattern} ${body(context)})`],
    [1, () => nul`(TRY (throw ${value}) | ${pattern} ${body(context)})`],
    [1, () => nul`((hide (-> ${pattern} ${body(apart)})) ${value})`],
    [1, () => nul`(get (map [${value}] -> ${pattern} ${body(apart)}) 0)`],
  );
}
