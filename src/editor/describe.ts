/** What there is to say about a name or a form. Hover, completion and signature help all show this. */
import type { Analysis } from "../analyse.ts";
import { usages } from "../diagnostics/syntax-problems.ts";
import { describePrelude, type Description as PreludeDescription } from "../types/stated/descriptions.ts";
import type { Definition } from "../name-index.ts";
import { prelude } from "../resolve/prelude.ts";
import { show } from "../runtime/show.ts";
import { type Form, type FormWord, isWord } from "../syntax/forms.ts";
import { formsOf, groupsAround, headOf, withoutBars } from "./brackets.ts";
import { type Meaning, moduleOf } from "./meanings.ts";
import { textOf } from "./project.ts";
import { typeOfDefinition, typesOf } from "./types.ts";

export interface Description {
  /** Source, such as `size :: (-> Text Integer)`. */
  readonly heading: string;
  readonly type: string | null;
  /** Of what can be called. A last one that starts with `@`, or is `…`, takes the rest. */
  readonly parameters: readonly string[] | null;
  /** Markdown, in which an indented line is source. */
  readonly doc: readonly string[];
}

let preludeDescriptions: ReadonlyMap<string, PreludeDescription> | undefined;

/** `name` is what it is called where it is used. */
export function describe(name: string, meaning: Meaning): Description {
  switch (meaning.kind) {
    case "definition":
      return describeDefinition(name, meaning);
    case "export":
      return meaning.export.name === "default"
        ? plain(name, `The last expression of \`${meaning.analysis.source.basename}\`.`)
        : describe(name, { kind: "prelude", name: meaning.export.name });
    case "builtin-type":
      return plain(name, "A built-in type.");
    case "prelude": {
      const found = (preludeDescriptions ??= describePrelude()).get(meaning.name);
      if (!found) return plain(name, meaning.name === "js" ? "JavaScript's global object." : "From the prelude.");
      const { parameters, folds } = prelude.get(meaning.name)!;
      // A link within the manual leads nowhere from here.
      const text = found.text.replace(/\[([^\]]+)\]\([^)]*#[^)]*\)/g, "$1");
      const none = folds?.identity === undefined ? "" : `. It is \`${show(folds.identity)}\` for none`;
      const doc = [text + none, `    ${found.example.join("   gives   ")}`];
      return typed(name, found.signature, folds ? [...parameters, "…"] : parameters, doc);
    }
  }
}

function plain(heading: string, ...doc: readonly string[]): Description {
  return { heading, type: null, parameters: null, doc };
}

export function typed(
  name: string,
  type: string | null,
  parameters: readonly string[] | null = null,
  doc: readonly string[] = [],
): Description {
  return { heading: type === null ? name : `${name} :: ${type}`, type, parameters, doc };
}

function describeDefinition(name: string, meaning: Meaning & { kind: "definition" }): Description {
  const { analysis, definition } = meaning;
  const { origin, kind, doc, extent } = definition;
  const declared =
    origin?.file.from === "javascript" && origin.name !== "*" && analysis.foreign
      ? typesOf(analysis).ofImport(origin.file.specifier, origin.name)
      : null;
  if (declared) return typed(name, declared.type, declared.parameters, declared.doc);
  if (origin) {
    const from = origin.file.specifier.replace(/^nuloop:/, "");
    const what = origin.name === "*" ? `The module \`${from}\`.` : `\`${origin.name}\`, from \`${from}\`.`;
    return plain(name, what, "", ...openingComment(moduleOf(meaning)));
  }
  if (kind === "type") return plain(textOf(analysis, extent), ...doc);
  return typed(name, typeOfDefinition(analysis, definition), parametersOf(analysis, definition), doc);
}

