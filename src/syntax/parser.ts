/** Parses a module: its steps, and the definitions that only its top level may have. */
import type { Reporter } from "../diagnostics/reporter.ts";
import * as problems from "../diagnostics/syntax-problems.ts";
import { noteAllowances } from "./allowances.ts";
import type * as Ast from "./ast.ts";
import { type Context, Cursor } from "./cursor.ts";
import { Damage } from "./damage.ts";
import { type Form, type Group, isWord, keywordOf } from "./forms.ts";
import { parseBinding, parseStep } from "./parse-steps.ts";
import { isTypeVariable, nextType, remainingTypes } from "./parse-types.ts";
import { read } from "./reader.ts";

/** Reports what is wrong, and still gives a tree, with `Invalid` in those places. */
export function parse(reporter: Reporter, guesses = false): Ast.Module {
  const { source } = reporter;
  const damage = new Damage(source.text, guesses);
  const { forms, comments } = read(reporter, damage);
  noteAllowances(reporter, forms, comments);
  const cursor = new Cursor({ reporter, damage }, "<=", { span: { start: 0, end: 0 }, items: forms }, 0);
  const steps: Ast.ModuleStep[] = [];
  while (cursor.more()) steps.push(parseModuleStep(cursor));
  return { source, steps, comments, damage };
}

const definitionParsers = { CONSTANT: parseConstants, TYPE: parseType, IMPORT: parseImport, EXPORT: parseExport };

function parseModuleStep(top: Cursor): Ast.ModuleStep {
  const form = top.peek()!;
  const keyword = keywordOf(form);
  if (keyword !== "CONSTANT" && keyword !== "TYPE" && keyword !== "IMPORT" && keyword !== "EXPORT") {
    return parseStep(top);
  }
  top.at++;
  const cursor = new Cursor(top.context, keyword, form as Group, 1);
  const definition = definitionParsers[keyword](cursor);
  if (definition && !cursor.failed) return definition;
  top.context.reporter.hush(form.span);
  const value = top.context.damage.mark(form.span);
  return definition ?? { kind: "evaluation", span: form.span, value };
}

function parseConstants(cursor: Cursor): Ast.Constants {
  const signatures: Ast.Signature[] = [];
  const bindings: Ast.Binding[] = [];
  while (cursor.more() && !cursor.failed) {
    if (isWord(cursor.peek(1), "::")) {
      const name = cursor.name("a name");
      cursor.accept("::");
      if (name) signatures.push({ name, type: nextType(cursor) });
      if (isWord(cursor.peek(), "<=")) cursor.expected("the name again before its value", cursor.peek());
    } else {
      bindings.push(parseBinding(cursor));
    }
  }
  return { kind: "constants", span: cursor.span, signatures, bindings };
}

function parseType(cursor: Cursor): Ast.TypeDefinition | null {
  const head = cursor.next("the type's name");
  const words = head.kind === "(" && head.items.length > 0 ? head.items : [head];
  const [name, ...parameters] = words.filter((word, index): word is Ast.Name => {
    const fits = word.kind === "name" && word.text !== "_" && isTypeVariable(word.text) === index > 0;
    if (!fits) cursor.expected(index > 0 ? "a type variable in lower case" : "a type's name, with a capital", word);
    return fits;
  });
  const variants: Ast.Variant[] = [];
  const alias = cursor.accept("<=") ? nextType(cursor) : null;
  if (alias) cursor.finish();
  else if (!cursor.more()) cursor.expected("a constructor", undefined);
  while (!alias && cursor.more()) {
    const form = cursor.next("a constructor");
    const variant = parseVariant(cursor.context, form);
    if (variant) variants.push(variant);
    else cursor.expected("a constructor, whose name starts with `*`", form);
  }
  return name ? { kind: "type", span: cursor.span, name, parameters, variants, alias } : null;
}

function parseVariant(context: Context, form: Form): Ast.Variant | null {
  const { span } = form;
  if (form.kind === "constructor") return { span, name: form, fields: [] };
  const name = form.kind === "(" ? form.items[0] : undefined;
  if (form.kind !== "(" || name?.kind !== "constructor") return null;
  const cursor = new Cursor(context, "TYPE", form, 1);
  const fields = remainingTypes(cursor);
  if (fields.length === 0) cursor.fail(span, problems.constructorNeedsNoBrackets(name.text));
  return { span, name, fields };
}

function parseImport(cursor: Cursor): Ast.Import | null {
  const wanted = '(file "…"), (package "…"), (nuloop "…") or (javascript "…")';
  const form = cursor.next(wanted);
  const [kind, specifier] = form.kind === "(" && form.items.length === 2 ? form.items : [];
  const word = kind?.kind === "name" ? kind.text : null;
  // A module of the library or of a package is a file that is found in another way.
  const [from, prefix] = word === "nuloop" || word === "package" ? ["file", `${word}:`] : [word, ""];
  if ((from !== "file" && from !== "javascript") || specifier?.kind !== "literal" || !isText(specifier.value)) {
    cursor.expected(wanted, form);
    return null;
  }
  const items = parseRenamings(cursor);
  return {
    kind: "import",
    span: cursor.span,
    from,
    specifier: prefix + specifier.value,
    specifierSpan: specifier.span,
    items,
  };
}

function isText(value: unknown): value is string {
  return typeof value === "string" && value !== "";
}

function parseExport(cursor: Cursor): Ast.Export {
  return { kind: "export", span: cursor.span, items: parseRenamings(cursor) };
}

function parseRenamings(cursor: Cursor): Ast.Renaming[] {
  const renamings: Ast.Renaming[] = [];
  while (cursor.more() && !cursor.failed) {
    const renames = isWord(cursor.peek(1), "<=");
    // The name on the far side need not be one that this module could bind: JavaScript may export `TYPE`.
    const target = nextListedName(cursor, false);
    const origin = renames && cursor.accept("<=") ? nextListedName(cursor, cursor.construct === "IMPORT") : target;
    if (target && origin) renamings.push({ target, origin });
  }
  return renamings;
}

function nextListedName(cursor: Cursor, foreign: boolean): Ast.Name | Ast.ConstructorName | null {
  const form = cursor.peek();
  if (form?.kind === "constructor" || (foreign && (form?.kind === "keyword" || form?.kind === "name"))) {
    cursor.at++;
    return form.kind === "keyword" ? { ...form, kind: "name" } : form;
  }
  return cursor.name("a name");
}
