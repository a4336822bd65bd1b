/**
 * Functions, groups and loops. Each recursion has a measure, which makes it end, and a style, which keeps its recursive
 * calls in the shape that one of the optimisations looks for, or nearly so.
 */
import { argumentsFor, call, measureStart, recursiveCall } from "./calls.ts";
import { bind, type Binding, type Context, fits, freshName, inOperand, isData, type Recursion } from "./context.ts";
import { shallow, type Signature, someData, someType, type Type } from "./context.ts";
import { atom, expression, operand, test } from "./expressions.ts";
import { MEASURES, measureRows, type Row } from "./measures.ts";
import { Binder, KEYS } from "./patterns.ts";
import { nul, optional, type Tree, typed } from "./tree.ts";
import { ASSOCIATIVE, items } from "./values.ts";

interface Plan {
  readonly members: readonly Binding[];
  readonly style: string;
  readonly isStrict: boolean;
}

function someStyle({ dice }: Context, result: Type): string {
  const wrappers = {
    number: ["+", "-", ...ASSOCIATIVE],
    bigint: ["+", "-"],
    text: ["++"],
    list: ["list"],
    tree: ["tree"],
    record: ["record"],
  };
  const fitting = typeof result === "string" ? wrappers[result] : undefined;
  return dice.choose(
    [5, () => "jump"],
    [dice.has("indirect calls") && 2, () => "unknown"],
    [4, () => "free"],
    [fitting && 6, () => dice.pick<string>(fitting)],
  );
}

function someSignature(context: Context, result: Type, kind: string | undefined, async: boolean): Signature {
  const { dice } = context;
  const continuation = { parameters: [typeof result === "string" ? result : "number"], result } as Signature;
  const parameters = dice.some(0, 3, () =>
    dice.choose<Type>(
      [3, () => result],
      [3, () => "number"],
      [2, () => someType(context)],
      [dice.has("continuations", 0.4) && 3, () => continuation],
    ),
  );
  const at = dice.chance(0.7) ? 0 : dice.between(0, parameters.length);
  if (kind) parameters.splice(at, 0, ...MEASURES[kind]);
  return { parameters, result, async, measure: kind && { kind, at, count: MEASURES[kind].length } };
}

function someMeasure({ dice }: Context): string {
  return dice.pick(["down", "down", "down", "up", "list", "list", "tree", "merge"]);
}

/** A recursive call in tail position, or inside what its style wraps round it. */
export function recurse(context: Context, recursion: Recursion): Tree {
  const { dice } = context;
  const { callee, style } = recursion;
  const isPlain = ["jump", "unknown", "free"].includes(style);
  if (isPlain || dice.chance(0.2)) return nul`(${recursiveCall(context, recursion)})`;

  const outside = inOperand(context);
  const { result } = callee.type as Signature;
  const nests = context.depth > -1 && dice.chance(0.3);
  const hole = nests
    ? expression({ ...outside, tail: [recursion] }, result)
    : typed(result, nul`(${recursiveCall(outside, recursion)})`);
  if (dice.chance(0.85)) return wrap(outside, recursion, hole);
  const name = `result-${dice.unique()}`;
  return nul`(LET ${name} <= ${hole} ${wrap({ ...outside, depth: -4 }, recursion, typed(result, name))})`;
}

function wrap(outside: Context, recursion: Recursion, hole: Tree): Tree {
  const { dice } = outside;
  const { style } = recursion;
  const { result } = recursion.callee.type as Signature;
  const before = (type: Type) => operand(shallow(outside, 2), type);
  // Anything observable after the call must keep the recursion from becoming a loop.
  const after = (type: Type) =>
    dice.chance(0.75) ? typed(type, atom(outside, type)) : operand(shallow(outside), type);

  if (style === "list") {
    const end = dice.chance(0.1) && after("number");
    return nul`[${items(shallow(outside, 2), dice.chance(0.9) ? 1 : 0, 2)} ${dice.chance(0.95) && "@"}${hole} ${end}]`;
  }
  if (style === "tree" || style === "record") {
    return dice.choose(
      [style === "tree" && 6, () => nul`(*link ${before("number")} ${hole})`],
      [style === "tree" && 1, () => nul`(*one (*link ${before("number")} ${hole}))`],
      [style === "tree" && 2, () => nul`(*node ${hole} ${after("number")} ${after("tree")})`],
      [style === "tree" && 2, () => nul`(*node ${before("tree")} ${before("number")} ${hole})`],
      [style === "tree" && 1, () => nul`(*node (${recursiveCall(outside, recursion)}) ${before("number")} ${hole})`],
      [1, () => nul`{ a <= ${before("number")} | b <= ${hole} }`],
      [1, () => nul`{ ${dice.pick(["b", "__proto__", '"c d"'])} <= ${hole} | a <= ${after("number")} }`],
      [1, () => nul`{ ${dice.pick(KEYS)} <= ${hole} | c <= (= ${after("number")} ${after("number")}) }`],
      [1, () => nul`{ d <= { e <= { f <= { g <= ${hole} } } } }`],
      [1, () => nul`{ b <= ${hole} | ${dice.pick(["a", "b"])} <= ${after("number")} }`],
      [1, () => nul`{ @${before("record")} | b <= (*one ${hole}) }`],
      [style === "record" && 1, () => nul`{ b <= ${hole} | @${after("record")} }`],
      [style === "record" && 1, () => nul`{ @${hole} | a <= ${after("number")} }`],
    );
  }
  const operator = dice.chance(0.95) || style === "++" || result === "bigint" ? style : dice.pick(ASSOCIATIVE);
  const type = () => (style === "++" ? dice.pick<Type>(["text", "text", "number", "list"]) : result);
  const [left, right] = dice.pick([[1, 0], [1, 0], [0, 1], [1, 1], [2, 0], [0, 2]]); // prettier-ignore
  return nul`(${operator} ${dice.some(left, left, () => before(type()))} ${hole} ${dice.some(right, right, () => after(type()))})`;
}

