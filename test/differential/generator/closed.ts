/**
 * Trees and records that the module builds and takes apart by itself, so that their patterns can skip tests. The traps
 * are one foreign value, one missing field, or one leak to code that changes the value, anywhere along its way.
 */
import type { Dice } from "./context.ts";
import { nul, optional, type Tree, typed } from "./tree.ts";

type Source = string | Tree;
type Sort = "tree" | "record";

interface Scope {
  readonly dice: Dice;
  readonly depth: number;
  /** The sort that the functions take and give. */
  readonly sort: Sort;
  readonly names: Readonly<Record<Sort | "number", readonly string[]>>;
  /** The start of a call, which lacks only its last argument. */
  readonly calls: readonly string[];
  readonly canLeave: boolean;
}

const FOREIGN = {
  tree: ['{ "$" <= "leaf" }', '(hide { "$" <= "leaf" })', "null", "[]", "*twig", "(*one *leaf)", "(hide *leaf)"],
  record: ["{ x <= 1 }", "{ y <= 2 | z <= 3 }", "null", "*leaf", "(hide { x <= 1 })", "{ @(hide { y <= 1 }) }", "{ @null }"], // prettier-ignore
};

/** The tag of a constructor without fields is a constant. */
const RETAG = '((-> t (MATCH t | (OR (*one _) (*node _ _ _)) (set! t "$" "twig") | _ null)) _)';

const CHANGES = {
  tree: [RETAG, '(set! _ "a" null)', '(set! _ "c" { "$" <= "leaf" })'],
  record: ['(js.Reflect.deleteProperty _ "x")', '(js.Reflect.deleteProperty _ "y")', '(set! _ "x" 7)'],
};

const named = ({ dice }: Scope, base: string): string => `${base}${dice.unique()}`;
const strays = ({ dice }: Scope, kind: string): boolean => dice.has(`stray ${kind}`, 0.25);
const deeper = (scope: Scope): Scope => ({ ...scope, depth: scope.depth - 1 });

function binding(scope: Scope, sort: Sort | "number"): [string, Scope] {
  const name = named(scope, sort);
  return [name, { ...scope, names: { ...scope.names, [sort]: [...scope.names[sort], name] } }];
}

function number(outer: Scope): Tree {
  const scope = deeper(outer);
  const { dice, depth, names } = scope;
  const made = dice.choose<Source>(
    [6, () => dice.recent(names.number)],
    [2, () => String(dice.between(0, 2))],
    [dice.has("effects") && 2, () => `(note ${dice.unique()})`],
    [names.record.length > 0 && 2, () => `${dice.recent(names.record)}.x`],
    [depth > 0 && 2, () => takenApart(scope, scope.sort, number)],
  );
  return typed("number", made);
}

/** A pattern, and the scope after it. */
function pattern(start: Scope, sort: Sort, depth = 2): [string, Scope] {
  const { dice } = start;
  let scope = start;
  const take = ([text, next]: [string, Scope]): string => ((scope = next), text);
  const item = () => (dice.chance(0.2) ? dice.pick(["0", "1", "_"]) : take(binding(scope, "number")));
  const child = () => take(dice.chance(0.6) ? binding(scope, "tree") : pattern(scope, "tree", depth - 1));
  const field = (key: string) => `${key} <= ${item()}`;
  const isTree = sort === "tree";
  const text = dice.choose<string>(
    [isTree && 4, () => "*leaf"],
    [isTree && 1, () => dice.pick(["*twig", "(OR *leaf *twig)", "(OR *leaf (*node _ 1 _))", "(*one _)"])],
    [isTree && depth > 0 && 6, () => `(*node ${child()} ${item()} ${child()})`],
    [!isTree && 8, () => `{ ${dice.pick([["x"], ["y"], ["x", "y"], ["y", "x"], ["z"], []]).map(field).join(" | ")} }`], // prettier-ignore
    [depth > 0 && 1, () => `(AS ${take(binding(scope, sort))} ${take(pattern(scope, sort, depth - 1))})`],
    [strays(start, "patterns") && 1, () => dice.pick(["null", "[]", "{ a <= _ }", "{ toString <= _ }", "*leaf"])],
  );
  return [text, scope];
}

