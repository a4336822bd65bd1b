/** Walks a module, as written or simplified, and gives the origins of each value. Calls are left to a subclass. */
import { fieldName, isExpression } from "../../../resolve/core.ts";
import type * as Core from "../../../resolve/core.ts";
import { forEachPart, subpatterns } from "../../../resolve/walk.ts";
import { isShare, isSplice } from "../cuts.ts";
import { itself, NEW_LIST, NO_ORIGINS, type Origins, partAt, pathOf, placedAt, stepped, union } from "./origins.ts";

export abstract class Tracer {
  protected readonly functions = new Map<Core.Variable, Core.NamedFunc>();
  protected readonly shares = new Set<Core.Variable>();
  /** The names for the value of another name. */
  protected readonly aliases = new Map<Core.Variable, Core.Variable>();
  /** How many loops are around this place, within its function. */
  protected loops = 0;
  readonly #values = new Map<Core.Variable, Origins>();

  protected abstract call(call: Core.Call): Origins;
  protected abstract methodCall(call: Core.MethodCall): Origins;
  protected abstract primitiveCall(call: Core.PrimitiveCall): Origins;
  /** The function is defined, or is made a value, perhaps under a record's key. */
  protected abstract define(func: Core.Func): void;
  protected abstract release(func: Core.Func, key: string | null): void;
  protected abstract noteList(origins: Origins): void;
  /** All of its items are gone through. */
  protected abstract noteScan(origins: Origins): void;
  /** The call's result is spread into a list. */
  protected abstract noteSpread(call: Core.Call): void;

  protected trace(form: Core.Expression, key: string | null = null): Origins {
    switch (form.kind) {
      case "reference": {
        const func = this.functions.get(form.variable);
        if (func) return (this.release(func, key), NO_ORIGINS);
        return this.#values.get(form.variable) ?? itself(form.variable);
      }
      case "lambda":
        return (this.release(form.func, key), NO_ORIGINS);
      case "field":
        return partAt(this.trace(form.object), form.path.map(pathOf).join(""));
      case "call":
        return this.call(form);
      case "method-call":
        return this.methodCall(form);
      case "primitive-call":
        return this.primitiveCall(form);
      case "tail-call":
        return this.trace(form.call);
      case "await":
        return this.trace(form.value);
      case "loop": {
        const { func, span, args } = form;
        this.functions.set(func.variable, func);
        return this.call({ kind: "call", span, args, callee: { kind: "reference", span, variable: func.variable } });
      }
      case "if":
        this.trace(form.test);
        return union([this.trace(form.yes), this.trace(form.no)]);
      case "logical":
        return union(form.operands.map((operand) => this.trace(operand)));
      case "match":
        return this.#clauses(form.clauses, this.trace(form.subject));
      case "try":
        return union([this.trace(form.body), this.#clauses(form.clauses, NO_ORIGINS)]);
      case "finally":
        return this.trace(form.body);
      case "block":
        this.steps(form.steps);
        return this.trace(form.result);
      case "construct":
        return union(form.args.map((arg, index) => placedAt(this.trace(arg), pathOf(fieldName(index)))));
      case "record":
        return form.entries.reduce((sofar, entry) => this.#entry(sofar, entry), NO_ORIGINS);
      case "list":
        return this.#list(form);
      default:
        return (forEachPart(form, (part) => this.trace(part)), NO_ORIGINS);
    }
  }

  protected operands(args: readonly Core.Argument[]): Origins[] {
    return args.map((arg) => (arg.kind === "spread" ? (this.noteScan(this.trace(arg.value)), []) : this.trace(arg)));
  }

  protected steps(steps: readonly Core.Step[]): void {
    for (const step of steps) {
      if (step.kind === "effect") this.trace(step.value);
      else if (step.kind === "for") this.#each(step.source, () => this.steps(step.steps));
      else if (step.kind === "functions") {
        for (const func of step.funcs) this.functions.set(func.variable, func);
        for (const func of step.funcs) this.define(func);
      } else if (step.kind === "bind") {
        const { pattern, value } = step;
        if (pattern.kind === "name" && isShare(value, this.shares)) this.shares.add(pattern.variable);
        if (pattern.kind === "name" && value.kind === "reference") this.aliases.set(pattern.variable, value.variable);
        this.#bind(pattern, this.trace(value));
      }
    }
  }

  #each(source: Core.Expression, body: () => void): void {
    this.noteScan(this.trace(source));
    this.loops++;
    body();
    this.loops--;
  }

  #entry(sofar: Origins, entry: Core.Entry | Core.Spread): Origins {
    if (entry.kind === "spread") return union([sofar, this.trace(entry.value)]);
    const path = pathOf(entry.key);
    return union([placedAt(this.trace(entry.value, entry.key), path), sofar.filter(({ to }) => !to.startsWith(path))]);
  }

  #list({ items }: Core.List): Origins {
    const parts = items.map((item, index): Origins => {
      if (item.kind !== "spread") {
        return isExpression(item) ? placedAt(this.trace(item), pathOf(index)) : (this.#generate(item), NO_ORIGINS);
      }
      const origins = this.trace(item.value);
      if (item.value.kind === "call") this.noteSpread(item.value);
      this.noteList(origins);
      return items.length > 1 ? stepped(origins, { span: item.value.span, grows: true }) : NO_ORIGINS;
    });
    if (isSplice(items)) return NEW_LIST;
    const isWritten = items.every(isExpression);
    return union([NEW_LIST, ...parts.filter((_, index) => isWritten || items[index]!.kind === "spread")]);
  }

  #generate(item: Core.Item): void {
    if (item.kind === "for-items") this.#each(item.source, () => item.items.forEach((each) => this.#generate(each)));
    else if (item.kind === "when-items") for (const each of [item.test, ...item.items]) this.#generate(each);
    else this.trace(item.kind === "spread" ? item.value : item);
  }

  #clauses(clauses: readonly Core.Clause[], subject: Origins): Origins {
    return union(
      clauses.map(({ pattern, guard, body }) => {
        this.#bind(pattern, subject);
        if (guard) this.trace(guard);
        return this.trace(body);
      }),
    );
  }

  #bind(pattern: Core.Pattern, origins: Origins): void {
    const bindPart = (part: Core.Pattern, key: string | number): void => {
      if (part.kind !== "any" && part.kind !== "literal") this.#bind(part, partAt(origins, pathOf(key)));
    };
    switch (pattern.kind) {
      case "constructor":
        return pattern.fields.forEach((field, index) => bindPart(field, fieldName(index)));
      case "record":
        return pattern.fields.forEach((field) => bindPart(field.pattern, field.key));
      case "list":
        this.noteList(origins);
        if (pattern.rest) this.#bind(pattern.rest, stepped(origins, { span: pattern.rest.span, grows: false }));
        return pattern.before.forEach(bindPart);
      case "any":
      case "literal":
      case "or":
        break;
      case "name":
      case "as":
        // A variable may be a store, whatever it comes from.
        if (origins.some(({ root }) => root)) this.#values.set(pattern.variable, origins);
        else this.#values.set(pattern.variable, [...itself(pattern.variable), ...origins]);
    }
    for (const part of subpatterns(pattern)) this.#bind(part, origins);
  }
}
