/** `PIPE`, `COND`, `USE`, `FINALLY`, `EXPECT` and `ASYNC` `FOR`. */
import { lambda, tailCall } from "./calls.ts";
import { bind, type Context, inOperand, shallow, someData, type Type } from "./context.ts";
import { expression, operand, sequence, step, test, thrower } from "./expressions.ts";
import { Binder } from "./patterns.ts";
import { nul, optional, type Tree } from "./tree.ts";
import { iterable } from "./values.ts";

export function everydayForm(context: Context, type: Type): Tree {
  return context.dice.choose(
    [2, () => pipe(context, type)],
    [2, () => cond(context, type)],
    [2, () => use(context, type)],
    [2, () => nul`(DO ${expectation(context)} ${expression(context, type)})`],
    [5, () => finallyForm(context, type)],
    [context.canAwait && 4, () => awaitedFor(context, type)],
  );
}

/** The body of a lambda that is called at once, so that its tail position is still the caller's. */
function insideLambda(context: Context, binder: Binder, type: Type): Context {
  const { tail, takesPromise } = context;
  return { ...bind(context, ...binder.bindings), canAwait: false, exit: { type, tail, takesPromise } };
}

function pipe(context: Context, type: Type): Tree {
  const { dice } = context;
  const small = shallow(inOperand(context), 2);
  const number = () => operand(small, "number");
  const numberStep = () =>
    dice.choose<unknown>(
      [2, () => nul`(+ ${number()})`],
      [2, () => nul`(- ${number()} _)`],
      [1, () => "note"],
      [1, () => lambda(small, { parameters: ["number"], result: "number" })],
      [
        1,
        () =>
          nul`(bit-and 3) | (range 4) | (map ${lambda(small, { parameters: ["number"], result: "number" })}) | (fold ${number()} _ +)`,
      ],
    );
  const binder = new Binder(context);
  const last = nul`(-> ${binder.lenient("number")} ${expression(insideLambda(context, binder, type), type)})`;
  return nul`(PIPE ${number()} ${dice.some(0, 3, () => optional(nul`| ${numberStep() as Tree}`))} | ${last})`;
}

function cond(context: Context, type: Type): Tree {
  const { dice } = context;
  const clauses = dice.some(1, 3, () => optional(nul`| ${test(context)} ${expression(context, type)}`));
  return nul`(COND ${clauses} ${dice.chance(0.9) && nul`| _ ${expression(context, type)}`})`;
}

function use(context: Context, type: Type): Tree {
  const given = someData(context);
  const binder = new Binder(context);
  const head = nul`(USE ${binder.lenient(given)} <= ((-> value then (then value)) ${operand(context, given)}))`;
  // The lambda is called through a parameter, so a call in it is no jump.
  const inner = insideLambda(inOperand(context), binder, type);
  return nul`(DO ${head} ${expression(inner, type)})`;
}

function sometimesLeaving(context: Context, type: Type): Tree {
  const { dice } = context;
  const otherwise = (way: Tree) => nul`(IF ${test(context)} ${way} ${operand(context, type)})`;
  return dice.choose(
    [3, () => operand(context, type)],
    [2, () => otherwise(thrower(context))],
    [context.exit && 3, () => otherwise(tailCall(context))],
  );
}

/** A failure is mostly caught, so that the program goes on. */
function expectation(context: Context): Tree {
  const form = nul`(EXPECT ${test(context)})`;
  return context.dice.chance(0.2) ? form : nul`(TRY ${form} | { name <= "ExpectError" | message } (note message))`;
}

function finallyForm(context: Context, type: Type): Tree {
  const { dice } = context;
  const [steps, last] = sequence(inOperand(context), dice.between(0, 1), step);
  const end = dice.chance(0.3) && optional(sometimesLeaving(shallow(last, 2), "number"));
  return nul`(FINALLY ${sometimesLeaving(context, type)} (note ${dice.unique()}) ${steps} ${end})`;
}

function awaitedFor(context: Context, type: Type): Tree {
  const { dice } = context;
  const binder = new Binder(context);
  const items = iterable(shallow(context, 2));
  const source = dice.choose(
    [2, () => items],
    [1, () => nul`(map ${items} later)`],
    [
      2,
      () =>
        nul`((JS "async function* (xs, note) { try { for (const x of xs) yield x; } finally { await note(-1); } }") ${items} note)`,
    ],
  );
  const head = nul`${binder.lenient("number")} <= ${source}`;
  const loop = nul`(ASYNC (FOR ${head} (note ${sometimesLeaving(bind(context, ...binder.bindings), "number")})))`;
  return nul`(DO ${dice.chance(0.5) ? loop : nul`(note [${loop}])`} ${expression(context, type)})`;
}
