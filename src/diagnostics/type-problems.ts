/** Problems that the type checker finds. All are warnings, and the types in them are already in source syntax. */
import { didYouMean, plural, type Problem, quote, warning } from "./problem.ts";

/** Where the checker does not run, a comment that allows one of these is not idle. */
export const typeWarnings: readonly string[] = [
  "type-mismatch",
  "list-case-missing",
  "field-near-miss",
  "operator-count",
  "result-unused",
];

const sentences = (...all: (string | null | undefined)[]): string => all.filter(Boolean).join(" ");
const typeMismatch = (message: string, ...hints: (string | null | undefined)[]): Problem =>
  warning("type-mismatch", message, sentences(...hints));

export const remedies = {
  await: "Wait for it with `(AWAIT …)`.",
  testForNull: "Test it for `null` first, or give it a default with `(OR value default)`.",
  testFirst: "Tell the cases apart first, with a pattern or a test.",
  whenGivesNull: "`WHEN` gives `null` if its test fails: use `IF`, or promise `(OR … Null)`.",
  parseNumber: "`parse-number` reads a number from text.",
  show: "`show` makes text of a number.",
  spread: "To use its items, put `@` before it.",
  joinText: "To join text, use `++`. To read a number from it, use `parse-number`.",
  joinLists: "To join lists, write `[@a @b]`. To make text of one, use `join` or `show`.",
  showValue: "Take out the part that you mean, or use `show`.",
  compare: "To order lists, records or constructors, use `compare`.",
  mixedNumbers: "Convert one with `js.BigInt` or `js.Number`.",
  toNumber: "Convert it with `js.Number`, or compare BigInts with `<`.",
  makeList: "Make a list of it with `[@…]`, or use the module `sequence`.",
  walkAsync: "Only an `ASYNC` `FOR` or `SEQUENCE` can walk it.",
  dictGet: "To look up a key, use `dict.get`.",
  unwrap: (tag: string): string => `Take the value out first, with a pattern such as ${quote(`(*${tag} value)`)}.`,
  wrap: (tag: string): string => `Did you mean to wrap it, as in ${quote(`(*${tag} …)`)}?`,
  typeParameter: (name: string): string => `${quote(name)} stands for any type that a caller may choose.`,
  notMethod: (name: string): string =>
    `${quote(name)} is a function of the prelude: write ${quote(`(${name} value …)`)}.`,
  dropQuotes: "For a number, drop the quotes.",
  flatMap: "Did you mean `flat-map`, which joins the lists?",
  andThen: (name: string): string =>
    `One ${quote(name)} is put inside another. Did you mean \`and-then\`, which does not?`,
  swap: (first: number, second: number): string => `Are arguments ${first + 1} and ${second + 1} the wrong way round?`,
  order: (usage: string): string => `The order is ${quote(usage)}.`,
};

export interface Expectation {
  readonly name: string;
  readonly role: "argument" | "result" | "value" | "callback";
  readonly wanted: string;
  readonly index?: number;
  readonly parameters?: readonly string[];
  readonly place?: string;
}

/** Says where a need comes from. */
export function expectation({ name, role, wanted, index = 0, parameters, place }: Expectation): string {
  const at = place ? `, by its ${name.startsWith("*") && name.length > 1 ? "TYPE" : "signature"} at ${place}` : "";
  if (role === "result") return `${quote(name)} must give ${quote(wanted)}${at}.`;
  if (role === "value") return `${quote(name)} must be ${quote(wanted)}${at}.`;
  if (role === "callback") return `${quote(name)} needs a function that gives ${quote(wanted)}${at}.`;
  const which = parameters?.[index] ? quote(parameters[index]) : `argument ${index + 1}`;
  return `${quote(name)} takes ${quote(wanted)} as ${which}${at}.`;
}

export interface Found {
  readonly given: string;
  readonly wanted: string;
  /** The inner part that differs. */
  readonly part: { readonly path: readonly string[]; readonly given: string; readonly wanted: string } | null;
  readonly isPartial?: boolean;
  /** The value is not written here: it is what this function is called with. */
  readonly isCalled: boolean;
}

export function mismatch(
  { given, wanted, part, isPartial, isCalled }: Found,
  source: string,
  remedy: string | null,
): Problem {
  const subject = isCalled ? "this is given" : "this is";
  if (!part)
    return typeMismatch(
      `${subject} ${quote(given)}, but ${isPartial ? "only " : ""}${quote(wanted)} ${isPartial ? "will do" : "is needed"}`,
      source,
      remedy,
    );
  const where = part.path.toReversed().join(" of ");
  const verb = isPartial ? "may be" : "is";
  return typeMismatch(
    `${where} ${verb} ${quote(part.given)} here, but ${quote(part.wanted)} is needed`,
    `The whole is ${quote(given)}.`,
    source,
    remedy,
  );
}

