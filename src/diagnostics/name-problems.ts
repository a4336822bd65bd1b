/** Problems of scope, calls, patterns and embedded JavaScript. */
import { didYouMean, error, plural, type Problem, quote, warning } from "./problem.ts";

const hintsByName = (rows: readonly (readonly [names: string, hint: string])[]): ReadonlyMap<string, string> =>
  new Map(rows.flatMap(([names, hint]) => names.split(" ").map((name) => [name, hint])));

/** What other languages call things, and what to write here. */
const foreignNames = hintsByName([
  ["undefined nil None NULL", "Write `null`, which also matches JavaScript's `undefined`."],
  ["== === eq? equal?", "Compare with `=` by content, or with `same?` by identity."],
  ["!= !== /= <>", "Write `not=`."],
  ["!", "Write `not`."],
  ["% mod", "Write `remainder` for JavaScript's `%`, or `modulo` for the floored one."],
  ["^ pow", "Write `power`."],
  ["print println display", "Print with `log`."],
  ["length len", "Write `size`."],
  ["reduce foldl", "Write (fold start list function)."],
  ["else", "IF takes its two branches with no word between them, and in COND or MATCH, `_` stands for anything else."],
  ["return RETURN", "The value of a body is its result, so there is no `return`. To stop early, use a WITH-LOOP."],
  ["// /* /** --", "A comment starts with `#`, or stands between `#/` and `/#`."],
  ["=>", "A lambda is (-> x body), and a clause needs no arrow."],
  ["_", "`_` is the pattern that ignores a value, so it has none. Give the value a name where it is bound."],
]);

/** What other libraries have and the prelude lacks. Variables have such names too, so a near one in scope comes first. */
const libraryNames = hintsByName([
  ["sorted", "Write `sort`, `sort-by` or `sort-with`."],
  ["slice", "Write (take xs n) or (drop xs n)."],
  ["some every includes", "Write (any? xs f), (all? xs f) or (contains? xs value)."],
  ["trim replace", "Text is JavaScript's string, so call the method: (text.NAME …)."],
  ["sqrt round ceil random sin cos", "Write `js.Math.NAME`."],
  ["car cdr first head rest tail last", "Take a list apart with a pattern: [first @rest], or [@others last]."],
  ["cons append concat", "Build a list with spreads: [x @xs], or [@xs @ys]. Join text with `++`."],
  ["enumerate map-indexed", "Go over (indexed xs), with the pattern [index x]."],
  [
    "dict set queue priority-queue result",
    'The library has a module of that name: (IMPORT (nuloop "NAME") | NAME <= *).',
  ],
  ["*ok *error", 'Define it in a TYPE, or take the library\'s: (IMPORT (nuloop "result") | *ok | *error).'],
  ["nth", "Write (get xs index)."],
  ["empty? null?", "Match with the pattern [] or `null`, or compare: (= xs [])."],
  ["str to-string", "Join values as text with `++`, or write one out with `show`."],
]);

const javascriptGlobals =
  /^(Array|BigInt|Date|Error|Infinity|JSON|Map|Math|NaN|Number|Object|Promise|RegExp|Set|String|Symbol|console|document|fetch|parseFloat|parseInt|process|setTimeout|window)$/;

function unknownNameHint(name: string, similar: string | null): string {
  const foreign = foreignNames.get(name);
  if (foreign) return foreign;
  if (javascriptGlobals.test(name)) return `JavaScript's globals are fields of \`js\`: write \`js.${name}\`.`;
  if (/^(true|false|null)$/i.test(name)) return `Write ${quote(name.toLowerCase())}.`;
  if (/.:$/.test(name)) return "A field is written { name <= value }.";
  if (/\p{Cf}/u.test(name)) return "The name holds an invisible character. Type it again.";
  if (/[\u2010-\u2015\u2212]/.test(name)) return "The name holds a typographic dash. Type a plain `-`.";
  if (/.<=|<=./.test(name)) return "`<=` needs a space on each side.";
  if (similar === name.slice(1) && name.startsWith("*"))
    return `Write ${quote(similar)}, or to multiply, ${quote(`(* ${similar} …)`)}.`;
  if (/^[-+].|.[-+*/]\d+$|\w[+*/]\w/.test(name)) {
    const spacing = "An operator is a name like any other, and goes first, with spaces: (- n 1).";
    return similar && !name.includes(similar) ? didYouMean(similar) : spacing;
  }
  if (similar) return didYouMean(similar);
  const library = libraryNames.get(name);
  if (library) return library.replaceAll("NAME", name);
  return name.startsWith("*") ? "Define it in a TYPE, or IMPORT it." : "Define or IMPORT it before this use.";
}

export const nameUnknown = (name: string, similar: string | null): Problem =>
  error("name-unknown", `${quote(name)} is not defined`, unknownNameHint(name, similar));

export const placeholderTooDeep = (): Problem =>
  error(
    "name-unknown",
    "`_` cannot stand for the value of PIPE here",
    "It must be an item of the step's own call, as in (f a _) or (_.method a). Deeper in, or in a form such as AWAIT or OR, make the step a lambda: (-> x (OR x 0)). A lambda cannot wait, so put AWAIT around the PIPE so far.",
  );

