/** Keeps the order of evaluation, when part of an expression has to become statements. */
import * as build from "./build.ts";
import type { Expression, Statement, Variable } from "./flow.ts";
import { isRead, reads } from "./variables.ts";

/** Makes a variable that holds this value from now on. */
export type Store = (value: Expression, name: string) => Expression;

/** Past this many assignments, finding a good order costs more than it saves. */
const MOST_ORDERED = 16;

export function storeIn(out: Statement[]): Store {
  return (value, name) => {
    const variable = build.variable(name);
    variable.temporary = true;
    out.push(build.declare(variable, value));
    return build.read(variable, value.at);
  };
}

/** Whether it can be written twice. */
export function isAtom({ kind, pure }: Expression): boolean {
  return pure && (kind === "constant" || kind === "read" || kind === "global");
}

export function nameFor(value: Expression): string {
  if (value.kind === "read") return value.variable.name;
  if ((value.kind === "field" || value.kind === "method") && /^[a-z]\w+$/i.test(value.name)) return value.name;
  return value.kind === "list" ? "list" : "value";
}

/** Evaluates now whatever could not wait. */
export function settle(value: Expression, store: Store, inRecord = false): Expression {
  if (value.pure) return value;
  if (value.kind !== "spread") return store(value, nameFor(value));
  // A spread of a copy that nothing else can see may wait.
  const copy = inRecord ? build.record([null], [value], value.at) : build.plain("list", [value], value.at);
  return { ...value, operands: [store(copy, inRecord ? "fields" : "items")], pure: true };
}

/** Reads a method now, for a call that comes later. Gives it, and its `this`. */
export function detachMethod(object: Expression, name: string, at: number, store: Store): [Expression, Expression] {
  const receiver = isAtom(object) ? object : store(object, "object");
  const method = build.field(receiver, name, at);
  return [store(method, nameFor(method)), receiver];
}

/**
 * Assigns as a call would bind: every value is evaluated, in order, before any variable changes.
 * It needs a temporary only where the assignments cannot be put in an order that has the same effect.
 */
export function assignAll(targets: readonly Variable[], values: readonly Expression[], out: Statement[]): void {
  if (targets.length > MOST_ORDERED || !areInOrder(targets, values)) return assignInSomeOrder(targets, values, out);
  for (let index = 0; index < targets.length; index++) {
    if (!isRead(values[index], targets[index]!)) out.push(build.assign(targets[index]!, values[index]!));
  }
}

function areInOrder(targets: readonly Variable[], values: readonly Expression[]): boolean {
  for (let index = 0; index < targets.length; index++) {
    if (isRead(values[index], targets[index]!)) continue;
    for (let later = index + 1; later < values.length; later++)
      if (reads(values[later]!, targets[index]!)) return false;
  }
  return true;
}

function assignInSomeOrder(targets: readonly Variable[], values: readonly Expression[], out: Statement[]): void {
  const store = storeIn(out);
  const pending = targets
    .map((target, index) => ({ target, value: values[index]!, stored: values[index]!.kind === "constant" }))
    .filter(({ target, value }) => !isRead(value, target));
  const save = (move: (typeof pending)[number]): void => {
    move.value = store(move.value, `next-${move.target.name}`);
    move.stored = true;
  };
  if (pending.length > MOST_ORDERED) {
    for (const move of pending) if (!move.stored) save(move);
    for (const { target, value } of pending) out.push(build.assign(target, value));
    return;
  }
  while (pending.length > 0) {
    const firstEffect = pending.find(({ value }) => !value.pure);
    const ready = pending.findIndex(
      (move) =>
        (move.value.pure || move === firstEffect) &&
        !pending.some((other) => other !== move && reads(other.value, move.target)),
    );
    if (ready < 0) save(pending.find(({ stored }) => !stored)!);
    else for (const { target, value } of pending.splice(ready, 1)) out.push(build.assign(target, value));
  }
}