/** The body of a clause that has these smaller values at hand. With none it is a base case. */
function clauseBody(context: Context, plan: Plan, own: Binding, row: Pick<Row, "smaller">, parameters) {
  const { dice } = context;
  const { result, async } = own.type as Signature;
  const { members, style, isStrict } = plan;
  const recursions = members.map((callee) => ({ callee, style, isStrict, smaller: row.smaller, parameters }));
  const inTail = recursions.filter(({ callee }) => async || !(callee.type as Signature).async);
  const tail = style === "free" && dice.chance(0.7) ? context.tail : [...context.tail, ...inTail];
  const inner = {
    ...context,
    tail,
    free: style === "free" ? [...context.free, ...recursions] : context.free,
    exit: { type: result, tail, takesPromise: context.takesPromise },
  };
  const guard = () => test(inner);
  if (row.smaller.length > 0) return { guard, body: expression(inner, result) };

  const visible = parameters.filter((one) => one && context.bindings.includes(one));
  const results = visible.filter(({ type }) => fits(type, result));
  const continuations = visible.filter(({ type }) => typeof type === "object" && fits(type.result, result));
  const body = dice.choose<string | Tree>(
    [results.length > 0 && 5, () => dice.pick<Binding>(results).name],
    [continuations.length > 0 && 12, () => nul`(${call(inner, result, dice.pick(continuations))})`],
    [
      visible.length > 0 && 2,
      () => nul`(DO (note [${visible.map(({ name }) => name)}]) ${expression(shallow(inner), result)})`,
    ],
    [4, () => expression(shallow(inner, 3), result)],
    [dice.has("indirect calls") && 1, () => nul`(${call(shallow(inner), result)})`],
    [
      (isData(result) || result === "any") && dice.has("stray kinds", 0.3) && 3,
      () => dice.pick([atom(inner, someData(inner)), "null", "(stream [7])"]),
    ],
  );
  return { guard, body: typed(result, body) };
}

/** Patterns for the parameters, with the measure's own spliced in. */
function parameterPatterns(context: Context, signature: Signature, binder: Binder, measured: unknown[]) {
  const { dice } = context;
  const parameters: Binding[] = [];
  const patterns = argumentsFor(context, { ...signature, hasRest: false }, measured, (type: Type, index: number) => {
    if (dice.chance(0.15)) return binder.lenient(type);
    parameters[index] = binder.bind(type, type === "list" && dice.chance(0.6));
    return parameters[index].name;
  });
  if (signature.hasRest) patterns.push(nul`@${binder.bind("list").name}`);
  return { patterns, parameters };
}

/** One list of parameters, and a body that tests the measure. */
function singleClause(context: Context, plan: Plan, own: Binding): { patterns: Tree[]; body: Tree } {
  const { dice } = context;
  const signature = own.type as Signature;
  const kind = signature.measure?.kind;
  const binder = new Binder(context);
  const measured = kind ? MEASURES[kind].map((type) => binder.bind(type, type === "list")) : [];
  const names = measured.map(({ name }) => name);
  const { patterns, parameters } = parameterPatterns(context, signature, binder, names);
  const inner = bind(context, ...binder.bindings);
  const body = (smaller: Row["smaller"]) => clauseBody(inner, plan, own, { smaller }, parameters).body;
  if (!kind) return { patterns, body: body([]) };

  if (kind === "up" || (kind === "down" && dice.chance(0.7))) {
    const [n] = names;
    const next = kind === "up" ? `(+ ${n} 1)` : `(- ${n} 1)`;
    const [base, step] = [
      body([]),
      body([{ needs: measured, make: () => [dice.chance(0.1) ? `(note ${next})` : next] }]),
    ];
    const goesOn = kind === "up" ? `(< ${n} 3)` : `(> ${n} 0)`;
    const ends = kind === "up" ? `(>= ${n} 3)` : dice.pick([`(<= ${n} 0)`, `(= ${n} 0)`]);
    return {
      patterns,
      body: dice.chance(0.3) ? nul`(IF ${goesOn} ${step} ${base})` : nul`(IF ${ends} ${base} ${step})`,
    };
  }
  const clauses = measureRows(inner, kind).map((row) => {
    const made = clauseBody(bind(inner, ...row.binder.bindings), plan, own, row, parameters);
    return clause(nul`${names.length > 1 ? nul`[${row.patterns}]` : row.patterns}`, row, made);
  });
  const subject = names.length > 1 ? nul`MATCHES [${names}]` : nul`MATCH ${names}`;
  return { patterns, body: nul`(${subject} ${clauses})` };
}

