/**
 * The one traversal of Core: the parts of each form, in the order of evaluation, and the position of each.
 * A new form does not type-check until it is here, and a pass only names the forms that it treats specially.
 */
import type * as Core from "./core.ts";

/**
 * - `tail`: its value is the form's own, and nothing of the form is left to run.
 * - `operand`: the form waits for it.
 * - `body`: it is the body of a function, which runs whenever that is called.
 */
export type Position = "tail" | "operand" | "body";

export interface Rewriter {
  expression(expression: Core.Expression, position: Position): Core.Expression;
  /** Gets each whole pattern, before the code that sees its names. */
  pattern?(pattern: Core.Pattern): Core.Pattern;
  /** Gets each variable that is bound other than by a pattern, before the code that sees it. */
  variable?(variable: Core.Variable): Core.Variable;
}

/** Like `map`, but gives the same array when nothing changed, so that untouched code is not copied. */
export function mapChanged<T>(items: readonly T[], change: (item: T, index: number) => T): readonly T[] {
  let changed: T[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const item = change(items[index]!, index);
    if (item !== items[index]) (changed ??= items.slice())[index] = item;
  }
  return changed ?? items;
}

function update<Node extends object>(node: Node, parts: Partial<Node>): Node {
  for (const key in parts) if (parts[key] !== node[key]) return { ...node, ...parts };
  return node;
}

/** The form with each of its nearest expressions rewritten. It is the same object if none of them changed. */
export function rewriteParts(form: Core.Expression, to: Rewriter): Core.Expression {
  switch (form.kind) {
    case "literal":
    case "reference":
    case "primitive-value":
    case "global":
    case "embedded":
      return form;
    case "field":
      return update(form, { object: to.expression(form.object, "operand") });
    case "call":
      return update(form, {
        receiver: form.receiver && (to.expression(form.receiver, "operand") as Core.Reference),
        callee: to.expression(form.callee, "operand"),
        args: rewriteItems(form.args, to),
      });
    case "method-call":
      return update(form, { object: to.expression(form.object, "operand"), args: rewriteItems(form.args, to) });
    case "primitive-call":
      return update(form, { args: rewriteItems(form.args, to) });
    case "construct":
      return update(form, { args: rewriteItems(form.args, to) });
    case "tail-call":
      return update(form, { call: to.expression(form.call, "operand") as Core.TailCall["call"] });
    case "lambda":
      return update(form, { func: rewriteFunc(form.func, to) });
    case "loop":
      return update(form, { args: rewriteItems(form.args, to), func: rewriteGroup([form.func], to)[0]! });
    case "match":
      return update(form, { subject: to.expression(form.subject, "operand"), clauses: rewriteClauses(form, to) });
    case "try":
      return update(form, { body: to.expression(form.body, "operand"), clauses: rewriteClauses(form, to) });
    case "finally":
      return update(form, { body: to.expression(form.body, "operand"), steps: rewriteSteps(form.steps, to) });
    case "if":
      return update(form, {
        test: to.expression(form.test, "operand"),
        yes: to.expression(form.yes, "tail"),
        no: to.expression(form.no, "tail"),
      });
    case "logical": {
      const last = form.operands.length - 1;
      const operands = mapChanged(form.operands, (each, at) => to.expression(each, at < last ? "operand" : "tail"));
      return update(form, { operands });
    }
    case "block":
      return update(form, { steps: rewriteSteps(form.steps, to), result: to.expression(form.result, "tail") });
    case "list":
      return update(form, { items: rewriteItems(form.items, to) });
    case "record":
      return update(form, { entries: mapChanged(form.entries, (entry) => rewriteValue(entry, to)) });
    case "await":
      return rewriteValue(form, to);
  }
}

function rewriteValue<Node extends { readonly value: Core.Expression }>(node: Node, to: Rewriter): Node {
  const value = to.expression(node.value, "operand");
  return value === node.value ? node : { ...node, value };
}

const rewritePattern = (pattern: Core.Pattern, to: Rewriter): Core.Pattern => to.pattern?.(pattern) ?? pattern;
const rewriteVariable = (variable: Core.Variable, to: Rewriter): Core.Variable => to.variable?.(variable) ?? variable;

export function rewriteItems<Item extends Core.Item>(items: readonly Item[], to: Rewriter): readonly Item[] {
  return mapChanged<Core.Item>(items, (item) => {
    if (item.kind === "spread") return rewriteValue(item, to);
    if (item.kind === "when-items") {
      return update(item, { test: to.expression(item.test, "operand"), items: rewriteItems(item.items, to) });
    }
    if (item.kind !== "for-items") return to.expression(item, "operand");
    const source = to.expression(item.source, "operand");
    return update(item, { source, pattern: rewritePattern(item.pattern, to), items: rewriteItems(item.items, to) });
  }) as readonly Item[];
}

