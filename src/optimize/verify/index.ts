/**
 * Checks the output for the one thing that the folder `lists` must never get wrong: a list that is changed in place is
 * read by nothing afterwards, and was not lent.
 *
 *     const first = $sizeOf(xs); xs = $growable(xs);   passes
 *     const ys = $growable(xs); return [ys, $listOf(xs)];   fails, unless `xs` has been shared
 *
 * It reads Flow alone, and knows only what the run-time helpers do. It shares no code with the analysis, so that a
 * fault in one is not also in the other. Each function is run on marks in place of values, until none has more to learn.
 */
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { CHANGED, EXCLUSIVE, Facts, FOREIGN, joined, LENT, PUSHED, type Slot, SPENT } from "./facts.ts";
import { Functions, stateOf } from "./functions.ts";
import { Values } from "./values.ts";

/** Throws an `UnsafeReuse`, which is a fault of the compiler. */
export function verifyReuse({ body, result, exports }: Flow.Module): void {
  const leaving = [...exports.map(({ variable }) => build.read(variable)), ...(result ? [result] : [])];
  const functions = new Functions();
  functions.of({ ...build.func([], [...body, build.effect(build.plain("list", leaving))]), name: "the module" });
  for (const summary of functions.pending) {
    functions.pending.delete(summary);
    new Run(functions, summary).run();
  }
}

class Run extends Values {
  readonly #breaks = new Map<Flow.Label, Facts[]>();
  /** For each `try` around here: what may be true when it is left early. */
  readonly #attempts: Facts[] = [];

  run(): void {
    const { func, parameters, state } = this.summary;
    // A summary's parameter is the slot of the value that came in, which the caller may still hold.
    parameters.forEach((parameter, index) => {
      this.facts.reset(parameter, parameter.incoming & ~FOREIGN);
      const slot = this.facts.add(this.facts.reset({}, parameter.incoming), parameter);
      this.assign(func.parameters[index]!, slot);
    });
    if (state !== null) this.facts.state = [func.parameters[0]!, state];
    this.#statements(func.body, this.facts);
  }

  /** Any point may be the last of the function, or of a `try`. */
  #mayLeave(): void {
    for (const attempt of this.#attempts) attempt.join(this.facts);
    for (const parameter of this.summary.parameters) {
      const outgoing = parameter.outgoing | (this.facts.marks(parameter) & (CHANGED | SPENT | FOREIGN | LENT));
      if (outgoing !== parameter.outgoing) this.#tellCallers();
      parameter.outgoing = outgoing;
    }
  }

