/** Calls and lambdas. A call is given as its parts, so that it can also follow `TAIL-CALL`. */
import { bind, type Binding, type Context, fits, inOperand, isData, reachable } from "./context.ts";
import { type Recursion, shallow, type Signature, someData, type Type, usable } from "./context.ts";
import { atom, expression, operand } from "./expressions.ts";
import { oddList } from "./outside.ts";
import { Binder, constant } from "./patterns.ts";
import { nul, type Tree, typed } from "./tree.ts";
import { BINARY, items, iterable } from "./values.ts";

export function lambda(context: Context, { parameters, result }: Signature, mayBeBare = false): Tree {
  const binder = new Binder(context);
  const patterns = parameters.map((type) => binder.lenient(type));
  const exit = { type: result, tail: [], takesPromise: false };
  const inner = { ...bind(inOperand(context), ...binder.bindings), canAwait: false, exit };
  const made = nul`-> ${patterns} ${expression(inner, result)}`;
  return mayBeBare && context.dice.chance(0.5) ? made : nul`(${made})`;
}

/** The arguments that start a recursion: small, so that it ends soon. */
export function measureStart(context: Context, kind: string): unknown[] {
  const { dice } = context;
  const small = shallow(context, 2);
  const start = (type: Type) => {
    const made = typed(type, dice.chance(0.7) ? constant(context, type) : operand(small, type));
    return type === "list" && dice.has("odd lists", 0.5) && dice.chance(0.4) ? typed(type, oddList(dice, made)) : made;
  };
  if (kind === "list" || kind === "tree") return [start(kind)];
  if (kind === "merge") return [start("list"), start("list")];
  if (kind === "up") return [typed("number", dice.pick([0, 0, 1, 3]))];
  return [
    typed(
      "number",
      dice.chance(0.8) ? dice.pick([0, 1, 2, 2, 3, 3, 4, 5]) : nul`(bit-and ${operand(small, "number")} 3)`,
    ),
  ];
}

export function argumentsFor(context: Context, signature: Signature, measured: unknown[], other): Tree[] {
  const { dice } = context;
  const { at = 0, count = 0 } = signature.measure ?? {};
  const args = signature.parameters.map((type, index) =>
    index >= at && index < at + count ? measured[index - at] : other(type, index),
  );
  const extra = () => (dice.chance(0.3) ? nul`@${iterable(shallow(context))}` : operand(shallow(context), "number"));
  return signature.hasRest ? [...args, ...dice.some(0, 2, extra)] : args;
}

/** Some way to make the same call that the compiler cannot see through, or sees through only with effort. */
function indirect(context: Context, callee: string | Tree, args: unknown[], isAsync = false): unknown[] {
  const { dice } = context;
  return dice.choose<unknown[]>(
    [6, () => [nul`(hide ${callee})`, ...args]],
    [2, () => [nul`(LET alias <= ${callee} alias)`, ...args]],
    [1, () => [nul`(hide ${callee})`, nul`@[${args as Tree[]}]`]],
    [1, () => [callee, nul`@[${args as Tree[]}]`]],
    [1, () => [nul`(hide ${callee})`, ...args, "0"]],
    [2, () => [nul`(hide { method <= ${callee} }).method`, ...args]],
    [1, () => ["tool.apply", callee, ...args]],
    [!isAsync && 1, () => [nul`(watch ${callee})`, ...args]],
    [1, () => [nul`((hide ${callee}).bind null)`, ...args]],
    [1, () => [nul`(hide ${callee}).call`, "null", ...args]],
    [1, () => [nul`(get [${callee}] 0)`, ...args]],
    [1, () => [nul`(spy { method <= ${callee} }).method`, ...args]],
    [1, () => [nul`(new js.Proxy ${callee} {})`, ...args]],
  );
}

