/** Problems of encoding, reading and parsing. */
import { error, plural, type Problem, quote, warning } from "./problem.ts";
import type { Position } from "./source.ts";
import { codePointName } from "./terminal-text.ts";

const at = ({ line, column }: Position): string => `${line}:${column}`;

export const tooManyErrors = (count: number): Problem =>
  error("too-many-errors", `stopped after ${count} errors`, "Fix those above, and check that this file is Nuloop.");

export const tooManyWarnings = (count: number): Problem =>
  warning("too-many-warnings", `only the first ${count} warnings are shown`, "Fix some of them to see the rest.");

export const allowUnused = (code: string): Problem =>
  warning(
    "allow-unused",
    code ? `the next form has no warning ${quote(code)} to allow` : "this comment names no warning to allow",
    "Remove the comment, or put it just before the form, with the code from the warning's square brackets: # nuloop-allow CODE: reason.",
  );

export const fileTooLarge = (mebibytes: number): Problem =>
  error("file-too-large", `this file is larger than the limit of ${mebibytes} MiB`, "Split it into several modules.");

export const nestingTooDeep = (limit: number): Problem =>
  error(
    "nesting-too-deep",
    `this is nested deeper than the limit of ${limit}`,
    "Brackets, bare `->`s and USEs all count. Give some inner parts names of their own.",
  );

export const nestingTooDeepForStack = (): Problem =>
  error(
    "nesting-too-deep",
    "this module is nested too deep for the stack that the compiler has here",
    "Give some inner parts names of their own.",
  );

const badEncoding = (message: string): Problem =>
  error("encoding-invalid", message, "Save the file as UTF-8. UTF-16 works too, with a byte-order mark.");

export const encodingBroken = (encoding: string): Problem =>
  badEncoding(`the file's encoding is not valid ${encoding} here`);

export const encodingUnsupported = (encoding: string): Problem =>
  badEncoding(`the file's encoding looks like ${encoding}`);

function characterHint(character: string): string {
  if (character === ",") return "Part items with a space alone: [1 2 3].";
  if (character === ";") return "A comment starts with `#`, and a step needs nothing to end it.";
  if (character === "&") return "It is kept for macros. Use AND or `bit-and`, or `@rest` for the remaining items.";
  if (character === "~") return "It is kept for macros. Choose a name without it.";
  if ("'`".includes(character)) return 'Text goes in double quotes, "like this", and a list in square brackets.';
  if ("‘’‚‛“”„‟".includes(character)) return 'This is a curly quote. Text goes in straight double quotes, "like this".';
  return "This is a control character. Delete it.";
}

export function characterUnexpected(character: string): Problem {
  const shown =
    character === "`" ? "backtick" : /\p{Cc}/u.test(character) ? codePointName(character) : quote(character);
  return error("character-unexpected", `unexpected ${shown}`, characterHint(character));
}

export const numberInvalid = (token: string): Problem =>
  error(
    "number-invalid",
    `${quote(token)} is not a number`,
    "Numbers look like 12, -3, 0.5, 2e-3, 1_000, 0xff, 0b101 or 12n. A name cannot start like one.",
  );

export const escapeInvalid = (escape: string): Problem =>
  error(
    "escape-invalid",
    `${quote(escape)} is not an escape`,
    escape === "\\u"
      ? "Put the digits in braces, as in \\u{1b}. For a backslash itself, write \\\\."
      : 'The escapes are \\" \\\\ \\n \\r \\t \\s and \\u{1F600}, up to 10FFFF. For a backslash itself, write \\\\.',
  );

export const textUnclosed = (): Problem =>
  error("text-unclosed", "this text is never closed", 'End it with `"`. Inside text, write a quote as \\".');

export const commentUnclosed = (): Problem =>
  error("comment-unclosed", "this comment is never closed", "End it with `/#`. Comments nest, so each `#/` needs one.");

export const bracketUnclosed = (open: string, close: string, before: Position | null): Problem =>
  error(
    "bracket-unclosed",
    `this ${quote(open)} is never closed`,
    `Add a ${quote(close)} before ${before ? at(before) : "the end of the file"}.`,
  );

export const bracketMismatched = (found: string, open: string, close: string, opened: Position): Problem =>
  error(
    "bracket-mismatched",
    `this ${quote(found)} does not match the ${quote(open)} at ${at(opened)}`,
    `Close it with ${quote(close)}.`,
  );

export const bracketUnopened = (found: string): Problem =>
  error(
    "bracket-unopened",
    `this ${quote(found)} closes nothing`,
    "Remove it, or look before it for a bracket that closes too early.",
  );