function rewriteClauses({ clauses }: Core.Match | Core.Try, to: Rewriter): readonly Core.Clause[] {
  return mapChanged(clauses, (clause) =>
    update(clause, {
      pattern: rewritePattern(clause.pattern, to),
      guard: clause.guard && to.expression(clause.guard, "operand"),
      body: to.expression(clause.body, "tail"),
    }),
  );
}

export function rewriteFunc<Func extends Core.Func>(func: Func, to: Rewriter): Func {
  return update<Core.Func>(func, {
    parameters: to.variable ? mapChanged(func.parameters, (each) => rewriteVariable(each, to)) : func.parameters,
    rest: func.rest && rewriteVariable(func.rest, to),
    body: to.expression(func.body, "body"),
  }) as Func;
}

function rewriteGroup(funcs: readonly Core.NamedFunc[], to: Rewriter): readonly Core.NamedFunc[] {
  const named = mapChanged(funcs, (func) => update(func, { variable: rewriteVariable(func.variable, to) }));
  return mapChanged(named, (func) => rewriteFunc(func, to));
}

export function rewriteSteps(steps: readonly Core.Step[], to: Rewriter): readonly Core.Step[] {
  return mapChanged(steps, (step): Core.Step => {
    switch (step.kind) {
      case "bind":
        return update(step, { value: to.expression(step.value, "operand"), pattern: rewritePattern(step.pattern, to) });
      case "effect":
        return rewriteValue(step, to);
      case "for": {
        const source = to.expression(step.source, "operand");
        return update(step, { source, pattern: rewritePattern(step.pattern, to), steps: rewriteSteps(step.steps, to) });
      }
      case "functions":
        return update(step, { funcs: rewriteGroup(step.funcs, to) });
      case "define-constructor":
        return update(step, { variable: rewriteVariable(step.variable, to) });
    }
  });
}

/** A rewriter that changes nothing, and shows `visit` what it meets. */
export function visiting(visit: (part: Core.Expression, position: Position) => void): Rewriter {
  return { expression: (part, position) => (visit(part, position), part) };
}

export function forEachPart(form: Core.Expression, visit: (part: Core.Expression, position: Position) => void): void {
  rewriteParts(form, visiting(visit));
}

/** Rewrites each innermost expression whose value is this one's: the form itself, if it has no part in tail position. */
export function rewriteTails(
  form: Core.Expression,
  rewrite: (tail: Core.Expression) => Core.Expression,
): Core.Expression {
  let hasTails = false;
  const rewritten = rewriteParts(form, {
    expression: (part, position) => (position === "tail" ? ((hasTails = true), rewriteTails(part, rewrite)) : part),
  });
  return hasTails ? rewritten : rewrite(form);
}

export function tailsOf(form: Core.Expression): Core.Expression[] {
  const tails: Core.Expression[] = [];
  rewriteTails(form, (tail) => (tails.push(tail), tail));
  return tails;
}

export function subpatterns(pattern: Core.Pattern): readonly Core.Pattern[] {
  switch (pattern.kind) {
    case "any":
    case "name":
    case "literal":
      return [];
    case "as":
      return [pattern.pattern];
    case "constructor":
      return pattern.fields;
    case "list":
      return pattern.rest ? [...pattern.before, pattern.rest, ...pattern.after] : pattern.before;
    case "record":
      return pattern.fields.map((field) => field.pattern);
    case "or":
      return pattern.alternatives;
  }
}

/** The pattern with each of its nearest patterns changed. It is the same object if none of them did. */
export function mapSubpatterns(pattern: Core.Pattern, change: (part: Core.Pattern) => Core.Pattern): Core.Pattern {
  switch (pattern.kind) {
    case "any":
    case "name":
    case "literal":
      return pattern;
    case "as":
      return update(pattern, { pattern: change(pattern.pattern) });
    case "constructor":
      return update(pattern, { fields: mapChanged(pattern.fields, change) });
    case "list":
      return update(pattern, {
        before: mapChanged(pattern.before, change),
        rest: pattern.rest && change(pattern.rest),
        after: mapChanged(pattern.after, change),
      });
    case "record":
      return update(pattern, {
        fields: mapChanged(pattern.fields, (field) => update(field, { pattern: change(field.pattern) })),
      });
    case "or":
      return update(pattern, { alternatives: mapChanged(pattern.alternatives, change) });
  }
}