/** Of a function in scope if there is one, and else of one made on the spot. */
export function call(context: Context, type: Type, chosen?: Binding): Tree[] {
  const { dice } = context;
  const callees = usable(context, (other) => typeof other === "object" && !other.async && fits(other.result, type));
  const callee = chosen ?? (callees.length > 0 && dice.chance(0.85) ? dice.recent(callees) : undefined);
  const signature = (callee?.type as Signature) ?? {
    parameters: dice.some(0, 2, () => someData(context)),
    result: type,
  };
  const measured = signature.measure ? measureStart(context, signature.measure.kind) : [];
  const args = argumentsFor(context, signature, measured, (parameter) => operand(shallow(context, 2), parameter));
  const head = callee?.name ?? lambda(context, signature);
  const isDirect = callee && !(dice.has("indirect calls") && dice.chance(0.2));
  return (isDirect ? [head, ...args] : indirect(context, head, args, signature.async)) as Tree[];
}

export function recursiveCall(context: Context, recursion: Recursion): Tree[] {
  const { dice } = context;
  const { callee, style, isStrict, smaller, parameters } = recursion;
  const signature = callee.type as Signature;
  const small = shallow(inOperand(context), dice.between(0, 2));

  const argument = (type: Type, index: number): unknown => {
    const own = parameters.filter((one) => one && fits(one.type, type) && context.bindings.includes(one));
    const same = own.includes(parameters[index]) && dice.chance(0.8) ? parameters[index] : own[0] && dice.pick(own);
    const next = dice.choose<string | Tree>(
      [same ? 3 : 0, () => same.name],
      [own.length > 1 && 3, () => dice.pick(own).name],
      [same && type === "number" && 4, () => nul`(+ ${same.name} ${operand(small, "number")})`],
      [same && type === "list" && 12, () => nul`[@${same.name} ${items(small, 1, 2)}]`],
      [same && type === "list" && 1, () => nul`[${items(small, 1, 1)} @${same.name}]`],
      [same && typeof type === "object" && 10, () => continuation(small, same)],
      [3, () => operand(small, type)],
    );
    return typed(type, next);
  };
  const args = argumentsFor(context, signature, dice.pick(smaller).make(), argument);
  const hides = !isStrict && dice.chance(style === "unknown" ? 0.8 : dice.has("indirect calls") ? 0.04 : 0);
  return (hides ? indirect(context, callee.name, args, signature.async) : [callee.name, ...args]) as Tree[];
}

/** A lambda that ends by calling the previous one. */
function continuation(context: Context, previous: Binding): Tree {
  const { parameters } = previous.type as Signature;
  const bindings = parameters.map((type) => ({ name: `given-${context.dice.unique()}`, type }));
  const inner = { ...bind(context, ...bindings), canAwait: false, exit: undefined };
  const args = bindings.map(({ name, type }) =>
    type === "number" ? nul`(+ ${name} ${atom(context, type)})` : operand(inner, type),
  );
  return nul`(-> ${bindings.map(({ name }) => name)} (${previous.name} ${args}))`;
}

export function tailCall(outer: Context): Tree {
  const { dice, exit } = outer;
  const context = inOperand({ ...outer, depth: outer.depth - 1 });
  const { type } = exit;
  const recursions = reachable(context, [...exit.tail, ...context.free]).filter(({ callee }) => {
    const { result, async } = callee.type as Signature;
    return fits(result, type) && (!async || exit.takesPromise);
  });
  const number = () => operand(context, "number");
  const parts = dice.choose<unknown[]>(
    [recursions.length > 0 && 10, () => recursiveCall(context, dice.recent(recursions))],
    [4, () => call(context, type)],
    [dice.has("outside", 0.5) && 2, () => ["remote.send", operand(context, type)]],
    [2, () => ["note", operand(context, type)]],
    [1, () => [lambda(context, { parameters: ["number"], result: type }), number()]],
    [type === "number" && 2, () => [dice.pick(BINARY), number(), number()]],
    [type === "tree" && 2, () => ["*link", number(), operand(context, "tree")]],
    [
      type === "list" && 2,
      () => ["map", iterable(context), lambda(context, { parameters: ["number"], result: "number" })],
    ],
    [isData(type) && dice.has("throw") && 1, () => [dice.pick(["throw", "(hide null)"]), number()]],
  );
  return nul`(TAIL-CALL ${parts as Tree[]})`;
}