export const dotMisplaced = (): Problem =>
  error(
    "dot-misplaced",
    "a dot must stand between a value and the name of a field",
    "Write a.b with no space around the dot, or in a PIPE, _.b. For an index use (get xs 0), and to spread a list, @xs.",
  );

export const spreadMisplaced = (): Problem =>
  error(
    "spread-misplaced",
    "`@` cannot be used here",
    "It goes before a value in a call, list or record, once in a list pattern, or before the last parameter.",
  );

/** How each form is written, for hints. */
export const usages = {
  "->": "(-> parameter … body)",
  "WITH-LOOP": "(WITH-LOOP name | pattern <= value … body)",
  MATCH: "(MATCH value | pattern body …)",
  MATCHES: "(MATCHES [a b] | [p q] body …)",
  WHERE: "| pattern WHERE test body",
  IF: "(IF test | yes | no), or with one branch (WHEN test step …)",
  LET: "(LET pattern <= value … body)",
  DO: "(DO step … value)",
  WHEN: "(WHEN test step …)",
  FOR: "(FOR pattern <= list step …)",
  TRY: "(TRY body | pattern handler …)",
  "TAIL-CALL": "(TAIL-CALL function argument …)",
  TAILREC: "(TAILREC form), around a WITH-LOOP, a FUNCTION or a whole MUTUALLY-RECURSIVE",
  ASYNC: "(ASYNC -> parameter … body), (ASYNC (FUNCTION …)), (ASYNC (FOR …)) or (ASYNC (SEQUENCE …))",
  PIPE: "(PIPE value | (function argument …) | function …)",
  COND: "(COND | test body | _ body)",
  USE: "(USE pattern <= (function argument …))",
  FINALLY: "(FINALLY body step …)",
  SEQUENCE: "(SEQUENCE item …)",
  TEST: '(TEST "name" step …)',
  EXPECT: "(EXPECT test), as in (EXPECT (= found wanted))",
  gives: "an example as form   gives   value",
  AWAIT: "(AWAIT value)",
  JS: '(JS "expression")',
  AND: "(AND a b …)",
  OR: "(OR a b …)",
  AS: "(AS name pattern), in a pattern",
  FUNCTION: "(FUNCTION name | (name parameter …) body …)",
  "MUTUALLY-RECURSIVE": "(MUTUALLY-RECURSIVE (FUNCTION …) (FUNCTION …) …)",
  CONSTANT: "(CONSTANT | name :: Type | name <= value …)",
  TYPE: "(TYPE Name | *constructor | (*constructor Type …) …)",
  IMPORT: '(IMPORT (file "./path") | name | mine <= theirs …), or with (javascript "specifier")',
  EXPORT: "(EXPORT | name | outer <= inner …)",
  "::": "(FUNCTION name :: Type …) or (CONSTANT | name :: Type | name <= value)",
  "<=": "pattern <= value",
  "{": '{ name <= value | name | "any text" <= value }',
  "{ ::": "{ name :: Type | name :: Type }",
  "[": "[item @list …]",
  "(": "(function argument …), or [] for an empty list",
} as const;

export type Construct = keyof typeof usages;

export const usageOf = (construct: Construct): string => `Write ${usages[construct]}.`;

/** `found` is the source of what stands there, or `null` at the end of the form. */
export const formMalformed = (construct: Construct, wanted: string, found: string | null): Problem =>
  error(
    "form-malformed",
    found === null ? `expected ${wanted}, but the form ends` : `expected ${wanted}, but found ${quote(found)}`,
    usageOf(construct),
  );

export const formTooLong = (construct: Construct): Problem =>
  error(
    "form-too-long",
    `this is one item too many for ${construct}`,
    `${usageOf(construct)} Several steps go in a (DO …).`,
  );

export const firstBarMissing = (construct: Construct): Problem =>
  error("bar-missing", "expected `|` before this clause", `The first clause needs one too. ${usageOf(construct)}`);

export const barMissing = (): Problem =>
  error(
    "bar-missing",
    "expected `|` or a closing bracket after the clause's body",
    "Start each clause with `|`. A clause has one body, so several steps go in a (DO …).",
  );

export const wordNeedless = (construct: Construct, word: string): Problem =>
  error("form-malformed", `${construct} takes no ${quote(word)}`, usageOf(construct));

export const callOutsideBrackets = (name: string): Problem =>
  error(
    "form-malformed",
    `${quote(name)} stands before the brackets of its call`,
    `The function goes first, inside them: ${quote(`(${name} …)`)}.`,
  );