function takenApart(scope: Scope, sort: Sort, body: (scope: Scope) => Tree): Tree {
  const { dice } = scope;
  const clauses = (around: (pattern: string) => string): Tree[] =>
    dice.some(1, 4, () => {
      const [text, inner] = pattern(scope, sort);
      const guard = dice.chance(0.15) && optional(nul`WHERE (> ${number(inner)} 0) `);
      return optional(nul`| ${around(text)} ${guard}${body(inner)}`);
    });
  const otherwise = () => dice.chance(0.9) && optional(nul`| _ ${body(scope)}`);
  const subject = () => value(scope, sort);
  return dice.choose(
    [6, () => nul`(MATCH ${subject()} ${clauses((text) => text)} ${otherwise()})`],
    [2, () => nul`(MATCHES [${subject()} ${number(scope)}] ${clauses((text) => `[${text} _]`)} ${otherwise()})`],
    [1, () => nul`(MATCH [${subject()} ${subject()}] ${clauses((text) => `[@_ ${text}]`)} ${otherwise()})`],
  );
}

/** The same value, after a way round that the analysis has to follow or give up on. */
function detour(scope: Scope, inner: Tree): Tree {
  const { dice } = scope;
  const isStray = strays(scope, "detours");
  return dice.choose(
    [2, () => nul`(LET [_ only @_] <= [${built({ ...scope, depth: -2 }, scope.sort)} ${inner}] only)`],
    [2, () => nul`(LET [only @_] <= [(FOR each <= [${inner}] (WHEN true each))] only)`],
    [2, () => nul`(LET (*some only) <= (*some ${inner}) only)`],
    [isStray && 1, () => nul`(LET { only } <= { only <= ${inner} } only)`],
    [isStray && 1, () => nul`(*some ${inner}).a`],
    [isStray && 1, () => nul`(TRY (throw ${inner}) | caught caught)`],
    [isStray && 1, () => nul`(${dice.pick(["hide", "OR null", "AND 1", "(hide -> v v)"])} ${inner})`],
    [isStray && 1, () => nul`(get (map [${inner}] -> v v) 0)`],
  );
}

function step(scope: Scope): Tree {
  const { dice, sort } = scope;
  const later = { ...scope, calls: [], canLeave: false };
  const subject = () => value(scope, sort);
  const changed = (leak: Tree) => nul`(TRY (PIPE ${leak} | ${dice.pick(CHANGES[sort])}) | _ null)`;
  const made = dice.choose<Source>(
    [2, () => nul`(note ${number(scope)})`],
    [dice.has("closures") && 2, () => nul`(keep -> ${takenApart(later, sort, number)})`],
    [strays(scope, "changes") && 6, () => changed(subject())],
    [strays(scope, "changes") && 6, () => changed(detour(scope, subject()))],
    [strays(scope, "uses") && 2, () => nul`(note ${subject()})`],
  );
  return optional(made);
}

function built(scope: Scope, sort: Sort): Source {
  const { dice } = scope;
  const part = () => value(scope, sort);
  const key = () => dice.pick(["x", "y", "x", "y", "z", "__proto__", "toString"]);
  const fields = () => dice.some(1, 3, () => nul`| ${key()} <= ${number(scope)}`);
  const nests = scope.depth >= -1;
  return sort === "tree"
    ? dice.choose<Source>([1, () => "*leaf"], [nests && 2, () => nul`(*node ${part()} ${number(scope)} ${part()})`])
    : dice.choose<Source>(
        [3, () => nul`{ x <= ${number(scope)} | y <= ${number(scope)} }`],
        [nests && 5, () => nul`{ @${part()} ${fields()} }`],
        [nests && 1, () => nul`{ z <= 1 | @${part()} }`],
      );
}

