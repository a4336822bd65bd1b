/** What is under the pointer, and the call that is being typed. */
import type { Analysis } from "../analyse.ts";
import type { Span } from "../diagnostics/source.ts";
import { type Form, type Group, isWord } from "../syntax/forms.ts";
import { groupsAround, headOf, isProse, readForms, withoutBars, wordAround } from "./brackets.ts";
import { describe, describeForm, type Description, typed } from "./describe.ts";
import { meaningAt } from "./meanings.ts";
import { textOf } from "./project.ts";
import { typesOf } from "./types.ts";

export interface Hover {
  readonly span: Span;
  readonly description: Description;
}

export function hover(analysis: Analysis, offset: number): Hover | null {
  const found = meaningAt(analysis, offset);
  if (found) return { span: found.span, description: describe(found.name, found.meaning) };
  if (isProse(analysis, offset)) return null;
  const { text } = analysis.source;
  const span = wordAround(text, offset);
  const word = textOf(analysis, span);
  if (word !== "" && text[span.start - 1] === ".") {
    const declared = typesOf(analysis).foreignMember(span.start - 1, word);
    if (declared) return { span, description: typed(word, declared.type, declared.parameters, declared.doc) };
    const member = typesOf(analysis)
      .membersBefore(span.start - 1)
      .find(({ name }) => name === word);
    return member ? { span, description: typed(word, member.type) } : null;
  }
  const isField = analysis.names.at(offset).references.some(({ kind }) => kind === "field");
  const form = isField ? null : describeForm(word);
  if (form) return { span, description: form };
  // A literal, or the opening bracket of any expression, shows its type.
  const expression = typesOf(analysis).at(offset);
  if (expression?.span.start !== span.start || expression.type === "Any") return null;
  const { type } = expression;
  return { span: expression.span, description: { heading: type, type, parameters: null, doc: [] } };
}

export interface SignatureHelp {
  readonly label: string;
  /** Within the label. */
  readonly parameters: readonly Span[];
  /** The parameter that the cursor is at. Past the last, there is none. */
  readonly active: number;
  readonly doc: readonly string[];
}

/** Of the innermost call around the cursor whose callee is known. */
export function signatureHelp(analysis: Analysis, offset: number): SignatureHelp | null {
  const groups = groupsAround(analysis, offset);
  for (const [depth, group] of groups.entries()) {
    const [head, ...args] = group.items;
    if (group.kind !== "(" || !head || offset <= head.span.end || "items" in head) continue;
    const found = hover(analysis, head.span.end);
    if (found?.span.end !== head.span.end) continue;
    const { type, parameters, doc } = found.description;
    const types = type === null ? null : functionParts(type);
    const names = parameters ?? types?.slice(0, -1).map(() => "_");
    if (!names) continue;

    let label = `(${textOf(analysis, head.span)}`;
    const spans = names.map((name, index) => {
      const ofType = types && index < types.length - 1 ? types[index]! : null;
      const start = label.length + 1;
      // A constructor's fields have only their types.
      label += ` ${ofType === null || ofType === name ? name : name === "_" ? ofType : `${name} :: ${ofType}`}`;
      return { start, end: label.length };
    });
    label += types ? `) :: ${types.at(-1)}` : ")";
    const index = argumentAt(args, offset) + implicitArguments(group, groups[depth + 1]);
    const takesRest = /^[@…]/.test(names.at(-1) ?? "");
    return { label, parameters: spans, active: takesRest ? Math.min(index, names.length - 1) : index, doc };
  }
  return null;
}

/** The types of the parameters, and then of the result. */
function functionParts(type: string): string[] | null {
  const [form] = readForms(type);
  if (form?.kind !== "(" || headOf(form) !== "->") return null;
  return withoutBars(form.items.slice(1)).map(({ span }) => type.slice(span.start, span.end));
}

function argumentAt(args: readonly Form[], offset: number): number {
  const values = withoutBars(args).filter(({ kind }) => kind !== "at");
  // All that follows a bare arrow is one argument.
  const index = values.findIndex((form) => offset <= form.span.end || isWord(form, "->"));
  return index < 0 ? values.length : index;
}

/** A step of a `PIPE` without a `_` has the value as its first argument. */
function implicitArguments(call: Group, parent: Group | undefined): number {
  if (!parent || headOf(parent) !== "PIPE" || withoutBars(parent.items)[1] === call) return 0;
  const isPlaceholder = (form: Form): boolean =>
    form.kind === "dotted" ? isPlaceholder(form.object) : form.kind === "name" && form.text === "_";
  return call.items.some(isPlaceholder) ? 0 : 1;
}
