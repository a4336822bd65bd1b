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

/** The same with no closure. Most walks change nothing, and on the common forms they then allocate nothing. */
function rewriteEach<T>(items: readonly T[], rewrite: (item: T, to: Rewriter) => T, to: Rewriter): readonly T[] {
  let changed: T[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const item = rewrite(items[index]!, to);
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
    case "field": {
      const object = to.expression(form.object, "operand");
      return object === form.object ? form : { ...form, object };
    }
    case "call": {
      const receiver = form.receiver && (to.expression(form.receiver, "operand") as Core.Reference);
      const callee = to.expression(form.callee, "operand");
      const args = rewriteItems(form.args, to);
      const isSame = receiver === form.receiver && callee === form.callee && args === form.args;
      return isSame ? form : { ...form, receiver, callee, args };
    }
    case "method-call":
      return update(form, { object: to.expression(form.object, "operand"), args: rewriteItems(form.args, to) });
    case "primitive-call":
    case "construct": {
      const args = rewriteItems(form.args, to);
      return args === form.args ? form : ({ ...form, args } as typeof form);
    }
    case "tail-call":
      return update(form, { call: to.expression(form.call, "operand") as Core.TailCall["call"] });
    case "lambda":
      return update(form, { func: rewriteFunc(form.func, to) });
    case "loop":
      return update(form, { args: rewriteItems(form.args, to), func: rewriteGroup([form.func], to)[0]! });
    case "match": {
      const subject = to.expression(form.subject, "operand");
      const clauses = rewriteEach(form.clauses, rewriteClause, to);
      return subject === form.subject && clauses === form.clauses ? form : { ...form, subject, clauses };
    }
    case "try":
      return update(form, {
        body: to.expression(form.body, "operand"),
        clauses: rewriteEach(form.clauses, rewriteClause, to),
      });
    case "finally":
      return update(form, { body: to.expression(form.body, "operand"), steps: rewriteSteps(form.steps, to) });
    case "if": {
      const test = to.expression(form.test, "operand");
      const yes = to.expression(form.yes, "tail");
      const no = to.expression(form.no, "tail");
      return test === form.test && yes === form.yes && no === form.no ? form : { ...form, test, yes, no };
    }
    case "logical": {
      const last = form.operands.length - 1;
      const operands = mapChanged(form.operands, (each, at) => to.expression(each, at < last ? "operand" : "tail"));
      return update(form, { operands });
    }
    case "block": {
      const steps = rewriteSteps(form.steps, to);
      const result = to.expression(form.result, "tail");
      return steps === form.steps && result === form.result ? form : { ...form, steps, result };
    }
    case "list":
      return update(form, { items: rewriteItems(form.items, to) });
    case "record":
      return update(form, { entries: rewriteEach(form.entries, rewriteValue, to) });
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
  return rewriteEach<Core.Item>(items, rewriteItem, to) as readonly Item[];
}

function rewriteItem(item: Core.Item, to: Rewriter): Core.Item {
  const { kind } = item;
  if (kind === "spread") return rewriteValue(item, to);
  if (kind === "when-items") {
    return update(item, { test: to.expression(item.test, "operand"), items: rewriteItems(item.items, to) });
  }
  if (kind !== "for-items") return to.expression(item, "operand");
  const source = to.expression(item.source, "operand");
  return update(item, { source, pattern: rewritePattern(item.pattern, to), items: rewriteItems(item.items, to) });
}

function rewriteClause(clause: Core.Clause, to: Rewriter): Core.Clause {
  const pattern = rewritePattern(clause.pattern, to);
  const guard = clause.guard && to.expression(clause.guard, "operand");
  const body = to.expression(clause.body, "tail");
  const isSame = pattern === clause.pattern && guard === clause.guard && body === clause.body;
  return isSame ? clause : { ...clause, pattern, guard, body };
}

export function rewriteFunc<Func extends Core.Func>(func: Func, to: Rewriter): Func {
  const parameters = to.variable ? rewriteEach(func.parameters, rewriteVariable, to) : func.parameters;
  const rest = func.rest && rewriteVariable(func.rest, to);
  const body = to.expression(func.body, "body");
  const isSame = parameters === func.parameters && rest === func.rest && body === func.body;
  return isSame ? func : { ...func, parameters, rest, body };
}

function rewriteGroup(funcs: readonly Core.NamedFunc[], to: Rewriter): readonly Core.NamedFunc[] {
  return rewriteEach(to.variable ? rewriteEach(funcs, rewriteName, to) : funcs, rewriteFunc, to);
}

function rewriteName<Named extends { readonly variable: Core.Variable }>(named: Named, to: Rewriter): Named {
  const variable = rewriteVariable(named.variable, to);
  return variable === named.variable ? named : { ...named, variable };
}

export function rewriteSteps(steps: readonly Core.Step[], to: Rewriter): readonly Core.Step[] {
  return rewriteEach(steps, rewriteStep, to);
}

function rewriteStep(step: Core.Step, to: Rewriter): Core.Step {
  switch (step.kind) {
    case "bind": {
      const value = to.expression(step.value, "operand");
      const pattern = rewritePattern(step.pattern, to);
      return value === step.value && pattern === step.pattern ? step : { ...step, value, pattern };
    }
    case "effect":
      return rewriteValue(step, to);
    case "for": {
      const source = to.expression(step.source, "operand");
      return update(step, { source, pattern: rewritePattern(step.pattern, to), steps: rewriteSteps(step.steps, to) });
    }
    case "functions": {
      const funcs = rewriteGroup(step.funcs, to);
      return funcs === step.funcs ? step : { ...step, funcs };
    }
    case "define-constructor":
      return rewriteName(step, to);
  }
}

/** A rewriter that changes nothing, and shows `visit` what it meets. */
export function visiting(visit: (part: Core.Expression, position: Position) => void): Rewriter {
  return { expression: (part, position) => (visit(part, position), part) };
}

export function forEachPart(form: Core.Expression, visit: (part: Core.Expression, position: Position) => void): void {
  rewriteParts(form, visiting(visit));
}

/** Visits the outermost expressions of a module. */
export function forEachTopPart({ steps, result }: Core.Module, visit: Parameters<typeof forEachPart>[1]): void {
  rewriteSteps(steps, visiting(visit));
  if (result) visit(result, "operand");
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

/** The alternatives of an `OR` bind the very same variables. */
export function variablesOf(pattern: Core.Pattern): Core.Variable[] {
  if (pattern.kind === "or") return variablesOf(pattern.alternatives[0]!);
  const inner = subpatterns(pattern).flatMap(variablesOf);
  return pattern.kind === "name" || pattern.kind === "as" ? [pattern.variable, ...inner] : inner;
}

/** What the steps after this one can see of it. */
export function boundBy(step: Core.Step): Core.Variable[] {
  if (step.kind === "functions") return step.funcs.map(({ variable }) => variable);
  if (step.kind === "define-constructor") return [step.variable];
  return step.kind === "bind" ? variablesOf(step.pattern) : [];
}

export function takesAll(pattern: Core.Pattern): boolean {
  return pattern.kind === "any" || pattern.kind === "name" || (pattern.kind === "as" && takesAll(pattern.pattern));
}