export const wholeModuleHint = (name: string): string =>
  `For the whole module, write ${quote(`${name} <= *`)}, and then ${quote(`${name}.name`)} for each export.`;

export const keywordMisspelt = (name: string, keyword: string, usage: string): Problem =>
  error(
    "name-unknown",
    `${quote(name)} is not defined`,
    `${didYouMean(keyword)} ${name.toUpperCase() === keyword ? "Keywords are in upper case. " : ""}${usage}`,
  );

export const formNotValue = (word: string, usage: string): Problem =>
  error("name-unknown", `${quote(word)} starts a form, and has no value of its own`, usage);

export const parameterBeforeArrow = (name: string): Problem =>
  error(
    "name-unknown",
    `${quote(name)} is not defined`,
    `A lambda's parameters go after its arrow: ${quote(`(-> ${name} …)`)}.`,
  );

export const nameTooEarly = (name: string, line: number): Problem =>
  error(
    "name-too-early",
    `${quote(name)} is used before its definition on line ${line}`,
    "Move the definition up. A FUNCTION sees itself, and functions that call each other go in one (MUTUALLY-RECURSIVE …).",
  );

export const nameBoundTwice = (name: string, where: string): Problem =>
  error(
    "name-bound-twice",
    `${quote(name)} is bound twice in this ${where}`,
    where === "pattern" ? "Rename one. To ask for equal values, add a guard: WHERE (= a b)." : "Rename one of them.",
  );

export const alternativesDiffer = (name: string): Problem =>
  error(
    "alternatives-differ",
    `this alternative does not bind ${quote(name)}, but another does`,
    "Bind the same names in every alternative of OR, or use separate clauses.",
  );

export interface Count {
  readonly least: number;
  readonly orMore: boolean;
}

const were = (count: number): string => `${count === 0 ? "none" : count} ${count === 1 ? "is" : "are"}`;

const INFIX = "The operator goes first, inside the brackets";

/** `name` is `null` for a lambda. `operator` is the first argument, where that looks like infix. */
export function argumentCount(name: string | null, wanted: Count, given: number, operator: string | null): Problem {
  const takes = `${wanted.orMore ? "at least " : ""}${plural(wanted.least, "argument")}`;
  let hint = "Remove the extra, or check where the brackets close.";
  if (given < wanted.least) hint = "Pass every argument. To fix only some of them, write a lambda: (-> x (f a x)).";
  if (name === "range" && given === 1) hint = "Give the start too: (range 0 below).";
  if (name === "range" && given === 3)
    hint = "It always counts up by one. For other steps, use `map`, `reverse` or a WITH-LOOP.";
  if (name !== null && /^[<>]=?$/.test(name) && given > 2)
    hint = `Compare in pairs: (AND (${name} a b) (${name} b c)).`;
  if (name === "set!" && given === 2)
    hint =
      "It changes an object: (set! object key value). A name is never assigned: bind it again, or pass the new value to a loop.";
  return error(
    "argument-count",
    `${name === null ? "this lambda" : quote(name)} takes ${takes}, but ${were(given)} given`,
    operator ? `${INFIX}: (${operator} a b).` : hint,
  );
}

/** `problem` is an `argumentCount` whose last argument nobody wrote. */
export const countingUse = (problem: Problem): Problem => ({
  ...problem,
  message: `${problem.message}, counting the one that USE adds`,
  hint: "USE passes the steps after it as a last argument, a lambda, so call a function that takes one. For a result, write (USE x <= (result.and-then value)). To name a value, write x <= value.",
});

export const argumentOrder = (name: string, parameters: readonly string[], isPiped: boolean): Problem =>
  warning(
    "argument-order",
    `the arguments of ${quote(name)} are out of order`,
    isPiped
      ? `PIPE puts its value first, unless \`_\` marks the place: (${name} ${parameters.map((each) => (each === "xs" ? "_" : each)).join(" ")}).`
      : `The list and then the function go last: (${name} ${parameters.join(" ")}).`,
  );

export const callbackParameters = (name: string, given: number): Problem =>
  warning(
    "callback-parameters",
    `${quote(name)} gives its function only ${plural(given, "argument")}`,
    "Remove the other parameters. For an index, go over (indexed xs) with the pattern [index x]. Several steps go in a DO.",
  );

export const listAsIndex = (): Problem =>
  warning(
    "list-as-index",
    "this is a list of its own, and no index",
    "For an item of a list, write (get xs index). For two arguments, put a space between them.",
  );

export const bindingEndsFor = (name: string): Problem =>
  warning(
    "binding-ends-for",
    `nothing reads this ${quote(name)}`,
    "A binding assigns nothing, and ends with its turn of the FOR. To carry a value along, use `fold` or a WITH-LOOP.",
  );

export const bindingEndsItems = (name: string): Problem =>
  warning(
    "binding-ends-for",
    `nothing reads this ${quote(name)}`,
    `A binding is no item, and only the items after it see it. Add ${quote(name)} to give the value, or bind \`_\` for its effect alone.`,
  );