function clause(head: Tree, row: Row, { guard, body }): Tree {
  return optional(nul`| ${head} ${row.isGuarded && nul`WHERE ${guard()} `}${body}`);
}

function functionForm(context: Context, plan: Plan, own: Binding): Tree {
  const { dice } = context;
  const signature = own.type as Signature;
  // A function that is not ASYNC may still hand back the promise of one that is.
  const isAsync = signature.async && (plan.isStrict || plan.members.length === 1 || dice.chance(0.85));
  const inner = { ...context, canAwait: isAsync, takesPromise: signature.async };
  const kind = signature.measure?.kind;
  let clauses: Tree[];
  if (kind && kind !== "up" && dice.chance(0.6)) {
    clauses = measureRows(inner, kind).map((row) => {
      const { patterns, parameters } = parameterPatterns(inner, signature, row.binder, row.patterns);
      const made = clauseBody(bind(inner, ...row.binder.bindings), plan, own, row, parameters);
      return clause(nul`(${own.name} ${patterns})`, row, made);
    });
  } else {
    const { patterns, body } = singleClause(inner, plan, own);
    clauses = [nul`| (${own.name} ${patterns}) ${body}`];
  }
  const form = nul`(FUNCTION ${own.name} ${clauses})`;
  return isAsync ? nul`(ASYNC ${form})` : form;
}

/** Recursions that must be jumps, or that give a promise, cannot pass through a function that is not all jumps. */
function inherited({ tail }: Context): Recursion[] {
  return tail.filter(({ isStrict, callee }) => !isStrict && !(callee.type as Signature).async);
}

interface GroupOptions {
  readonly result?: Type;
  readonly async?: boolean;
  /** The group is a pair, to be split between two modules. */
  readonly isSplit?: boolean;
}

export function functionGroup(context: Context, options: GroupOptions = {}) {
  const { dice } = context;
  const { result = dice.chance(0.9) ? someData(context) : someType(context), isSplit = false } = options;
  const { async = dice.has("await", 0.3) && dice.chance(0.6) } = options;
  const kind = isSplit || dice.chance(0.8) ? someMeasure(context) : undefined;
  const count = isSplit ? 2 : kind && dice.has("groups") && dice.chance(0.5) ? dice.pick([2, 2, 3, 3, 4]) : 1;
  const style = async ? dice.pick(["jump", "jump", "unknown", "free"]) : someStyle(context, result);
  const isStrict = style === "jump" && !isSplit && dice.chance(0.3);

  const taken = new Set<string>();
  const members = dice.some(count, count, (index) => {
    const signature = someSignature(context, result, kind, async && (index === 0 || isStrict || dice.chance(0.8)));
    const hasRest = dice.has("rest parameters", 0.3) && dice.chance(0.4);
    return { name: freshName(context, taken), type: { ...signature, hasRest } };
  });
  const depth = kind ? Math.max(context.depth, 1) : Math.min(context.depth, dice.between(1, 4));
  const inner = { ...bind(context, ...members), open: [...context.open, ...members], tail: inherited(context), depth };
  const forms = members.map((own) => functionForm(inner, { members, style, isStrict }, own));
  const group = count === 1 ? forms[0] : nul`(MUTUALLY-RECURSIVE ${forms.map(optional)})`;
  return { members, forms, definition: isStrict && !async ? nul`(TAILREC ${group})` : group };
}

export function loop(context: Context, result: Type): Tree {
  const { dice } = context;
  const needsJumps = context.tail.length > inherited(context).length || (context.canAwait && dice.has("await", 0.3));
  const style = needsJumps && dice.chance(0.8) ? "jump" : someStyle(context, result);
  const isStrict = style === "jump" && (needsJumps || dice.chance(0.3));
  const signature = someSignature(context, result, someMeasure(context), false);
  const own = { name: freshName(context), type: signature };

  const outside = { ...bind(context, own), open: [...context.open, own] };
  const inner = isStrict ? outside : { ...outside, tail: inherited(context), canAwait: false, takesPromise: false };
  const { patterns, body } = singleClause(inner, { members: [own], style, isStrict }, own);
  const start = measureStart(context, signature.measure.kind);
  const args = argumentsFor(context, signature, start, (type) => operand(shallow(context), type));
  const bindings = patterns.map((pattern, index) => nul`| ${pattern} <= ${args[index]}`);
  const form = nul`(WITH-LOOP ${own.name} ${bindings} ${body})`;
  return isStrict && dice.chance(0.3) ? nul`(TAILREC ${form})` : form;
}
