/**
 * Compiles Core to bytecode, with no optimisation: the machine is the plain reading of the language, against which the
 * JavaScript back end is tested.
 *
 * An expression is compiled toward a destination, which is a slot or `RETURN`. The slot is written last, so it may be one
 * that the expression uses on the way. A call toward `RETURN` is in tail position.
 */
import type { Span } from "../diagnostics/source.ts";
import { awaitedItems, isExpression } from "../resolve/core.ts";
import type * as Core from "../resolve/core.ts";
import type { Primitive } from "../resolve/prelude.ts";
import { Label } from "./assembler.ts";
import { Builder, type Surroundings } from "./builder.ts";
import { type CallSite, Cell, HEADER_SIZE, type Routine, SPREAD } from "./bytecode.ts";
import { compilePattern, patternVariables } from "./compile-patterns.ts";
import { compileOperator, compilePrimitive, isOperator } from "./compile-primitives.ts";
import * as natives from "./natives.ts";

const RETURN = -1;

/** A longer list is built item by item, to keep the frame small. */
const SHORT_LIST = 16;

/** The module's last expression, if it ends in one, is stored in `result`. */
export function compileModule(module: Core.Module, surroundings: Surroundings, result: Cell): Routine {
  const out = new Builder(surroundings);
  const span = { start: 0, end: 0 };
  const declare = (variable: Core.Variable): void => void surroundings.cells.set(variable, new Cell(variable.name));
  for (const step of module.steps) {
    const variables = stepVariables(step);
    variables.forEach(declare);
    compileStep(out, step);
    for (const variable of variables) {
      out.emit(span, "define", out.slots.get(variable)!, out.constant(surroundings.cells.get(variable)));
      out.slots.delete(variable);
    }
    out.top = 0;
  }
  if (module.result) out.emit(span, "define", operand(out, module.result), out.constant(result));
  compile(out, { kind: "literal", value: null, span }, RETURN);
  const shape = { parameterCount: 0, hasRest: false, async: true };
  return { name: "top level", source: module.source, start: 0, ...shape, ...out.finish() };
}

/** `map`, `filter` or `fold` as a value, which must keep its callback on the machine's stack too. */
export function compilePrimitiveValue(primitive: Primitive, surroundings: Surroundings): Routine {
  const out = new Builder(surroundings);
  const span = { start: 0, end: 0 };
  const parameterCount = primitive.parameters.length;
  compilePrimitive(out, span, primitive, out.allot(parameterCount), parameterCount);
  out.emit(span, "return", 0);
  const shape = { parameterCount, hasRest: false, async: false };
  return { name: primitive.name, source: undefined, start: 0, ...shape, ...out.finish() };
}

function stepVariables(step: Core.Step): Core.Variable[] {
  if (step.kind === "bind") return patternVariables(step.pattern);
  if (step.kind === "functions") return step.funcs.map((func) => func.variable);
  return step.kind === "define-constructor" ? [step.variable] : [];
}

/** Gives a new slot with the value. */
function push(out: Builder, expression: Core.Expression): number {
  compile(out, expression, out.top);
  return out.allot();
}

/** Gives a slot with the value, which may be a variable's own. */
function operand(out: Builder, expression: Core.Expression): number {
  return (expression.kind === "reference" ? out.slots.get(expression.variable) : undefined) ?? push(out, expression);
}

function deliver(out: Builder, span: Span, slot: number, to: number): void {
  if (to === RETURN) out.emit(span, "return", slot);
  else out.move(span, to, slot);
}

function skipTo(out: Builder, span: Span, end: Label, to: number): void {
  if (to !== RETURN) out.jump(span, end);
}

function jumpUnless(out: Builder, test: Core.Expression, label: Label): void {
  const { top } = out;
  out.emit(test.span, "jumpUnless", operand(out, test), 0, label);
  out.top = top;
}

