/** Expressions of any type: the forms that choose, bind, catch and call. */
import { call, lambda, recursiveCall, tailCall } from "./calls.ts";
import { bind, type Context, fits, inOperand, isData, reachable, shallow } from "./context.ts";
import { someData, someType, type Type, usable } from "./context.ts";
import { everydayForm } from "./forms.ts";
import { functionGroup, loop, recurse } from "./functions.ts";
import { chain, helperCall, helperNames } from "./helpers.ts";
import { change, foreign, reading } from "./outside.ts";
import { Binder, constant, scalar } from "./patterns.ts";
import { nul, optional, type Tree, typed } from "./tree.ts";
import { iterable, value } from "./values.ts";

export function operand(context: Context, type: Type): Tree {
  return expression(inOperand(context), type);
}

export function expression(outer: Context, type: Type): Tree {
  const { dice } = outer;
  const context = { ...outer, depth: outer.depth - dice.between(1, 2) };
  const isSmall = outer.depth <= 0 || dice.budget <= 0;

  const tail = reachable(context, context.tail);
  if (tail.length > 0 && dice.chance(isSmall ? 0.9 : 0.3)) return typed(type, recurse(context, dice.recent(tail)));
  const free = context.depth > -4 ? reachable(context, context.free) : [];
  if (free.length > 0 && dice.chance(dice.budget > 0 ? 0.25 : 0.1)) {
    const made = freeRecursion(context, dice.recent(free), type);
    if (made) return typed(type, made);
  }
  if (isSmall) return typed(type, leaf(context, type));
  dice.budget--;
  return typed(type, compound(context, type, tail.length > 0));
}

function freeRecursion(context: Context, recursion, type: Type): Tree | undefined {
  const { result, async } = recursion.callee.type;
  if (async && !context.canAwait) return undefined;
  const made = nul`(${recursiveCall(context, recursion)})`;
  const awaited = async ? nul`(AWAIT ${made})` : made;
  if (fits(result, type) || (isData(result) && isData(type) && context.dice.chance(0.3))) return awaited;
  const binder = new Binder(context);
  const { name } = binder.bind(result);
  return nul`(LET ${name} <= ${typed(result, awaited)} ${expression(bind(context, ...binder.bindings), type)})`;
}

/** A variable or a constant: nothing that could be observed. */
export function atom(context: Context, type: Type): string | Tree {
  const { dice } = context;
  const variables = usable(context, (other) => fits(other, type));
  if (variables.length > 0 && dice.chance(0.8)) return dice.recent(variables).name;
  return typeof type === "string" ? constant(context, type) : lambda(shallow(context), type);
}

function leaf(context: Context, type: Type): string | Tree {
  const { dice } = context;
  const callees = usable(context, (other) => typeof other === "object" && !other.async && fits(other.result, type));
  const records = type === "number" && dice.has("mutation") ? usable(context, (other) => other === "record") : [];
  return dice.choose(
    [12, () => atom(context, type)],
    [dice.has("effects", 0.8) && 3, () => nul`(note ${type === "number" ? dice.unique() : atom(context, type)})`],
    [dice.has("outside", 0.5) && 6, () => reading(context, type)],
    [records.length > 0 && 3, () => nul`${dice.pick(records).name}.${dice.pick(["a", "b"])}`],
    [callees.length > 0 && context.depth > -3 && 4, () => nul`(${call(context, type, dice.recent(callees))})`],
    [isData(type) && dice.has("stray kinds", 0.3) && 1, () => dice.pick([atom(context, someData(context)), "null"])],
  );
}