/** `user` is the subject of a sentence, such as "`size`" or "A call". */
export const wrongKind = (
  given: string,
  user: string,
  needs: string,
  isPartial: boolean,
  remedy: string | null,
): Problem =>
  typeMismatch(
    `this is ${quote(given)}, but ${isPartial ? `only ${needs} will do` : `${needs} is needed`}`,
    `${user} takes ${needs}.`,
    remedy,
  );

export const mixedOperands = (operator: string, given: string, other: string, remedy: string): Problem =>
  typeMismatch(`this is ${quote(given)}, but the other operand of ${quote(operator)} is ${quote(other)}`, remedy);

export const neverEqual = (given: string, other: string, remedy: string | null): Problem =>
  typeMismatch(
    `this is ${quote(given)}, which is never equal to ${quote(other)}`,
    "The comparison always has the same outcome.",
    remedy,
  );

export const promiseUsed = (given: string, use: "tested" | "shown"): Problem =>
  typeMismatch(`this is ${quote(given)}, so the promise is ${use} and not its value`, remedies.await);

/** `isRead` tells whether the mark is on the read, or on the record. */
export const fieldMissing = (name: string, source: string, similar: string | null, isRead: boolean): Problem =>
  typeMismatch(
    `this record has no ${quote(name)}`,
    source,
    similar && (isRead ? didYouMean(similar) : `Did you mean ${quote(name)} for ${quote(similar)}?`),
  );

export const itIs = (given: string): string => `It is ${quote(given)}.`;

export const memberMissing = (given: string, name: string, isPartial: boolean, remedy: string | null): Problem =>
  typeMismatch(
    `this is ${quote(given)}, which ${isPartial ? "may have" : "has"} no ${quote(name)}`,
    remedy ?? "Only a record has fields of its own.",
  );

export const fieldNearMiss = (name: string, similar: string): Problem =>
  warning(
    "field-near-miss",
    `this adds a field ${quote(name)}, and leaves ${quote(similar)} as it was`,
    didYouMean(similar),
  );

export const methodNearMiss = (name: string, similar: string): Problem =>
  warning("field-near-miss", `nothing is known to have a method ${quote(name)}`, didYouMean(similar));

export const speltTwoWays = (name: string, other: string, place: string): Problem =>
  warning(
    "field-near-miss",
    `this says ${quote(name)}, but the same record has ${quote(other)} at ${place}`,
    didYouMean(other),
  );

export const callbackCount = (takes: number, wanted: string, source: string): Problem =>
  typeMismatch(`this function takes ${plural(takes, "argument")}, but ${quote(wanted)} is needed`, source);

export const callCount = (callee: string, takes: number, given: number): Problem =>
  typeMismatch(`this call has ${plural(given, "argument")}, but the function takes ${takes}`, itIs(callee));

export const operatorCount = (name: string, given: number): Problem =>
  warning(
    "operator-count",
    `as a value, ${quote(name)} takes two operands, but here it is given ${given}`,
    `Call ${quote(name)} by its own name, or use ${quote(`(-> @all (${name} @all))`)}.`,
  );

export const patternNeverMatches = (pattern: string, given: string, remedy: string | null): Problem =>
  typeMismatch(`this pattern is for ${pattern}, but the value is ${quote(given)}`, "It can never match.", remedy);

export const noPatternMatches = (given: string, patterns: string, place: string, remedy: string | null): Problem =>
  typeMismatch(`this is ${quote(given)}, but ${patterns} is needed`, `Nothing else matches at ${place}.`, remedy);

export const listCaseMissing = (pattern: string): Problem =>
  warning(
    "list-case-missing",
    `no clause takes ${quote(pattern)}`,
    "Such a list would throw a MatchError. Add a clause for it.",
  );

export interface Use {
  readonly callee: string | null;
  /** The source of the use, and where it is. */
  readonly text: string;
  readonly place: string;
}

const subjectOf = ({ callee }: Use): string => (callee ? quote(callee) : "The function");

export const readsField = (use: Use): string => `${subjectOf(use)} reads ${quote(use.text)} at ${use.place}.`;