function compile(out: Builder, expression: Core.Expression, to: number): void {
  const { top, handler } = out;
  const slot = compileSomewhere(out, expression, to);
  if (slot !== undefined) deliver(out, expression.span, slot, to);
  out.top = top;
  out.handler = handler;
}

/** Gives the slot that has the value, or nothing when each branch has delivered its own. */
function compileSomewhere(out: Builder, node: Core.Expression, to: number): number | undefined {
  const { span } = node;
  const target = to === RETURN ? out.top : to;
  const constant = (value: unknown): number => (out.emit(span, "constant", target, out.constant(value)), target);

  switch (node.kind) {
    case "literal":
      return constant(node.value);
    case "global":
      return constant(out.surroundings.globals);
    case "primitive-value":
      return constant(out.surroundings.primitive(node.primitive));
    case "reference":
      return out.slots.get(node.variable) ?? (out.load(span, node.variable, target), target);
    case "embedded":
      out.native(span, target, 0, { name: "JS", run: out.surroundings.embedded(node) });
      return target;
    case "field":
      return node.path.reduce(
        (object, key) => (out.emit(span, "field", target, object, out.constant(key)), target),
        operand(out, node.object),
      );
    case "call":
    case "method-call":
    case "construct":
      return compileCall(out, node, to === RETURN ? "tail" : "inner", false);
    case "primitive-call":
      if (!isOperator(node)) return compileCall(out, node, "inner", false);
      return compileOperator(out, node, target, (value) => operand(out, value));
    case "tail-call":
      out.emit(span, "return", compileCall(out, node.call, "tail", true));
      return undefined;
    case "lambda":
      return compileClosures(out, [node.func]);
    case "loop": {
      const callee = out.copy(span, compileClosures(out, [node.func]));
      out.allot(HEADER_SIZE - 1);
      const site: CallSite = { name: node.func.variable.name, isMethod: false };
      out.emit(span, to === RETURN ? "tailCall" : "call", callee, pushArguments(out, node), out.constant(site));
      return callee;
    }
    case "match":
      compileMatch(out, node, to);
      return undefined;
    case "if": {
      const [otherwise, end] = [new Label(), new Label()];
      jumpUnless(out, node.test, otherwise);
      compile(out, node.yes, to);
      skipTo(out, span, end, to);
      out.place(otherwise);
      compile(out, node.no, to);
      out.place(end);
      return undefined;
    }
    case "logical": {
      const [decided, end] = [new Label(), new Label()];
      const value = out.top;
      for (const early of node.operands.slice(0, -1)) {
        compile(out, early, value);
        out.emit(span, node.operator === "and" ? "jumpUnless" : "jumpIf", value, 0, decided);
      }
      compile(out, node.operands.at(-1)!, to);
      skipTo(out, span, end, to);
      out.place(decided);
      deliver(out, span, value, to);
      out.place(end);
      return undefined;
    }
    case "block":
      for (const step of node.steps) compileStep(out, step);
      compile(out, node.result, to);
      return undefined;
    case "list":
      return pushList(out, span, node.items);
    case "record": {
      const record = out.allot();
      out.native(span, record, 0, natives.emptyRecord);
      for (const entry of node.entries) {
        compile(out, entry.value, out.top);
        out.native(entry.span, record, 2, entry.kind === "entry" ? natives.setField(entry.key) : natives.spreadFields);
      }
      return record;
    }
    case "try": {
      const [thrown, end] = [new Label(), new Label()];
      // Not into the destination, which may be the slot of a variable that a handler reads.
      out.guard(thrown, () => compile(out, node.body, out.top));
      deliver(out, span, out.top, to);
      skipTo(out, span, end, to);
      out.place(thrown);
      const error = out.allot(2);
      compileClauses(out, node.clauses, to, end, (pattern, fail) => compilePattern(out, pattern, error, fail));
      out.emit(span, "rethrow", error);
      out.place(end);
      return undefined;
    }
    case "finally":
      return out.protect(
        span,
        (value) => compile(out, node.body, value),
        () => node.steps.forEach((step) => compileStep(out, step)),
      );
    case "await": {
      const { value } = node;
      const isLastCall = to === RETURN && (value.kind === "call" || value.kind === "method-call");
      const slot = isLastCall ? compileCall(out, value, "awaited last", false) : push(out, value);
      out.emit(span, "await", slot);
      return slot;
    }
  }
}