/** `staysInTail` favours the forms that have a tail position. */
function compound(context: Context, type: Type, staysInTail: boolean): string | Tree {
  const { dice } = context;
  const branch = () => expression(context, type);
  return dice.choose<string | Tree>(
    [staysInTail ? 2 : 30, () => value(context, type)],
    [staysInTail ? 2 : 8, () => nul`(${call(context, type)})`],
    [7, () => nul`(IF ${test(context)} ${branch()} ${branch()})`],
    [dice.has("match", 0.8) && 7, () => match(context, type)],
    [dice.has("mutation") && dice.has("meddling guards") && 2, () => meddlingMatch(context, type)],
    [dice.has("outside", 0.5) && 8, () => foreign(context, type)],
    [dice.has("everyday forms", 0.4) && 12, () => everydayForm(context, type)],
    [helperNames(dice).length > 0 && 25, () => helperCall(context, type)],
    [dice.has("chains", 0.25) && 10, () => chain(inOperand(context), type)],
    [4, () => letForm(context, type)],
    [6, () => block(context, "DO", type)],
    // Straight in a list, a WHEN would generate items.
    [isData(type) && dice.has("logic") && 1, () => nul`(DO ${block(context, nul`WHEN ${test(context)}`, type)})`],
    [isData(type) && dice.has("logic") && 3, () => logical(context, type)],
    [dice.has("try") && 4, () => tryForm(context, type)],
    [dice.has("throw") && 2, () => nul`(IF ${test(context)} ${branch()} ${thrower(context)})`],
    [dice.has("applied lambdas") && 4, () => appliedLambda(context, type)],
    [dice.has("loops", 0.8) && 6, () => loop(context, type)],
    [dice.has("local functions") && 4, () => localFunctions(context, type)],
    [context.exit && dice.has("TAIL-CALL", 0.4) && 5, () => leaving(context, branch)],
    [context.canAwait && dice.has("await", 0.3) && 10, () => awaiting(context, type)],
  );
}

export function test(context: Context): Tree {
  return operand(shallow(context, 2), context.dice.chance(0.85) ? "boolean" : context.dice.pick(["any", "number"]));
}

function logical(context: Context, type: Type): Tree {
  const { dice } = context;
  const passes = () => (type === "boolean" ? test(context) : nul`(OR ${test(context)} 1)`);
  const fails = () =>
    dice.chance(0.5) ? operand(context, type) : nul`(AND ${truth(context)} ${operand(context, type)})`;
  if (dice.chance(0.5)) return nul`(OR ${dice.some(1, 2, fails)} ${expression(context, type)})`;
  const early = () => (type === "boolean" ? truth(context) : passes());
  return nul`(AND ${dice.some(1, 2, early)} ${expression(context, type)})`;
}

/** A test whose own value may become the result, and so must be plain data. */
function truth(context: Context): Tree {
  return operand(shallow(context, 2), "boolean");
}

export function thrower(context: Context): Tree {
  const { dice } = context;
  return dice.choose(
    [4, () => nul`(throw ${operand(shallow(context), dice.pick(["number", "number", "text", "any"]))})`],
    [1, () => nul`(crash ${operand(shallow(context), "text")})`],
    [1, () => nul`(get null ${dice.unique()})`],
  );
}

function leaving(context: Context, otherwise: () => Tree): Tree {
  return context.dice.chance(0.3) ? tailCall(context) : nul`(IF ${test(context)} ${tailCall(context)} ${otherwise()})`;
}

function clause(context: Context, pattern: (binder: Binder) => unknown, type: Type): Tree {
  const { dice } = context;
  const binder = new Binder(context);
  const made = pattern(binder) as Tree;
  const inner = bind(context, ...binder.bindings);
  const guard = dice.has("guards") && dice.chance(0.3) && optional(nul`WHERE ${test(inner)} `);
  return optional(nul`| ${made} ${guard}${expression(inner, type)}`);
}

function match(context: Context, type: Type): Tree {
  const { dice } = context;
  const subjectType = () => (dice.chance(0.25) ? "any" : someData(context));
  const clauses = (pattern, whole: Type, most = 4) => [
    ...dice.some(1, most, () => clause(most > 4 ? shallow(context, 0) : context, pattern, type)),
    dice.chance(0.9) && clause(context, (binder) => (dice.chance(0.6) ? "_" : binder.bind(whole).name), type),
  ];
  const onOne = (of: Type, subject, most?) => nul`(MATCH ${subject} ${clauses((b) => b.pattern(of), of, most)})`;
  return dice.choose(
    [6, () => ((of: Type) => onOne(of, operand(context, of)))(subjectType())],
    [2, () => ((of: Type) => onOne(of, value(context, of)))(dice.pick(["list", "tree", "record"]))],
    [1, () => ((of: Type) => onOne(of, operand(context, of), 12))(dice.pick(["number", "text", "tree", "any"]))],
    [
      4,
      () => {
        const types = dice.some(1, 3, subjectType);
        const whole = types.includes("any") ? "any" : "list";
        const row = (binder: Binder) => nul`[${types.map((of) => binder.pattern(of, dice.between(1, 2)))}]`;
        const pattern = (binder: Binder) =>
          dice.choose<unknown>(
            [12, () => row(binder)],
            [1, () => nul`(AS ${binder.bind(whole).name} ${row(binder)})`],
            [1, () => nul`(OR ${dice.some(2, 2, () => nul`[${types.map((of) => binder.pattern(of, 1, false))}]`)})`],
            [1, () => nul`[${binder.pattern(types[0])} @${binder.bind(whole).name}]`],
            [1, () => binder.pattern(whole)],
          );
        return nul`(MATCHES [${types.map((of) => operand(shallow(context, 2), of))}] ${clauses(pattern, whole)})`;
      },
    ],
  );
}