  #tellCallers(): void {
    for (const caller of this.summary.callers) this.functions.pending.add(caller);
  }

  #value(expression: Flow.Expression): Slot {
    const slot = this.evaluate(expression);
    this.look(slot);
    // An operand's slot is new each time, so a loop that kept one would never have seen them all.
    const { facts } = this;
    const stable = facts.add(facts.reset(this.summary, 0), slot);
    facts.reset(slot);
    this.#mayLeave();
    return stable;
  }

  #statements(statements: readonly Flow.Statement[], before: Facts | null): Facts | null {
    return this.#paths(statements, before).reduce<Facts | null>(joined, null);
  }

  /** Paths that are bound for different cases of a `switch` stay apart until they get there. */
  #paths(statements: readonly Flow.Statement[], before: Facts | null): Facts[] {
    let paths = before ? [before] : [];
    for (const statement of statements) {
      const ends = paths.flatMap((facts) => ((this.facts = facts), this.#statement(statement) ?? []));
      const byState = new Map<number | undefined, Facts>();
      for (const end of ends) byState.set(end.state?.[1], joined(byState.get(end.state?.[1]), end)!);
      paths = [...byState.values()];
    }
    // Its variables end here.
    for (const statement of statements)
      if (statement.kind === "let") for (const facts of paths) facts.reset(statement.variable);
    return paths;
  }

  #statement(statement: Flow.Statement): Facts | Facts[] | null {
    switch (statement.kind) {
      case "functions":
        for (const { func } of statement.definitions) this.functions.of(func);
        return this.facts;
      case "let":
      case "assign": {
        const { variable, value } = statement;
        if (value) this.assign(variable, this.#value(value));
        else this.facts.reset(variable, 0);
        const state = stateOf(variable, value);
        if (state !== null) this.facts.state = [variable, state];
        else if (this.facts.state?.[0] === variable) this.facts.state = null;
        this.#mayLeave();
        return this.facts;
      }
      case "effect":
        this.#drop(statement.value);
        return this.facts;
      case "throw":
        this.escape(this.#value(statement.value));
        this.#mayLeave();
        return null;
      case "return":
        this.#return(this.#value(statement.value));
        return null;
      case "if": {
        this.#drop(statement.value);
        const otherwise = new Facts(this.facts);
        return [...this.#paths(statement.yes, this.facts), ...this.#paths(statement.no, otherwise)];
      }
      case "switch":
        return this.#switch(statement);
      case "block":
        this.#break(statement.label, this.#statements(statement.body, this.facts));
        return this.#takeBreaks(statement.label);
      case "loop":
        this.#continue(statement.label);
        for (const head of this.summary.heads.get(statement.label)!.values()) {
          const facts = new Facts(head);
          this.#break(statement.label, this.#statements(statement.body, facts));
        }
        return this.#takeBreaks(statement.label);
      case "break":
        this.#break(statement.label, this.facts);
        return null;
      case "continue":
        if (this.#continue(statement.label)) this.functions.pending.add(this.summary);
        return null;
      case "for":
        return this.#forEach(statement);
      case "try": {
        const [after, early] = this.#attempt(statement.body);
        early.reset(statement.variable);
        return joined(after, this.#statements(statement.handler, early));
      }
      case "finally": {
        const [after, early] = this.#attempt(statement.body);
        this.#statements(statement.after, early);
        return this.#statements(statement.after, after);
      }
    }
  }

  #drop(expression: Flow.Expression): void {
    const slot = this.#value(expression);
    this.facts.reset(slot);
  }

  #return(slot: Slot): void {
    const { summary, facts } = this;
    const result = summary.result | (facts.marks(slot) & (EXCLUSIVE | FOREIGN | LENT));
    const returned = summary.parameters.filter((each) => !each.returned && facts.aliases(slot).has(each));
    if (result !== summary.result || returned.length > 0) this.#tellCallers();
    summary.result = result;
    for (const parameter of returned) parameter.returned = true;
  }

  #switch({ value, cases, otherwise }: Extract<Flow.Statement, { kind: "switch" }>): Facts | null {
    this.#drop(value);
    const before = this.facts;
    const known = value.kind === "read" && before.state?.[0] === value.variable ? before.state[1] : null;
    if (known !== null) before.state = null;
    const taken = known === null ? null : (cases.find(({ values }) => values.includes(known))?.body ?? otherwise);
    let after: Facts | null = null;
    for (const body of taken ? [taken] : [...cases.map(({ body }) => body), otherwise]) {
      after = joined(after, this.#statements(body, new Facts(before)));
    }
    return after;
  }

  #break(label: Flow.Label, facts: Facts | null): void {
    if (facts) this.#breaks.set(label, [...(this.#breaks.get(label) ?? []), facts]);
  }

  #takeBreaks(label: Flow.Label): Facts[] {
    const paths = this.#breaks.get(label) ?? [];
    this.#breaks.delete(label);
    return paths;
  }

  /** Goes to the head of a loop, and says whether that learns something. */
  #continue(loop: object, byState = true): boolean {
    const { heads } = this.summary;
    const known = heads.get(loop) ?? heads.set(loop, new Map()).get(loop)!;
    // An array that goes round in its own variable is the next turn's list.
    this.facts.forget(PUSHED);
    const key = byState ? (this.facts.state?.[1] ?? null) : null;
    const head = known.get(key);
    if (!head) known.set(key, new Facts(this.facts));
    return head?.join(this.facts) ?? true;
  }

  #forEach(loop: Flow.ForEach): Facts | null {
    const source = this.#value(loop.value);
    this.facts.add(this.facts.reset(loop, 0), source);
    this.facts.reset(source);
    if (loop.below) this.#drop(loop.below);
    const pushed = new Facts(this.facts);
    this.#continue(loop, false);
    const head = this.summary.heads.get(loop)!.get(null)!;
    const after = new Facts(head);
    after.join(pushed);
    this.facts = new Facts(after);
    this.look(loop);
    this.facts.reset(loop.variable);
    const end = this.#statements(loop.body, this.facts);
    if (end) this.facts = end;
    if (end && this.#continue(loop, false)) this.functions.pending.add(this.summary);
    after.reset(loop);
    after.state = null;
    return after;
  }

  #attempt(body: readonly Flow.Statement[]): [after: Facts | null, early: Facts] {
    this.#attempts.push(new Facts(this.facts));
    return [this.#statements(body, this.facts), this.#attempts.pop()!];
  }
}