export const lambdaNeedsBrackets = (inside: Construct): Problem =>
  error(
    "lambda-needs-brackets",
    "this lambda needs brackets of its own",
    "Write (-> x body). They may be dropped only as the last item of a call or of ASYNC." +
      (["MATCH", "MATCHES", "TRY", "FUNCTION"].includes(inside) ? " A clause needs no arrow before its body." : ""),
  );

export const signatureMisplaced = (): Problem =>
  error("signature-misplaced", "a signature cannot stand here", usageOf("::"));

export const placeholderRepeated = (): Problem =>
  error(
    "placeholder-repeated",
    "this step of PIPE already has a `_`",
    "To use the value twice, make the step a lambda: (-> x (f x x)).",
  );

export const useMisplaced = (): Problem =>
  error(
    "use-misplaced",
    "USE must be a step of DO or WHEN, with more steps after it",
    "Write (DO (USE x <= (f a)) step …), which means (f a -> x (DO step …)).",
  );

export const useWithoutPattern = (): Problem =>
  error(
    "form-malformed",
    "expected a pattern before `<=`",
    "USE makes a lambda of one parameter. To ignore it, write (USE _ <= (f a)). If `f` passes none, write the call out: (f a -> (DO step …)).",
  );

export const forAwait = (word: string): Problem =>
  error(
    "form-malformed",
    `FOR takes no ${quote(word)}`,
    "For JavaScript's `for await`, write (ASYNC (FOR pattern <= items step …)).",
  );

export const forIsNoValue = (): Problem =>
  error(
    "for-is-no-value",
    "FOR has no value, but one is needed here",
    "To collect its items, put it in a list: [(FOR …)]. To run it for its effects, write (DO (FOR …)).",
  );

export const definitionMisplaced = (keyword: string, topOnly: boolean): Problem =>
  topOnly
    ? error("definition-misplaced", `${keyword} is only allowed at the top of a module`, "Move it out of this form.")
    : error(
        "definition-misplaced",
        `${keyword} is a definition, but a value is needed here`,
        "Make it a step of a (DO …) that ends in the value, or use a lambda: (-> x body).",
      );

export const endsInDefinition = (keyword: string): Problem =>
  error(
    "ends-in-definition",
    `this ${keyword} ends on a binding or definition, which has no value`,
    "Add a last step that uses it.",
  );

export const nameReserved = (word: Construct): Problem =>
  error("name-reserved", `${quote(word)} is reserved, and cannot be used as a name`, usageOf(word));

const importByName = (kind: string, name: string): string =>
  `A ${kind} cannot reach into a module with a dot. Add ${quote(`| ${name}`)} to the IMPORT, and write ${quote(name)} alone.`;

/** `member` is what follows the dot, where the form is or starts with `module.member`. */
export const patternInvalid = (found: string, member: string | null): Problem =>
  error(
    "pattern-invalid",
    `${quote(found)} is not a pattern`,
    member?.startsWith("*")
      ? importByName("pattern", member)
      : "Use _, a name, a literal, *none, (*some p), [p @rest], { a | b <= p }, (AS name p) or (OR p q). A test goes after WHERE.",
  );

export const typeInvalid = (found: string, member: string | null): Problem =>
  error(
    "type-invalid",
    `${quote(found)} is not a type`,
    member && /^\p{Lu}/u.test(member)
      ? importByName("type", member)
      : "Types look like Integer, a, (List Text), (-> Text Boolean) or { x :: Number | y :: Number }.",
  );

export const constructorNeedsNoBrackets = (name: string): Problem =>
  error("constructor-brackets", `${quote(name)} is in brackets, but has no fields`, `Write ${quote(name)} alone.`);

export const clauseName = (found: string, name: string): Problem =>
  error(
    "clause-name",
    `this clause is for ${quote(found)}, but the function is ${quote(name)}`,
    `Start each clause with the function's name: ${quote(`(${name} …)`)}.`,
  );

interface Parameters {
  readonly parameters: readonly unknown[];
  readonly rest: boolean;
}

const counted = ({ parameters, rest }: Parameters): string =>
  rest ? `${plural(parameters.length - 1, "parameter")} and a rest` : plural(parameters.length, "parameter");

export const clauseParameters = (clause: Parameters, first: Parameters): Problem =>
  error(
    "clause-parameters",
    `this clause has ${counted(clause)}, but the first has ${counted(first)}`,
    "Give every clause the same number. Use `_` for one that it does not need.",
  );