/** Guards that change what is being matched, after which nothing that was learnt about it still holds. */
function meddlingMatch(context: Context, type: Type): Tree {
  const { dice } = context;
  const name = `target-${dice.unique()}`;
  const number = () => scalar(context, "number");
  const isRecord = dice.chance(0.6);
  const subject = isRecord ? constant(context, "record") : nul`(*link ${number()} ${constant(context, "tree", 1)})`;
  const change = () =>
    dice.choose(
      [4, () => nul`(set! ${name} "a" ${number()})`],
      [2, () => nul`(set! ${name} "b" ${isRecord ? number() : constant(context, "tree", 1)})`],
      [!isRecord && 1, () => nul`(set! ${name} "$" ${dice.pick(['"one"', '"leaf"'])})`],
      [1, () => nul`(js.Reflect.deleteProperty ${name} "a")`],
      [1, () => nul`((hide (-> (set! ${name} "a" ${number()}))))`],
    );
  const isPair = dice.chance(0.3);
  const clauses = dice.some(2, 4, () => {
    const binder = new Binder(context);
    const pattern = binder.pattern(isRecord ? "record" : "tree");
    const inner = shallow(bind(context, ...binder.bindings));
    const guard = dice.chance(0.7) && nul`WHERE (DO ${change()} ${dice.chance(0.6) ? "false" : test(inner)}) `;
    const seen = nul`(note [${binder.bindings.map((binding) => binding.name)}])`;
    const body = nul`(DO ${dice.chance(0.3) && change()} ${seen} ${expression(inner, type)})`;
    return optional(nul`| ${isPair ? nul`[_ ${pattern}]` : pattern} ${guard}${body}`);
  });
  const head = isPair ? `MATCHES [0 ${name}]` : `MATCH ${name}`;
  return nul`(LET ${name} <= ${subject} (${head} ${clauses} | _ ${expression(shallow(context), type)}))`;
}

function tryForm(context: Context, type: Type): Tree {
  const { dice } = context;
  const risky = () => nul`(IF ${test(context)} ${thrower(context)} ${operand(context, type)})`;
  const body = dice.chance(context.tail.length > 0 ? 0.9 : 0.5) ? risky() : operand(context, type);
  const pattern = (binder: Binder) =>
    dice.choose<unknown>(
      [2, () => scalar(context, "number")],
      [2, () => binder.pattern("any")],
      [1, () => `{ name <= "${dice.pick(["MatchError", "TypeError", "Error"])}" }`],
    );
  const clauses = dice.some(0, 2, () => clause(context, pattern, type));
  if (clauses.length === 0 || dice.chance(0.7))
    clauses.push(clause(context, (binder) => binder.bind("any").name, type));
  return nul`(TRY ${body} ${clauses})`;
}

function awaiting(context: Context, type: Type): Tree {
  const { dice } = context;
  const callees = usable(context, (other) => typeof other === "object" && other.async && fits(other.result, type));
  const start = () => nul`(${call(context, type, dice.recent(callees))})`;
  const name = `promise-${dice.unique()}`;
  const body = { ...inOperand(context), canAwait: true, takesPromise: true };
  return dice.choose(
    [4, () => nul`(AWAIT (later ${operand(context, type)}))`],
    [1, () => nul`(AWAIT ${operand(context, type)})`],
    [dice.has("throw") && 1, () => nul`(AWAIT (js.Promise.reject ${scalar(context, "number")}))`],
    [1, () => nul`(AWAIT ((ASYNC -> ${expression({ ...body, exit: { type, tail: [], takesPromise: true } }, type)})))`],
    [callees.length > 0 && 8, () => nul`(AWAIT ${start()})`],
    [callees.length > 0 && 2, () => nul`(DO ${name} <= ${start()} (note ${dice.unique()}) (AWAIT ${name}))`],
    [callees.length > 0 && context.takesPromise && 8, start],
  );
}