type Position = "inner" | "tail" | "awaited last";

/** Gives the slot of the result. After a `tailCall` that is reached only when the callee was JavaScript's. */
function compileCall(out: Builder, node: Core.TailCall["call"], position: Position, leaves: boolean): number {
  const { span } = node;
  const first = out.top;
  if (node.kind === "call") push(out, node.callee);
  if (node.kind === "method-call") {
    out.allot();
    out.emit(span, "field", first, push(out, node.object), out.constant(node.name));
  }
  if (out.top > first) out.allot(first + HEADER_SIZE - out.top);
  const count = pushArguments(out, node);
  if (leaves) out.leaveRegions();

  if (node.kind === "construct") out.native(span, first, count, natives.construct(node.tag, count));
  else if (node.kind === "primitive-call") compilePrimitive(out, span, node.primitive, first, count);
  else {
    const site: CallSite = {
      name: calleeName(node),
      isMethod: node.kind === "method-call",
      isAwaitedLast: position === "awaited last",
    };
    out.emit(span, position === "tail" ? "tailCall" : "call", first, count, out.constant(site));
  }
  return first;
}

function calleeName(node: Core.Call | Core.MethodCall): string {
  if (node.kind === "method-call") return `.${node.name}`;
  return node.callee.kind === "reference" ? node.callee.variable.name : "the callee";
}

/** Gives their count. */
function pushArguments(out: Builder, node: Core.TailCall["call"] | Core.Loop): number {
  const args: readonly Core.Argument[] = node.args;
  if (args.every(isExpression)) return args.map((argument) => push(out, argument)).length;
  pushList(out, node.span, args);
  return SPREAD;
}

function pushList(out: Builder, span: Span, items: readonly Core.Item[]): number {
  const list = out.top;
  const isShort = items.length <= SHORT_LIST && items.every(isExpression);
  if (isShort) for (const item of items) push(out, item);
  out.emit(span, "list", list, list, out.top - list);
  out.top = list;
  out.allot();
  if (!isShort) compileItems(out, items, list);
  return list;
}

function compileItems(out: Builder, items: readonly Core.Item[], list: number): void {
  const { top } = out;
  for (const item of items) {
    if (item.kind === "for-items") compileFor(out, item, () => compileItems(out, item.items, list));
    else if (item.kind === "when-items") {
      const end = new Label();
      jumpUnless(out, item.test, end);
      compileItems(out, item.items, list);
      out.place(end);
    } else if (item.kind === "spread") out.emit(item.span, "append", list, operand(out, item.value));
    else out.emit(item.span, "push", list, operand(out, item));
    out.top = top;
  }
}

function compileFor(out: Builder, node: Core.For | Core.ForItems, body: () => void): void {
  const { top } = out;
  const awaited = awaitedItems(node.source);
  const turn = (item: number): void => {
    bind(out, node.pattern, item);
    body();
  };
  out.forEach(node.span, operand(out, awaited ?? node.source), turn, awaited !== null);
  out.top = top;
}

/** Leaves the step's variables in slots. */
function compileStep(out: Builder, step: Core.Step): void {
  switch (step.kind) {
    case "bind":
      return bind(out, step.pattern, operand(out, step.value));
    case "effect":
      return compile(out, step.value, out.top);
    case "for":
      return compileFor(out, step, () => step.steps.forEach((inner) => compileStep(out, inner)));
    case "functions":
      return void compileClosures(out, step.funcs);
    case "define-constructor": {
      const value = step.arity === 0 ? { $: step.tag } : natives.construct(step.tag, step.arity).run;
      out.emit(step.span, "constant", out.top, out.constant(value));
      out.slots.set(step.variable, out.allot());
    }
  }
}