/** An argument that is wrong for what a function without a signature does with it. */
export const wrongArgument = (
  given: string,
  needs: string,
  isWhole: boolean,
  use: Use,
  remedy: string | null,
): Problem =>
  typeMismatch(
    isWhole ? `this is ${quote(given)}, but ${needs} is needed` : `this holds ${quote(given)} where ${needs} is needed`,
    `${subjectOf(use)} needs that for ${quote(use.text)} at ${use.place}.`,
    remedy,
  );

export const callbackGiven = (given: string, needs: string, use: Use, remedy: string | null): Problem =>
  typeMismatch(
    `this function is given ${quote(given)}, but ${needs} is needed`,
    `It needs that for ${quote(use.text)} at ${use.place}.`,
    remedy,
  );

export const calledWith = (takes: number, given: number, use: Use): Problem =>
  typeMismatch(
    `this function takes ${plural(takes, "argument")}, but it is given ${given}`,
    `${subjectOf(use)} calls it in ${quote(use.text)} at ${use.place}.`,
  );

/** `other` is what the same value must be for the use. */
export const usedTwoWays = (needs: string, other: string, use: Use): Problem =>
  typeMismatch(
    `${needs} is needed here, but the same value must also be ${other}`,
    `That is for ${quote(use.text)} at ${use.place}. No argument could suit both.`,
  );

export const exportMissing = (module: string, name: string, similar: string | null): Problem =>
  typeMismatch(`the declarations of ${quote(module)} have no ${quote(name)}`, similar && didYouMean(similar));

export const onlyAType = (module: string, name: string): Problem =>
  typeMismatch(
    `${quote(name)} is only a type in the declarations of ${quote(module)}`,
    "Use it only in signatures. Otherwise it is imported as a value, and they have none of that name.",
  );

export const foreignTypeMissing = (module: string, name: string, similar: string | null): Problem =>
  typeMismatch(`the declarations of ${quote(module)} have no type ${quote(name)}`, similar && didYouMean(similar));

/** `usage` is a call with the names of the parameters. */
export const foreignCallCount = (usage: string, takes: number, isExact: boolean, given: number): Problem =>
  typeMismatch(
    `this call has ${plural(given, "argument")}, but the function takes ${isExact ? "" : given < takes ? "at least " : "at most "}${takes}`,
    `It is called as ${quote(usage)}.`,
  );

export const needsNew = (name: string): Problem =>
  typeMismatch("this is a class, which cannot be called", `Make an instance with ${quote(`(new ${name} …)`)}.`);

/** A value that is marked where it is made, since that is where the slip seems to be. */
export const goesWrongLater = (given: string, needs: string, use: Use, remedy: string): Problem =>
  typeMismatch(
    `this gives ${quote(given)}, where ${needs} is needed later`,
    `The value reaches ${quote(use.text)} at ${use.place}.`,
    remedy,
  );

export const oneTooDeep = (isItem: boolean, given: string, needs: string, use: Use, remedy: string): Problem =>
  typeMismatch(
    `this ${isItem ? "item is" : "gives a value that holds"} ${quote(given)}, where ${needs} is needed later`,
    `It reaches ${quote(use.text)} at ${use.place}.`,
    remedy,
  );

export const fieldsNotCopied = (name: string, use: Use): Problem =>
  typeMismatch(
    `this makes one field, so the record has no ${quote(name)}`,
    `That is needed for ${quote(use.text)} at ${use.place}.`,
    "To copy its fields, put `@` before it.",
  );

export const broughtBy = (problem: Problem, { text, place }: Pick<Use, "text" | "place">): Problem => ({
  ...problem,
  hint: sentences(`It comes here by way of ${quote(text)} at ${place}.`, problem.hint),
});

export const neverFound = (given: string, callee: string, held: string, remedy: string | null): Problem =>
  typeMismatch(
    `this is ${quote(given)}, but ${quote(callee)} looks for it among ${quote(held)}`,
    "It is never found.",
    remedy,
  );

export const promiseAsAnswer = (callee: string): Problem =>
  typeMismatch(
    `this function gives a promise, which ${quote(callee)} always takes for true`,
    "Wait for the answers first, with `AWAIT` in a `FOR`.",
  );

export const promiseInFinally = (given: string, isWhole: boolean): Problem =>
  typeMismatch(
    `this ${isWhole ? "is" : "leads to"} ${quote(given)}, so the steps of \`FINALLY\` run before its work is done`,
    remedies.await,
  );

export const resultUnused = (callee: string): Problem =>
  warning(
    "result-unused",
    `the result of ${quote(callee)} is dropped`,
    "It makes a new value and changes nothing. Bind the result, or carry it through a loop with `fold`.",
  );
