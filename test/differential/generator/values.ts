/** The forms that make a value of one particular type. */
import { lambda } from "./calls.ts";
import { bind, type Context, fits, inOperand, shallow, someData, type Type, usable } from "./context.ts";
import { atom, operand, test } from "./expressions.ts";
import { stream } from "./outside.ts";
import { Binder, constant, KEYS } from "./patterns.ts";
import { hasPreludeCall, preludeCall } from "./prelude.ts";
import { nul, optional, type Tree } from "./tree.ts";

export const ASSOCIATIVE = ["min", "max", "add32", "multiply32", "bit-and", "bit-or", "bit-xor"];
const FOLDING = ["+", "+", "+", "+", "*", "-", "-", ...ASSOCIATIVE];
export const BINARY = [...FOLDING, "/", "remainder", "power", "quotient", "modulo", "shift-left", "shift-right"];

export function value(outer: Context, type: Type): string | Tree {
  const context = inOperand(outer);
  const { dice } = context;
  if (typeof type === "object") return dice.chance(0.7) ? lambda(context, type) : atom(context, type);
  if (type === "any") return anything(context);
  if (dice.has("traversals") && dice.chance(0.08)) {
    const step = callback(context, [type, "number"], type);
    return nul`(fold ${operand(context, type)} ${iterable(context)} ${step})`;
  }
  if (dice.has("the prelude", 0.4) && hasPreludeCall(type) && dice.chance(0.25)) return preludeCall(context, type);
  return { number, text, boolean, list, tree, record, bigint }[type](context);
}

export function iterable(context: Context): Tree {
  const { dice } = context;
  const items = () => operand(shallow(context, 2), "list");
  const bound = () => nul`(bit-and ${operand(shallow(context), "number")} 3)`;
  return dice.choose(
    [8, items],
    [3, () => nul`(range 0 ${dice.between(1, 3)})`],
    [1, () => nul`(range ${bound()} ${bound()})`],
    [dice.has("iterables") && 4, () => stream(dice, items())],
    [dice.has("iterables") && 1, () => dice.pick([nul`(new js.Set ${items()})`, nul`"ab"`])],
    [context.depth > 0 && dice.has("sequences", 0.3) && 8, () => lazyItems(context)],
  );
}

function lazyItems(outer: Context): Tree {
  const context = { ...inOperand(outer), depth: outer.depth - 1, canAwait: false, exit: undefined };
  const binder = new Binder(context);
  const before = items(context, 0, 2);
  if (context.dice.chance(0.6)) return nul`(SEQUENCE ${before})`;
  const binding = nul`${binder.lenient("number")} <= ${operand(context, "number")}`;
  return nul`(SEQUENCE ${before} ${binding} ${items(bind(context, ...binder.bindings), 1, 2)})`;
}

export function callback(context: Context, parameters: Type[], result: Type): string | Tree {
  const signature = { parameters, result };
  const named = usable(context, (type) => fits(type, signature));
  const primitives = parameters.length === 1 ? ["abs", "floor"] : BINARY;
  return context.dice.choose<string | Tree>(
    [14, () => lambda(context, signature, true)],
    [1, () => lambda(context, { parameters: parameters.slice(0, -1), result }, true)],
    [named.length > 0 && 10, () => context.dice.recent(named).name],
    [result === "number" && 2, () => context.dice.pick(primitives)],
    [3, () => operand(context, signature)],
  );
}