function appliedLambda(context: Context, type: Type): Tree {
  const { dice } = context;
  const types = dice.some(0, 3, () => someType(context));
  const binder = new Binder(context);
  const patterns = types.map((parameter) => binder.lenient(parameter));
  const args = types.map((parameter) => operand(context, parameter));
  if (dice.chance(0.1)) {
    patterns.push(`@${binder.bind("list").name}`);
    args.push(
      ...dice.some(0, 2, () => nul`${dice.chance(0.3) ? nul`@${iterable(context)}` : operand(context, "number")}`),
    );
  }
  const { tail, takesPromise } = context;
  const inner = { ...bind(context, ...binder.bindings), canAwait: false, exit: { type, tail, takesPromise } };
  return nul`((-> ${patterns} ${expression(inner, type)}) ${args})`;
}

function binding(context: Context): [Tree, Context] {
  const type = someType(context);
  const binder = new Binder(context);
  const made = optional(nul`${binder.lenient(type)} <= ${operand(context, type)}`);
  return [made, bind(context, ...binder.bindings)];
}

function letForm(context: Context, type: Type): Tree {
  const [bindings, inner] = sequence(context, context.dice.between(1, 3), binding);
  return nul`(LET ${bindings} ${expression(inner, type)})`;
}

function block(context: Context, head: string | Tree, type: Type): Tree {
  const [steps, inner] = sequence(context, context.dice.between(1, 3), step);
  return nul`(${head} ${steps} ${expression(inner, type)})`;
}

/** Functions that are called at once, and often only from tail position, where they can become labels. */
function localFunctions(context: Context, type: Type): Tree {
  const { dice } = context;
  const { definition, members } = functionGroup(context, { result: type, async: false });
  const inner = bind(context, ...members);
  const entry = () => typed(type, nul`(${call(inner, type, dice.pick(members))})`);
  const body = dice.choose(
    [4, entry],
    [3, () => nul`(IF ${test(inner)} ${entry()} ${dice.chance(0.6) ? entry() : expression(inner, type)})`],
    [1, () => nul`(DO (note ${entry()}) ${entry()})`],
    [2, () => expression(inner, type)],
  );
  return nul`(DO ${definition} ${body})`;
}

export function sequence(context: Context, count: number, make: (context: Context) => [Tree, Context]) {
  const made: Tree[] = [];
  for (let index = 0; index < count; index++) {
    const [tree, next] = make(context);
    made.push(tree);
    context = next;
  }
  return [made, context] as const;
}

export function step(context: Context): [Tree, Context] {
  const { dice } = context;
  const define = (): [Tree, Context] => {
    const { definition, members } = functionGroup(inOperand({ ...context, depth: context.depth - 1 }));
    return [optional(definition), bind(context, ...members)];
  };
  return dice.choose<[Tree, Context]>(
    [4, () => binding(context)],
    [8, () => [optional(effect(inOperand(context))), context]],
    [dice.has("local functions") && context.depth > 0 && dice.budget > 0 && 1, define],
  );
}

function effect(context: Context): Tree {
  const { dice } = context;
  const small = shallow(context, 2);
  const deeper = { ...context, depth: context.depth - 1 };
  const records = dice.has("mutation") ? usable(context, (type) => type === "record") : [];
  const forStep = () => {
    const binder = new Binder(context);
    const head = nul`${binder.lenient("number")} <= ${iterable(small)}`;
    const inner = bind(deeper, ...binder.bindings);
    const [steps, last] = sequence(inner, dice.between(0, 1), step);
    return nul`(FOR ${head} ${steps} ${effect(last)})`;
  };
  const key = () => dice.pick(['"a"', '"b"']);
  return dice.choose(
    [5, () => nul`(note ${operand(small, dice.chance(0.5) ? "any" : someData(context))})`],
    [1, () => nul`(log ${dice.some(0, 2, () => nul`(modest ${operand(small, someData(context))})`)})`],
    [2, () => operand(context, someType(context))],
    [dice.has("outside", 0.5) && 5, () => change(small)],
    [dice.has("closures") && 4, () => nul`(keep ${lambda(small, { parameters: [], result: "any" })})`],
    [dice.has("closures") && 3, () => nul`(keep (-> [${dice.some(1, 3, () => atom(small, "any"))}]))`],
    [records.length > 0 && 5, () => nul`(set! ${dice.pick(records).name} ${key()} ${operand(small, "number")})`],
    [dice.has("for") && context.depth > -1 && 4, forStep],
    [dice.has("throw") && 1, () => nul`(WHEN ${test(context)} ${thrower(context)})`],
    [context.exit && dice.has("TAIL-CALL", 0.4) && 4, () => nul`(WHEN ${test(context)} ${tailCall(deeper)})`],
  );
}