function value(outer: Scope, sort = outer.sort): Tree {
  const scope = deeper(outer);
  const { dice, names, calls } = scope;
  const goesOn = scope.depth >= 0 && dice.budget-- > 0;
  const same = (inner = scope) => value(inner, sort);
  const call = () => nul`${dice.recent(calls)} ${same()}`;
  const [name, withName] = binding(scope, sort);
  const [item, withItem] = binding({ ...withName, canLeave: true }, "number");
  const made = dice.choose<Source>(
    [5, () => built(scope, sort)],
    [names[sort].length > 0 && 8, () => dice.recent(names[sort])],
    [calls.length > 0 && scope.depth >= -1 && 6, () => nul`(${call()})`],
    [goesOn && calls.length > 0 && scope.canLeave && dice.has("TAIL-CALL", 0.3) && 4, () => nul`(TAIL-CALL ${call()})`],
    [goesOn && 14, () => takenApart(scope, sort, same)],
    [goesOn && 3, () => nul`(IF (> ${number(scope)} 1) ${same()} ${same()})`],
    [goesOn && 5, () => nul`(LET ${name} <= ${same()} (DO ${step(withName)} ${same(withName)}))`],
    [goesOn && dice.has("detours") && 4, () => detour(scope, same())],
    [goesOn && dice.has("try", 0.2) && 3, () => nul`(TRY ${same()} | _ ${same()})`],
    [goesOn && dice.has("folds") && 3, () => nul`(fold ${same()} [1 2] -> ${name} ${item} ${same(withItem)})`],
    [goesOn && dice.has("lambdas") && 3, () => nul`(with ${same()} -> ${name} ${same({ ...withName, canLeave: true })})`], // prettier-ignore
    [goesOn && dice.has("local functions") && 3, () => localFunctions(scope)],
    [strays(scope, "values") && 2, () => dice.pick(FOREIGN[sort])],
  );
  return typed(sort, made);
}

function functions(scope: Scope): [definition: Tree, after: Scope] {
  const { dice } = scope;
  const group = dice.some(1, dice.has("groups", 0.4) ? 3 : 1, () => named(scope, "pass"));
  const forms = group.map((name) => {
    const [count, counted] = binding({ ...scope, canLeave: true }, "number");
    const [taken, inner] = binding(counted, scope.sort);
    const calls = group.map((member) => `${member} (- ${count} 1)`);
    const body = nul`(IF (<= ${count} 0) ${value({ ...inner, calls: [], depth: 1 })} ${value({ ...inner, calls })})`;
    return nul`(FUNCTION ${name} | (${name} ${count} ${taken}) ${body})`;
  });
  const callee = (name: string) => (strays(scope, "callers") && dice.chance(0.4) ? `(watch ${name})` : name);
  const calls = group.map((name) => `${callee(name)} ${dice.between(1, 3)}`);
  return [group.length > 1 ? nul`(MUTUALLY-RECURSIVE ${forms})` : forms[0], { ...scope, calls }];
}

function localFunctions(scope: Scope): Tree {
  const [definition, after] = functions(scope);
  return nul`(DO ${definition} ${value(after)})`;
}

const HEADER = [
  "(TYPE Tree | *leaf | *twig | (*one Tree) | (*node Tree Any Tree))",
  "(TYPE (Maybe a) | (*some a))",
  "(FUNCTION with | (with value use) (use value))",
];

/** These report on a value without letting it out. */
const REPORTS = {
  tree: `(FUNCTION report | (report *leaf) "." | (report (*node l n r)) (++ "(" (report l) (show n) (report r) ")") | (report _) "?")`,
  record: `(FUNCTION report | (report { x | y }) [x y] | (report { x }) [x] | (report { y }) [null y] | (report _) "?")`,
};

/** The steps of a module. */
export function closedSteps(dice: Dice): Tree[] {
  const sort = dice.pick<Sort>(["tree", "record"]);
  const names = { number: ["1"], tree: [], record: [] };
  const top: Scope = { dice, depth: 0, sort, names, calls: [], canLeave: false };
  dice.budget = dice.pick([2, 4, 8, 12]);
  const [definition, after] = functions({ ...top, depth: dice.between(2, 4) });
  const result = () => nul`(${dice.pick(after.calls)} ${value(top)})`;
  const probes = dice.some(1, 2, () => optional(nul`(note (TRY (report ${result()}) | thrown ["thrown" thrown]))`));
  const exported = strays(top, "uses") && dice.pick(["kept", "*leaf", "other <= report"]);
  const kept = dice.chance(0.4) && optional(nul`kept <= ${result()} (note (report kept)) (EXPORT | ${exported || "*some"})`); // prettier-ignore
  return [...HEADER, REPORTS[sort], definition, ...probes, kept].map((part) => nul`${part}`);
}