function number(context: Context): Tree {
  const { dice } = context;
  const one = () => operand(context, "number");
  const spread = () => nul`@${iterable(context)}`;
  return dice.choose(
    [8, () => nul`(${dice.pick(BINARY)} ${one()} ${one()})`],
    [2, () => nul`(${dice.pick(FOLDING)} ${dice.some(3, 4, one)})`],
    [
      1,
      () => nul`(${dice.pick(["+", "*", ...ASSOCIATIVE])} ${dice.some(0, 1, one)} ${spread()} ${dice.some(0, 1, one)})`,
    ],
    [1, () => nul`(${dice.pick(["-", "abs", "floor", "js.Math.sign", "js.Number", '(get js "Number")'])} ${one()})`],
    [dice.has("BigInts", 0.25) && 6, () => nul`(js.Number ${operand(context, "bigint")})`],
    [2, () => nul`(size ${operand(context, dice.pick(["list", "text"]))})`],
    [1, () => nul`(get ${operand(context, "list")} ${dice.between(0, 2)})`],
    [1, () => nul`(hide ${operand(context, "record")}).${dice.pick(["a", "b"])}`],
    [1, () => nul`(get ${operand(context, "record")} "a")`],
    [dice.has("JS", 0.1) && 1, () => nul`((JS "${dice.pick(["Number", "Math.abs", "Math?.max"])}") ${one()})`],
    [dice.has("JS", 0.1) && 2, () => nul`((JS "(a, b) => Math.max(a, b ?? 0)") ${one()} ${one()})`],
  );
}

/** Division, and a negative power, can throw. Products stay small, since a loop may repeat them. */
function bigint(context: Context): Tree {
  const { dice } = context;
  const one = () => operand(context, "bigint");
  return dice.choose(
    [6, () => nul`(${dice.pick(["/", "remainder", "quotient", "modulo"])} ${one()} ${one()})`],
    [3, () => nul`(${dice.pick(["+", "-"])} ${dice.some(2, 3, one)})`],
    [1, () => nul`(${dice.pick(["*", "power"])} ${dice.pick(["2n", "-3n"])} (remainder ${one()} 3n))`],
    [1, () => nul`(- ${one()})`],
  );
}

function text(context: Context): Tree {
  const { dice } = context;
  const piece = () => operand(context, dice.chance(0.6) ? "text" : someData(context));
  return dice.choose(
    [6, () => nul`(++ ${dice.some(2, 4, piece)})`],
    [1, () => nul`(++ ${dice.some(0, 1, piece)} @${iterable(context)})`],
    [1, () => nul`(+ ${operand(context, "text")} ${piece()})`],
    [2, () => nul`(show (modest ${operand(context, someData(context))}))`],
    [1, () => nul`((hide ${operand(context, "list")}).join ${operand(context, "text")})`],
  );
}

function boolean(context: Context): Tree {
  const { dice } = context;
  const pair = (operators: string[], left: Type, right = left) =>
    nul`(${dice.pick(operators)} ${operand(context, left)} ${operand(context, right)})`;
  const lists = context.bindings.filter(({ type }) => type === "list");
  return dice.choose(
    [8, () => pair(["<", ">", "<=", ">=", "=", "not="], "number")],
    [dice.has("BigInts", 0.25) && 4, () => pair(["<", ">=", "=", "same?"], "bigint")],
    [1, () => pair(["<", ">="], "text", dice.pick(["text", "number"]))],
    [2, () => pair(["=", "not=", "same?"], someData(context))],
    [3, () => pair(["=", "=", "not=", "same?"], dice.pick(["any", someData(context)]), "any")],
    [lists.length > 1 && 1, () => nul`(same? ${dice.recent(lists).name} ${dice.pick(lists).name})`],
    [2, () => nul`(not ${test(context)})`],
    [2, () => nul`(${dice.pick(["number?", "text?", "list?", "function?"])} ${operand(context, "any")})`],
    [1, () => nul`(instance? ${operand(context, "any")} ${dice.pick(["js.Error", "js.Array"])})`],
  );
}

export function items(context: Context, min: number, max: number): Tree[] {
  const { dice } = context;
  const deeper = { ...context, depth: context.depth - 1 };
  const generates = dice.has("for") && context.depth > 0;
  const forItems = () => {
    const binder = new Binder(context);
    const head = nul`${binder.lenient("number")} <= ${iterable(context)}`;
    return nul`(FOR ${head} ${items(bind(deeper, ...binder.bindings), 1, 2)})`;
  };
  return dice.some(min, max, () =>
    optional(
      dice.choose(
        [8, () => operand(context, "number")],
        [1, () => operand(context, someData(context))],
        [3, () => nul`@${iterable(context)}`],
        [generates && 3, forItems],
        [generates && 1, () => nul`(WHEN ${test(context)} ${items(deeper, 1, 2)})`],
      ),
    ),
  );
}