export const spaceInRegExp = (): Problem =>
  warning(
    "regexp-space",
    "`\\s` in this text is one space, so RegExp never sees the backslash",
    "For any white space, write \\\\s. For a space alone, type a space.",
  );

export const fieldCount = (name: string, wanted: number, given: number): Problem =>
  error(
    "field-count",
    `${quote(name)} has ${plural(wanted, "field")}, but ${were(given)} matched`,
    wanted === 0
      ? `Write ${quote(name)} alone.`
      : `Give each field a pattern, with \`_\` for any value: ${quote(`(${name}${" _".repeat(wanted)})`)}.`,
  );

export const minusWithSpread = (): Problem =>
  error("minus-with-spread", "`-` takes no `@`", "Subtract the sum: (- a (+ @rest)).");

export const infixOperator = (operator: string, certain: boolean): Problem =>
  (certain ? error : warning)(
    "infix-operator",
    `${quote(operator)} ${certain ? "is" : "seems to be"} written between its operands`,
    `${INFIX}: (${operator} a b).`,
  );

export const notAFunction = (): Problem =>
  warning(
    "not-a-function",
    "this is called, but it is not a function",
    "Round brackets always call their first item. Remove them, or write a list as [a b].",
  );

export const awaitOutsideAsync = (word: string): Problem =>
  error(
    "await-outside-async",
    `${word} is inside a function that is not ASYNC`,
    "Wrap the nearest lambda or FUNCTION in (ASYNC …). To await each item of a list in turn, use FOR.",
  );

export const awaitAfterUse = (): Problem =>
  error(
    "await-outside-async",
    "the steps after USE are a lambda, which cannot wait",
    "Write the call out, and give it (ASYNC -> x …) as its last argument.",
  );

export const awaitInSequence = (word: string): Problem =>
  error(
    "await-outside-async",
    `${word} is inside a SEQUENCE that is not ASYNC`,
    "Write (ASYNC (SEQUENCE …)), and read it with (ASYNC (FOR …)).",
  );

export const tailCallInSequence = (): Problem =>
  error(
    "tail-call-outside-body",
    "TAIL-CALL cannot leave an item of a SEQUENCE",
    "To go on with another sequence, make `@` of it the last item, which keeps no frame.",
  );

export const tailCallOutsideBody = (): Problem =>
  error(
    "tail-call-outside-body",
    "TAIL-CALL has nothing to leave here",
    "Use it inside a lambda, a FUNCTION or the body of a WITH-LOOP, or make this a plain call.",
  );

export const caseMissing = (example: string, values: readonly string[]): Problem =>
  warning(
    "case-missing",
    `this match has no clause for ${quote(example)}`,
    `Given ${values.map(quote).join(" and ") || "that"}, it may throw. Add that clause, or a last one with \`_\`. A clause with WHERE does not count, since its test may fail.`,
  );

/** `starless` is a name in an earlier clause that is a constructor's but for the star. */
export const clauseUnreachable = (starless: string | null): Problem =>
  warning(
    "clause-unreachable",
    "this clause can never match",
    starless === null
      ? "The clauses before it take every value that it fits. Move it up, or remove it."
      : `In a clause before it, ${quote(starless)} has no star, so it is a new name that takes any value. ${didYouMean(`*${starless}`)}`,
  );

export const alternativeUnreachable = (): Problem =>
  warning(
    "alternative-unreachable",
    "this alternative can never match",
    "The clauses and alternatives before it take every value that it fits. Remove it.",
  );

export const clauseWrongLength = (length: number): Problem =>
  warning(
    "clause-unreachable",
    "this clause can never match",
    `The value is always a list of ${plural(length, "item")}.`,
  );

export const javascriptInvalid = (reason: string): Problem =>
  error(
    "js-invalid",
    `this is not one JavaScript expression: ${reason}`,
    "JS takes one expression of a strict module. Put statements in an arrow function, or IMPORT a JavaScript file.",
  );

const contextHints = {
  await: "Put AWAIT around the JS form, or use `await` inside an async function of the text's own.",
  this: "Use it inside a `function` or class of the text's own. The global object is `js`.",
  arguments: "Use a rest parameter: (...args) => args.",
  eval: "A direct call would see the compiler's variables. Write (0, eval)(text).",
};

export type ContextWord = keyof typeof contextHints;

export const javascriptNeedsContext = (word: ContextWord): Problem =>
  error("js-needs-context", `${quote(word)} here would depend on the code around the JS form`, contextHints[word]);

export const javascriptTooDeep = (limit: number): Problem =>
  error(
    "nesting-too-deep",
    `this JavaScript is nested deeper than the limit of ${limit}`,
    "Move it into a JavaScript file, and IMPORT that.",
  );

export const testExpectsNothing = (): Problem =>
  warning(
    "test-expects-nothing",
    "the test passes whether or not this holds",
    "A test only fails by throwing. Put this in an (EXPECT …).",
  );