function bind(out: Builder, pattern: Core.Pattern, subject: number): void {
  const [fail, matched] = [new Label(), new Label()];
  compilePattern(out, pattern, subject, fail);
  if (pattern.kind === "name" || pattern.kind === "any") return;
  out.jump(pattern.span, matched);
  out.place(fail);
  throwMatchError(out, pattern.span, subject);
  out.place(matched);
}

function throwMatchError(out: Builder, span: Span, subject: number): void {
  out.move(span, out.top, subject);
  out.native(span, out.top, 1, natives.noMatch(out.surroundings.source, span));
  out.emit(span, "throw", out.top);
}

function compileMatch(out: Builder, { subject, clauses, span }: Core.Match, to: number): void {
  const end = new Label();
  const items = subject.kind === "list" && subject.items.every(isExpression) ? subject.items : undefined;
  const fitsItems = ({ pattern }: Core.Clause): boolean =>
    pattern.kind === "any" || (pattern.kind === "list" && !pattern.rest && pattern.before.length === items?.length);

  if (items && clauses.every(fitsItems)) {
    // No clause can see the list, so it is built only to be shown in an error.
    const slots = items.map((item) => operand(out, item));
    compileClauses(out, clauses, to, end, (pattern, fail) => {
      if (pattern.kind !== "list") return;
      pattern.before.forEach((part, index) => compilePattern(out, part, slots[index]!, fail));
    });
    const list = out.top;
    for (const slot of slots) out.copy(span, slot);
    out.emit(span, "list", list, list, slots.length);
    throwMatchError(out, span, list);
  } else {
    const slot = operand(out, subject);
    compileClauses(out, clauses, to, end, (pattern, fail) => compilePattern(out, pattern, slot, fail));
    throwMatchError(out, span, slot);
  }
  out.place(end);
}

/** Tries the clauses one after another, and runs on past them when none matches. */
function compileClauses(
  out: Builder,
  clauses: readonly Core.Clause[],
  to: number,
  end: Label,
  test: (pattern: Core.Pattern, fail: Label) => void,
): void {
  const { top } = out;
  for (const { pattern, guard, body } of clauses) {
    const next = new Label();
    test(pattern, next);
    if (guard) jumpUnless(out, guard, next);
    compile(out, body, to);
    skipTo(out, body.span, end, to);
    out.place(next);
    out.top = top;
  }
}

/** Gives the first one's slot. All are made before any captures its variables, since they may use each other. */
function compileClosures(out: Builder, funcs: readonly (Core.Func | Core.NamedFunc)[]): number {
  const first = out.top;
  const made = funcs.map((func) => {
    const name = "variable" in func ? func.variable.name : undefined;
    const inner = new Builder(out.surroundings, name ?? out.owner);
    for (const parameter of func.parameters) inner.slots.set(parameter, inner.allot());
    if (func.rest) inner.slots.set(func.rest, inner.allot());
    compile(inner, func.body, RETURN);
    const routine: Routine = {
      name: name ?? (out.owner ? `lambda in ${out.owner}` : "lambda"),
      source: out.surroundings.source,
      start: func.span.start,
      parameterCount: func.parameters.length,
      hasRest: func.rest !== null,
      async: func.async,
      ...inner.finish(),
    };
    const slot = out.allot();
    out.emit(func.span, "closure", slot, out.constant(routine));
    if ("variable" in func) out.slots.set(func.variable, slot);
    return { span: func.span, slot, captures: [...inner.captures.keys()] };
  });
  const { top } = out;
  for (const { span, slot, captures } of made) {
    for (const variable of captures) out.load(span, variable, out.allot());
    if (captures.length > 0) out.emit(span, "capture", slot, top, captures.length);
    out.top = top;
  }
  return first;
}
