/**
 * The cases of a twin's `switch`, and the jumps between them. A jump is `at = 3; continue;`, but few are left as that:
 * branches that end in the same jump share it, and a case stands before the one that it ends in, and runs on into it.
 */
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { bodiesOf } from "../flow/variables.ts";

export interface Case {
  /** It gets its value once the order is known. */
  readonly number: Flow.Constant;
  /** Every way through it ends in a jump, a `break`, a `return` or a `throw`. */
  readonly body: Flow.Statement[];
  /** It needs the top of the loop, to set the handler back. */
  setsHandler: boolean;
}

export class Cases {
  readonly at = { ...build.variable("at", null), assigned: true };
  readonly run = build.label("run");
  readonly #all: Case[] = [];
  readonly #targets = new Map<Flow.Statement | undefined, Case>();

  add(): Case {
    const added = { number: build.constant(0), body: [], setsHandler: false };
    this.#all.push(added);
    return added;
  }

  jump(to: Case): Flow.Statement[] {
    const leave = build.continueTo(this.run);
    this.#targets.set(leave, to);
    return [{ kind: "assign", variable: this.at, value: to.number }, leave];
  }

  /** The first keeps its place. */
  arrange(): Flow.Case[] {
    const after = new Map<Case, Case>();
    /** For each end of a run of cases, the other end. */
    const ends = new Map<Case, Case>();
    const followers = new Set([this.#all[0]]);
    for (const each of this.#all) {
      this.#share(each.body);
      const start = ends.get(each) ?? each;
      const next = this.#lastJumps(each.body).findLast((to) => !followers.has(to) && to !== start);
      if (!next || each.setsHandler) continue;
      this.#drop(each.body, next, null);
      const end = ends.get(next) ?? next;
      ends.set(start, end).set(end, start);
      after.set(each, next);
      followers.add(next);
    }
    const ordered: Flow.Case[] = [];
    for (const first of this.#all.filter((each, index) => index === 0 || !followers.has(each))) {
      for (let each: Case | undefined = first; each; each = after.get(each))
        ordered.push({ values: [(each.number.value = ordered.length)], body: each.body });
    }
    return ordered;
  }

  /** Where the jumps go that have nothing after them. */
  #lastJumps(body: readonly Flow.Statement[]): Case[] {
    const last = body.at(-1);
    if (last?.kind === "if" || last?.kind === "switch") return bodiesOf(last).flatMap((each) => this.#lastJumps(each));
    return this.#targets.has(last) ? [this.#targets.get(last)!] : [];
  }

  /** Puts one jump after the branches that have it. */
  #share(body: Flow.Statement[]): void {
    const last = body.at(-1);
    if (last?.kind !== "if" && last?.kind !== "switch") return;
    for (const branch of bodiesOf(last)) this.#share(branch);
    const seen = new Set<Case>();
    const repeated = this.#lastJumps(body).findLast((to) => seen.has(to) || !seen.add(to));
    if (!repeated) return;
    this.#drop(body, repeated, null);
    body.push(...this.jump(repeated));
  }

  /** Has control run off the end in place of the jumps to `to`. In a case of a `switch`, that takes a `break` to `exit`. */
  #drop(body: Flow.Statement[], to: Case, exit: Flow.Label | null): void {
    const last = body.at(-1);
    if (last?.kind === "if") for (const branch of bodiesOf(last)) this.#drop(branch, to, exit);
    else if (last?.kind === "switch") {
      const label = exit ?? build.label("choice");
      for (const each of last.cases) this.#drop(each.body, to, label);
      this.#drop(last.otherwise, to, exit);
      if (!exit && label.breaks > 0) body.splice(-1, 1, { kind: "block", label, body: [last] });
    } else if (this.#targets.get(last) === to) {
      this.run.continues--;
      body.splice(-2, 2, ...(exit ? [build.breakTo(exit)] : []));
    }
  }
}