function list(context: Context): Tree {
  const { dice } = context;
  const mapped = () => callback(context, ["number"], dice.chance(0.8) ? "number" : someData(context));
  return dice.choose(
    [8, () => nul`[${items(context, 0, 3)}]`],
    [dice.has("traversals") && 4, () => nul`(map ${iterable(context)} ${mapped()})`],
    [dice.has("traversals") && 2, () => nul`(filter ${iterable(context)} ${callback(context, ["number"], "boolean")})`],
    [dice.has("traversals") && dice.has("mutation") && 1, () => growingTraversal(context)],
    [dice.has("closures") && 1, () => closuresOfIterations(context)],
    [1, () => nul`(reverse ${iterable(context)})`],
    [1, () => nul`(range ${dice.pick(["0", "1", "-1", "0.5"])} (bit-and ${operand(context, "number")} 3))`],
    [1, () => nul`((hide ${operand(context, "list")}).map ${callback(context, ["number"], "number")})`],
  );
}

/** A loop sees the items that are pushed while it runs. No match can see this list. */
function growingTraversal(context: Context): Tree {
  const { dice } = context;
  const name = `growing-${dice.unique()}`;
  const item = operand({ ...context, canAwait: false, exit: undefined }, "number");
  const body = nul`(DO (WHEN (< (size ${name}) 4) (${name}.push ${dice.unique()})) ${item})`;
  const traversal = dice.pick([
    nul`[(FOR _ <= ${name} ${body})]`,
    nul`(map ${name} -> _ ${body})`,
    nul`(filter ${name} -> _ ${body})`,
  ]);
  return nul`(LET ${name} <= [1 2] ${traversal})`;
}

function closuresOfIterations(context: Context): Tree {
  const binder = new Binder(context);
  const { name } = binder.bind("number");
  const closure = lambda(bind(context, ...binder.bindings), { parameters: [], result: "number" });
  return nul`(map [(FOR ${name} <= ${iterable(context)} ${closure})] -> made (made))`;
}

function tree(context: Context): Tree {
  const { dice } = context;
  const [branch, label] = [() => operand(context, "tree"), () => operand(context, "number")];
  return dice.choose(
    [1, () => nul`(*one ${branch()})`],
    [4, () => nul`(*link ${label()} ${branch()})`],
    [2, () => nul`(*node ${branch()} ${label()} ${branch()})`],
    [1, () => nul`(${dice.pick(["(hide *link)", "*link"])} @[${label()} ${branch()}])`],
  );
}

function record(context: Context): Tree {
  const { dice } = context;
  const entry = (key: string) => nul`| ${key} <= ${operand(context, "number")}`;
  const spread = () => nul`| @${operand(context, dice.chance(0.9) ? "record" : someData(context))}`;
  const shorthand = usable(context, (type) => type === "number").filter(({ name }) => name.length === 1);
  return dice.choose(
    [4, () => nul`{ ${dice.pick([["a", "b"], ["b", "a"]]).map(entry)} }`], // prettier-ignore
    [2, () => nul`{ ${spread()} ${entry(dice.pick(KEYS))} }`],
    [1, () => nul`{ ${entry("a")} ${spread()} ${entry("b")} }`],
    [shorthand.length > 0 && 1, () => nul`{ ${spread()} | ${dice.pick(shorthand).name} }`],
  );
}

function anything(context: Context): string | Tree {
  const { dice } = context;
  const inner = () => operand(context, "any");
  return dice.choose<string | Tree>(
    [6, () => value(context, someData(context))],
    [3, () => constant(context, "any")],
    [dice.has("BigInts", 0.25) ? 8 : 1, () => bigint(context)],
    [1, () => dice.pick(["js.missing", "((hide new) js.Array 1 2)", "((hide log) 1 @[2])", "(log @[1 2])"])],
    [1, () => nul`[${dice.some(1, 3, inner)}]`],
    [1, () => nul`(*some ${inner()})`],
    [1, () => nul`{ ${dice.pick(KEYS)} <= ${inner()} }`],
  );
}
