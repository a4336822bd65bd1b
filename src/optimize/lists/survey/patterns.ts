/** Notes what a pattern does with its subject: where it looks, and which names it hands a part to. */
import type * as Tree from "../../tree/tree.ts";
import { subpatterns } from "../../tree/walk.ts";
import { READS } from "../../effects.ts";
import { fieldKey, isPacked } from "../../tree/build.ts";
import type { Holder } from "../holders.ts";
import type { Recorder } from "./recorder.ts";
import { itemsOf, fieldSetOf } from "../field-sets.ts";

/** A name of a pattern, and where its value comes from. */
export interface Taking {
  readonly from: Holder;
  readonly kind: "pass" | "rest";
  readonly to: Holder;
  readonly pattern: Tree.Pattern;
  readonly inOr: boolean;
}

/** Finds the names of one clause. They take their values once its guard has passed. */
export class Takings {
  readonly found: Taking[] = [];
  /** The subjects that a rest is copied from. */
  readonly #copiedFrom: Holder[] = [];
  readonly #record: Recorder;
  readonly #used: Uint8Array;

  constructor(record: Recorder, used: Uint8Array) {
    this.#record = record;
    this.#used = used;
  }

  /** For a match whose subject is a list of these, which is never built. */
  addColumns(pattern: Tree.Pattern, columns: readonly Holder[], inOr = false): void {
    if (pattern.kind === "or") for (const each of pattern.alternatives) this.addColumns(each, columns, true);
    if (pattern.kind !== "list") return;
    pattern.before.forEach((each, index) => this.add(each, columns[index]!, inOr));
  }

  add(pattern: Tree.Pattern, from: Holder, inOr = false): void {
    const record = this.#record;
    switch (pattern.kind) {
      case "any":
      case "literal":
        return;
      case "name":
        return void this.#name(pattern, from, "pass", inOr);
      case "as":
        this.#name(pattern, from, "pass", inOr);
        return this.add(pattern.pattern, from, inOr);
      case "or":
        return pattern.alternatives.forEach((each) => this.add(each, from, true));
      case "constructor":
        for (const field of isPacked(pattern.tag) ? [] : pattern.fields) record.tags.set(field, pattern.tag);
        return pattern.fields.forEach((each, index) => this.#field(each, from, fieldKey(pattern.tag, index), inOr));
      case "record":
        record.happen(READS);
        return pattern.fields.forEach((field) => this.#field(field.pattern, from, field.key, inOr));
      case "list":
        if (pattern.rest) return this.#walk(pattern, pattern.rest, from, inOr);
        return pattern.before.forEach((each, index) => this.#field(each, from, `${index}`, inOr));
    }
  }

  #field(pattern: Tree.Pattern, from: Holder, key: string, inOr: boolean): void {
    if (pattern.kind === "any" || pattern.kind === "literal") return;
    const field = this.#record.field(from, key);
    if (pattern.kind === "list" && field.kind === "field") this.#record.use(field, "look", null, null);
    this.add(pattern, field, inOr);
  }

  /** `lost` items have been left out before it, if it stands for a rest. */
  #walk(pattern: Tree.ListPattern, rest: Tree.Pattern, from: Holder, inOr: boolean, lost = 0): void {
    const [record, { before, after }] = [this.#record, pattern];
    if (from.kind !== "outside") fieldSetOf(from).walked = true;
    const items = from.kind === "outside" ? record.other : itemsOf(from);
    for (const item of [...before, ...after]) this.add(item, items, inOr);
    const count = before.length + after.length;
    const isNamed = (rest.kind === "name" || rest.kind === "as") && count > 0;
    const holder = isNamed ? this.#name(rest, from, "rest", inOr) : null;
    if (holder) holder.lost = lost + count;
    if (holder && after.length > 0) holder.single = true;
    else if (holder && rest.kind === "name" && !inOr) record.walks.set(rest.variable, pattern);
    const inner = !isNamed ? rest : rest.kind === "as" ? rest.pattern : null;
    if (!inner || inner.kind === "any") return;
    if (inner.kind === "list" && inner.rest && count > 0 && after.length === 0)
      return this.#walk(inner, inner.rest, from, inOr, lost + count);
    if (from.start) this.#copiedFrom.push(from);
    this.#copied(inner, inOr);
  }

  /** Any other rest is a copy, which its pattern takes apart. */
  #copied(pattern: Tree.Pattern, inOr: boolean): void {
    if (pattern.kind === "name" || pattern.kind === "as") this.#name(pattern, this.#record.other, "pass", inOr);
    for (const part of subpatterns(pattern)) this.#copied(part, inOr);
  }

  #name(pattern: Tree.NamePattern | Tree.AsPattern, from: Holder, kind: Taking["kind"], inOr: boolean): Holder | null {
    if (!this.#used[pattern.variable.id]) return null;
    const to = this.#record.variable(pattern.variable, kind === "rest" ? "rest" : "name");
    to.single ||= inOr || kind === "pass";
    this.found.push({ from, kind, to, pattern, inOr });
    return to;
  }

  /** The names can be used from here on. */
  start(): void {
    for (const { to } of this.found) this.#record.start(to);
  }

  take(guarded: boolean): void {
    const record = this.#record;
    for (const { from, kind, to, pattern, inOr } of this.found) {
      if (from === record.other) record.unknown(to);
      else {
        const use = record.use(from, kind, to, pattern);
        use.guarded = guarded;
        use.tentative ||= inOr;
      }
    }
    // Another column may have taken a rest of the same list.
    for (const from of this.#copiedFrom) record.use(from, "look", null, null);
  }
}