/** The comment that a module starts with, unless it is the first definition's. */
export function openingComment(analysis: Analysis | null): string[] {
  const [, comment = "", next = ""] = /^((?:#(?![!/]).*\n)+)(.*)/.exec(analysis?.source.text ?? "") ?? [];
  return next === "" || next.startsWith("(IMPORT") ? comment.replace(/^#+ ?/gm, "").trimEnd().split("\n") : [];
}

/** For each column, the first name that a clause gives it, or else the first clause's pattern. */
function parametersOf(analysis: Analysis, definition: Definition): string[] | null {
  const rows = parameterForms(analysis, definition).map((forms) =>
    withoutBars(forms).flatMap((form, index, all) =>
      form.kind === "at" ? [] : (all[index - 1]?.kind === "at" ? "@" : "") + textOf(analysis, form.span),
    ),
  );
  const isName = (text = "_"): boolean => /^(?!(_|true|false|null)$|-?\d)[^*"([{]/.test(text);
  return rows[0]?.map((first, column) => rows.map((row) => row[column]).find(isName) ?? first) ?? null;
}

function parameterForms(analysis: Analysis, { kind, name, span, known }: Definition): (readonly Form[])[] {
  if (kind !== "function" && kind !== "loop" && known?.kind !== "function" && known?.kind !== "constructor") return [];
  const group = groupsAround(analysis, span.start + 1)[0];
  const items = group?.items ?? formsOf(analysis);
  if (kind === "constructor") return headOf(group) === name ? [items.slice(1)] : [];
  if (kind === "loop") return [items.filter((_, index) => isWord(items[index + 1], "<="))];
  if (kind === "function") {
    return items.flatMap((form, index) =>
      form.kind === "(" && headOf(form) === name && items[index - 1]?.kind === "bar" ? [form.items.slice(1)] : [],
    );
  }
  const value = items[items.findIndex((form) => form.span.start === span.start) + 2];
  const arrow = value?.kind === "(" ? value.items.findIndex((form) => isWord(form, "->")) : -1;
  return value?.kind === "(" && arrow >= 0 ? [value.items.slice(arrow + 1, -1)] : [];
}

export const formSummaries: Readonly<Record<FormWord, string>> = {
  "->": "A lambda. As the last item of a call, it needs no brackets.",
  "WITH-LOOP": "Binds the patterns and runs the body, in which a call of the name goes round again.",
  MATCH: "The body of the first clause whose pattern matches.",
  MATCHES: "`MATCH` on several values.",
  WHERE: "A clause's guard, which sees the pattern's names.",
  IF: "One of two values. The test is truthy or falsy as in JavaScript.",
  AND: "JavaScript's `&&`.",
  OR: "JavaScript's `||`. In a pattern or a type, any of the alternatives.",
  LET: "Bindings for one body. Each sees those before it.",
  DO: "Runs the steps in order, and gives the value of the last.",
  WHEN: "As `DO` if the test holds, and otherwise `null`. In a list, it makes items.",
  FOR: "Runs the steps for each item of an iterable. In a list, it makes items.",
  TRY: "Matches whatever the body throws. What no clause takes is thrown on.",
  "TAIL-CALL": "Leaves the innermost function or loop body, and then calls.",
  TAILREC: "Refuses to compile unless every recursive use is a jump.",
  ASYNC: "Makes a function return a promise, a `FOR` wait for each item, or a `SEQUENCE` asynchronous.",
  AWAIT: "Waits for a promise.",
  JS: "One JavaScript expression, which sees none of the program's names.",
  AS: "Matches the pattern, and binds the whole value.",
  FUNCTION: "Defines a function by clauses, which are tried in order.",
  "MUTUALLY-RECURSIVE": "Defines functions that call each other.",
  CONSTANT: "Bindings at the top of a module, with optional signatures.",
  TYPE: "Defines a type and its constructors.",
  IMPORT: "Takes names from a `.nul` file, the library or JavaScript.",
  EXPORT: "Gives values, constructors and types to other modules.",
  PIPE: "Passes a value through the steps, as the first argument of each or in place of `_`.",
  COND: "The body of the first test that holds.",
  USE: "Makes the steps after it a lambda, which is the call's last argument.",
  FINALLY: "The value of the body. The steps run however it is left.",
  SEQUENCE:
    "A list that is made only as far as it is read. `@` of another takes any depth, and as the last item keeps no frame.",
  TEST: "Steps that `nuloop test` runs, and that no other output holds. They may `AWAIT`, and fail by throwing.",
  EXPECT: "Throws an error that shows the test and its operands, unless the test holds.",
};

export function describeForm(word: string): Description | null {
  return Object.hasOwn(formSummaries, word) ? plain(usages[word as FormWord], formSummaries[word as FormWord]) : null;
}
