/** Walks a module in the order of evaluation, and notes where each value that might be a list goes. */
import type { Escape } from "../../diagnostics/list-problems.ts";
import { awaitedItems, fieldName, isExpression } from "../../resolve/core.ts";
import type * as Core from "../../resolve/core.ts";
import { itemsOf } from "../calls/holes.ts";
import type { CallPlan, CallSite, Hole, Member } from "../calls/plan.ts";
import { calleeName } from "../calls/waiting.ts";
import { allExpressions, inPlaceFold, type InPlaceFold, isNewList, separateSubjects } from "../core-tree.ts";
import { effectOfPrimitive, READS, WRITES } from "../effects.ts";
import { type Look, sinkOf, USES_FIRST_ONLY } from "./looks.ts";
import { type Graph, type Holder, type Moment, newMoment, tie, type Use } from "./holders.ts";
import { Recorder } from "./recorder.ts";
import { shapeOf, unify } from "./shapes.ts";
import { itemKey, type Subject, Takings } from "./survey-patterns.ts";
import type { TuplePlan } from "./tuples.ts";

/** What becomes of a value: it goes to a holder, is looked at, or is dropped. */
type Sink = Holder | Look | null;

const ACCUMULATED: Escape = { kind: "accumulated" };
const LONGEST_FOLLOWED = 8;
const REDUCERS: ReadonlySet<string> = new Set(["reduce", "reduceRight"]);
const BRANCHING: ReadonlySet<string> = new Set(["if", "match", "block", "try", "logical"]);

export function survey(module: Core.Module, calls: CallPlan, tuples: TuplePlan): Graph {
  return new Surveyor(module, calls, tuples).module(module);
}

class Surveyor {
  readonly #record: Recorder;
  readonly #calls: CallPlan;
  readonly #tuples: TuplePlan;
  /** Where the jumps to each label lead. */
  readonly #entries = new Map<Member, Moment>();
  readonly #lambdaResults = new Map<Core.Lambda, Holder>();
  readonly #constructors = new Set<Core.Variable>();

  constructor(module: Core.Module, calls: CallPlan, tuples: TuplePlan) {
    this.#record = new Recorder(module.variableCount);
    this.#calls = calls;
    this.#tuples = tuples;
  }

  module({ steps, result }: Core.Module): Graph {
    const record = this.#record;
    for (const step of steps) this.#step(step, true, null, []);
    if (result) this.#flow(result, record.other);
    return record.finish();
  }

  /** `site` is the call that takes the value as an argument. */
  #flow(expression: Core.Expression, to: Sink, site: CallSite | null = null): void {
    const record = this.#record;
    if (typeof to === "string" && BRANCHING.has(expression.kind)) {
      return this.#give(this.#part(expression), expression, to, null);
    }
    const holder = to as Holder | null;
    switch (expression.kind) {
      case "if": {
        this.#flow(expression.test, "look");
        const fork = record.now;
        this.#flow(expression.yes, holder, site);
        const yes = record.now;
        record.now = fork;
        this.#flow(expression.no, holder, site);
        return void record.step([yes, record.now]);
      }
      case "match":
        return this.#match(expression, holder, site);
      case "block":
        return this.#block(expression.steps, expression.result, holder, site);
      case "try":
        return this.#try(expression, holder);
      case "logical":
        return this.#logical(expression, holder);
      case "tail-call":
        return void this.#call(expression.call as Core.Call, null);
      default:
        return this.#give(this.#source(expression, to), expression, to, site);
    }
  }

  #part(expression: Core.Expression): Holder {
    const part = this.#record.hold("part");
    this.#flow(expression, part);
    return part;
  }

  #give(from: Holder | null, node: Core.Expression, to: Sink, site: CallSite | null): void {
    if (!from || !to) return;
    if (typeof to === "string") return void (from.kind !== "outside" && this.#record.use(from, to, null, node));
    if (from === this.#record.other) this.#record.unknown(to);
    else this.#record.use(from, "pass", to, node, site);
  }

  /** Walks a form that makes a value of its own, and gives the holder of that value, if it is worth following. */
  #source(expression: Core.Expression, to: Sink): Holder | null {
    const record = this.#record;
    const hole = this.#calls.holes.get(expression);
    if (hole) return this.#accumulation(hole, to as Holder | null);
    switch (expression.kind) {
      case "literal":
        return this.#scalar(to);
      case "reference":
        return this.#constructors.has(expression.variable) ? this.#scalar(to) : this.#holderOf(expression);
      case "call":
        return this.#call(expression, to);
      case "method-call":
        return this.#unknownCall(expression.name, [expression.object, ...expression.args]);
      case "primitive-call":
        return this.#primitiveCall(expression, to);
      case "list":
        return this.#list(expression, to);
      case "construct":
      case "record":
        return this.#built(expression, to);
      case "field":
        return this.#field(expression);
      case "lambda":
        this.#lambdaResults.set(expression, record.hold("outside", { kind: "lambda" }));
        this.#function(this.#calls.lambdas.get(expression.func)!, this.#lambdaResults.get(expression)!);
        return record.other;
      case "await":
        this.#flow(expression.value, record.other);
        record.happen(WRITES);
        return record.other;
      case "embedded":
        record.happen(WRITES);
        return record.other;
      case "global":
        return record.other;
      default:
        throw new Error(`a ${expression.kind} makes no value of its own here`);
    }
  }

  #scalar(to: Sink): null {
    if (to && typeof to !== "string") this.#record.unknown(to, false);
    return null;
  }

  #holderOf({ variable }: Core.Reference): Holder {
    const holder = this.#record.variables[variable.id];
    return holder && holder.kind !== "result" ? holder : this.#record.other;
  }

  /** A variable among the operands is only used once they have all been evaluated. */
  #operands(operands: readonly Core.Argument[], sinkOf: (index: number) => Sink, site: CallSite | null = null): void {
    const waiting: { index: number; holder: Holder; count: number }[] = [];
    operands.forEach((operand, index) => {
      const holder = operand.kind === "reference" ? this.#holderOf(operand) : null;
      if (holder?.start) waiting.push({ index, holder, count: holder.uses.length });
      else if (operand.kind === "spread") this.#iterate(operand.value);
      else this.#flow(operand, sinkOf(index), site);
    });
    for (const { index, holder, count } of waiting) {
      const overtaken = holder.uses.length > count;
      this.#give(holder, operands[index] as Core.Reference, sinkOf(index), site);
      holder.uses.at(-1)!.overtaken = overtaken;
    }
  }

  #iterate(source: Core.Expression): void {
    this.#flow(source, "read");
    this.#record.happen(READS);
  }

  #items(items: readonly Core.Item[], to: Holder): void {
    const record = this.#record;
    for (const item of items) {
      if (item.kind === "spread") this.#iterate(item.value);
      else if (item.kind === "for-items") this.#each(item.source, item.pattern, () => this.#items(item.items, to));
      else if (item.kind !== "when-items") this.#flow(item, to);
      else {
        this.#flow(item.test, "look");
        const skipped = record.now;
        this.#items(item.items, to);
        record.step([skipped, record.now]);
      }
    }
  }

  #each(source: Core.Expression, pattern: Core.Pattern | null, body: () => void, running?: Holder): void {
    const record = this.#record;
    this.#iterate(source);
    const head = running ? record.start(running).start! : record.step();
    if (awaitedItems(source)) record.happen(WRITES);
    const outer = record.loop;
    record.loop = head;
    if (pattern) this.#bind(pattern, { holder: record.other, isTuple: false });
    body();
    record.loop = outer;
    record.rounds.push(record.now);
    head.before.push(record.now);
    record.now = head;
  }

  #field({ object, path }: Core.Field): Holder {
    const record = this.#record;
    let holder = BRANCHING.has(object.kind) ? this.#part(object) : (this.#source(object, "field") ?? record.other);
    this.#give(holder, object, path[0] === "length" ? "look" : "field", null);
    record.happen(READS);
    for (const [index, key] of path.entries()) {
      if (index > 0 && holder.kind === "field") record.use(holder, "look", null, null);
      holder = record.field(holder, key);
    }
    return holder;
  }

  #built(form: Core.Construct | Core.RecordLiteral, to: Sink): Holder {
    const record = this.#record;
    const holder = this.#container("built", to);
    if (form.kind === "construct") this.#operands(form.args, (index) => this.#slot(holder, fieldName(index)));
    for (const entry of form.kind === "record" ? form.entries : []) {
      if (entry.kind === "entry") this.#flow(entry.value, this.#slot(holder, entry.key));
      else {
        // The fields of the one become those of the other, and a list would show its items.
        const spread = holder.kind === "outside" ? holder : record.hold("part", { kind: "spread" });
        this.#flow(entry.value, spread);
        if (spread !== holder) unify(spread, holder);
        record.happen(READS);
      }
    }
    return holder.kind === "outside" ? record.other : holder;
  }

  /** What is built only to go outside needs no holder: its parts go there too. */
  #container(kind: "new" | "built", to: Sink): Holder {
    return to && typeof to !== "string" && to.kind === "outside" ? to : this.#record.hold(kind);
  }

  #slot(container: Holder, key: string): Holder {
    return container.kind === "outside" ? container : this.#record.field(container, key);
  }

  #list(list: Core.List, to: Sink): Holder {
    const record = this.#record;
    const { items } = list;
    if (items.length > 1 && items.some(({ kind }) => kind === "spread")) return this.#growth(list);
    if (items.length > LONGEST_FOLLOWED || !allExpressions(items)) {
      this.#items(items, record.item);
      return this.#newList();
    }
    const holder = this.#container("new", to);
    const isTuple = this.#tuples.sizes.has(list);
    this.#operands(items, (index) => this.#slot(holder, itemKey(index, isTuple)));
    return holder.kind === "outside" ? record.other : holder;
  }

  #newList(): Holder {
    const holder = this.#record.hold("new");
    shapeOf(holder).foreign = true;
    return holder;
  }

  /** Which of the spreads is the list that grows can only be told from the whole graph. */
  #growth(list: Core.List): Holder {
    const record = this.#record;
    const holder = record.hold("growth");
    record.growths.set(holder, list);
    let last: Use | null = null;
    for (const item of list.items) {
      if (item.kind !== "spread") this.#items([item], record.item);
      else {
        const { value } = item;
        const from = BRANCHING.has(value.kind) ? this.#part(value) : this.#source(value, "read");
        last = from && from !== record.other ? record.use(from, "grow", holder, value) : null;
        record.happen(READS);
      }
      if (!isExpression(item) && item.kind !== "spread") last = null;
    }
    shapeOf(holder).walked = true;
    // Plain items are all evaluated before the first is added, so they may still look at the list.
    const later = last?.moment ? last.from.uses.slice(last.from.uses.lastIndexOf(last) + 1) : [];
    if (last && later.length > 0 && later.every(({ to }) => to === null)) {
      last.moment = record.step();
      last.overtaken = true;
    }
    return holder;
  }

  /** All but the hole is evaluated first. The loop then builds the value from what it has, as JavaScript will see it. */
  #accumulation({ wrapper, index }: Hole, to: Holder | null): Holder {
    const record = this.#record;
    const items = itemsOf(wrapper);
    this.#items(items.toSpliced(index, 1), record.item);
    const hole = items[index] as Core.Argument;
    this.#flow(hole.kind === "spread" ? hole.value : hole, record.hold("outside", ACCUMULATED));
    if (to && to.kind !== "outside") to.escape = ACCUMULATED;
    if (to) record.unknown(to);
    return record.other;
  }

  #primitiveCall(call: Core.PrimitiveCall, to: Sink): Holder | null {
    const record = this.#record;
    const { primitive, args } = call;
    const fold = inPlaceFold(call);
    if (fold) return this.#fold(fold);
    const { name, result } = primitive;
    const sink = sinkOf(call, to === null) ?? record.other;
    const others = USES_FIRST_ONLY.has(name) ? record.other : sink;
    this.#operands(args, (index) => (index === 0 ? sink : others));
    if (result === "never") return (record.step([]), null);
    if (sink !== "look") record.happen(effectOfPrimitive(primitive, args));
    if (isNewList(call)) return this.#newList();
    return result === "any" ? record.other : this.#scalar(to);
  }

  #fold({ start, source, running, body }: InPlaceFold): Holder {
    const holder = this.#record.variable(running, "running");
    this.#flow(start, holder);
    this.#each(source, null, () => this.#flow(body, holder), holder);
    return holder;
  }

  /** What goes in may come out again. That is of no use for holding a list, but shows a loop that copies one. */
  #unknownCall(name: string, operands: readonly Core.Argument[]): Holder {
    const record = this.#record;
    const outside = record.hold("outside", { kind: "call", name });
    this.#operands(operands, () => outside);
    this.#noteReducer(operands, REDUCERS.has(name));
    record.happen(WRITES);
    return outside;
  }

  /** A lambda that is handed over beside `[]` is taken to get its own result back, as a `fold`'s does. */
  #noteReducer(operands: readonly Core.Argument[], isCertain: boolean): void {
    const step = operands.find((operand) => operand.kind === "lambda");
    if (!step || step.func.parameters.length < 2) return;
    if (!isCertain && !operands.some((operand) => operand.kind === "list" && operand.items.length === 0)) return;
    this.#record.feedBack(this.#calls.lambdas.get(step.func)!, this.#lambdaResults.get(step)!);
  }

  #call(call: Core.Call, to: Sink): Holder | null {
    const record = this.#record;
    const site = this.#calls.sites.get(call);
    const target = site?.target;
    if (!target) {
      if (call.receiver) this.#flow(call.receiver, record.other);
      this.#flow(call.callee, record.other);
      return this.#unknownCall(calleeName(call.callee), call.args);
    }
    const { parameters, func, unit } = target;
    const sinks = parameters.map((each) => (each === func.rest ? record.item : record.variables[each.id]!));
    if (site.chained || (site.how === "call" && func.async)) for (const sink of sinks) sink.single = true;
    this.#operands(call.args, (index) => sinks[index]!, site);
    this.#noteReducer(call.args, false);
    const result = record.variables[target.variable!.id]!;
    record.call(site);
    if (site.how !== "call") {
      this.#entries.get(target)?.before.push(record.now);
      record.step([]);
    }
    if (site.how === "call" && func.async) return record.other;
    const handsOn = site.how !== "call" || (site.tail !== "no" && (site.cyclic || site.chained || unit.chains));
    if (!handsOn || !to || typeof to === "string") return result;
    this.#tie(result, to);
    return null;
  }

  #tie(result: Holder, to: Holder): void {
    tie(result, to);
    if (to.kind !== "outside") unify(result, to);
  }

  #logical({ operator, operands }: Core.Logical, to: Holder | null): void {
    const record = this.#record;
    const ends: Moment[] = [];
    if (to) to.single = true;
    if (operator === "and") this.#scalar(to);
    for (const operand of operands) {
      // What ends an `AND` early is false, and so is no list.
      if (operand === operands.at(-1)) this.#flow(operand, to);
      else if (!to || operator === "and") this.#flow(operand, "look");
      else if (BRANCHING.has(operand.kind)) this.#give(this.#part(operand), operand, to, null);
      else this.#flow(operand, to);
      ends.push(record.now);
    }
    record.step(ends);
  }

  #try({ body, clauses }: Core.Try, to: Holder | null): void {
    const record = this.#record;
    const outer = record.attempted;
    const attempted = (record.attempted ??= []);
    const first = attempted.push(record.now) - 1;
    if (to) to.single = true;
    this.#flow(body, to);
    const end = record.now;
    record.attempted = outer;
    record.step(attempted.slice(first));
    this.#clauses(clauses, [{ holder: record.other, isTuple: false }], false, to, null);
    record.step([end, record.now]);
  }

  #subject(expression: Core.Expression): Subject {
    const record = this.#record;
    const isTuple = this.#tuples.sizes.has(expression);
    if (expression.kind === "reference") return { holder: this.#holderOf(expression), isTuple };
    const holder = record.start(this.#part(expression));
    record.subjects.set(expression, holder);
    return { holder, isTuple };
  }

  #match(match: Core.Match, to: Holder | null, site: CallSite | null): void {
    const record = this.#record;
    const columns = separateSubjects(match);
    const namesAll = match.clauses.some(({ pattern }) => pattern.kind === "name" || pattern.kind === "as");
    if (columns && namesAll) {
      for (const column of columns) this.#flow(column, record.item);
      return this.#clauses(match.clauses, [{ holder: record.other, isTuple: false }], false, to, site);
    }
    const subjects = (columns ?? [match.subject]).map((each) => this.#subject(each));
    this.#clauses(match.clauses, subjects, columns !== null, to, site);
  }

  #look(subjects: readonly Subject[]): Use[] {
    const record = this.#record;
    return subjects.flatMap(({ holder }) => (holder.start ? record.use(holder, "look", null, null) : []));
  }

  #clauses(
    clauses: readonly Core.Clause[],
    subjects: readonly Subject[],
    areColumns: boolean,
    to: Holder | null,
    site: CallSite | null,
  ): void {
    const record = this.#record;
    const ends: Moment[] = [];
    const looks = this.#look(subjects);
    for (const look of looks) look.rests = [];
    for (const { pattern, guard, body } of clauses) {
      const failures = [record.now];
      const takings = new Takings(record, this.#calls.used);
      if (areColumns) takings.addColumns(pattern, subjects);
      else takings.add(pattern, subjects[0]!.holder, subjects[0]!.isTuple);
      takings.start();
      const rests = takings.found.filter(({ kind }) => kind === "rest");
      for (const { from, to } of rests) for (const look of looks) if (look.from === from) look.rests!.push(to);
      if (guard) {
        const outer = record.matching;
        record.matching = [...(outer ?? []), ...subjects.map(({ holder }) => holder), ...rests.map(({ to }) => to)];
        this.#flow(guard, "look");
        record.matching = outer;
        failures.push(record.now);
      }
      takings.take(guard !== null);
      this.#flow(body, to, site);
      ends.push(record.now);
      record.now = failures[0]!;
      // The subject is looked at again once a guard has failed, if only for the error.
      if (guard) record.step(failures);
      if (guard) this.#look(subjects);
    }
    record.step(ends);
  }

  #bind(pattern: Core.Pattern, subject: Subject, escape: Escape | null = null): void {
    const takings = new Takings(this.#record, this.#calls.used);
    const [look] = this.#look([subject]);
    if (look) look.rests = [];
    takings.add(pattern, subject.holder, subject.isTuple);
    for (const { from, kind, to } of takings.found) {
      to.escape ??= escape;
      to.single ||= escape !== null;
      if (kind === "rest" && from === subject.holder) look?.rests!.push(to);
    }
    takings.start();
    takings.take(false);
  }

  #block(steps: readonly Core.Step[], result: Core.Expression | null, to: Holder | null, site: CallSite | null): void {
    const record = this.#record;
    const labels: Member[] = [];
    for (const step of steps) this.#step(step, false, to, labels);
    if (result) this.#flow(result, to, site);
    if (labels.length === 0) return;
    const ends = [record.now];
    const outer = record.member;
    for (const member of labels) {
      record.now = this.#entries.get(member)!;
      this.#body(member, record.variables[member.variable!.id]!);
      ends.push(record.now);
    }
    record.enter(outer);
    record.step(ends);
  }

  /** `to` takes the result of the block that has this step. Its labels are added to `labels`. */
  #step(step: Core.Step, isTop: boolean, to: Holder | null, labels: Member[]): void {
    const record = this.#record;
    // What is named at the top of a module lasts, and may be exported.
    const escape: Escape | null = isTop ? { kind: "other" } : null;
    switch (step.kind) {
      case "effect":
        return this.#flow(step.value, null);
      case "for":
        return this.#each(step.source, step.pattern, () => this.#block(step.steps, null, null, null));
      case "define-constructor":
        return void this.#constructors.add(step.variable);
      case "functions":
        return this.#functions(step, to, labels);
      case "bind": {
        if (step.pattern.kind !== "name") return this.#bind(step.pattern, this.#subject(step.value), escape);
        const holder = record.variable(step.pattern.variable, "name");
        holder.escape = escape;
        holder.single = isTop;
        this.#flow(step.value, holder);
        return void record.start(holder);
      }
    }
  }

  /** Members call each other before they have been walked, so their parameters and results come first. */
  #functions({ funcs, exits }: Core.Functions, to: Holder | null, labels: Member[]): void {
    const record = this.#record;
    const members = funcs.map(({ variable }) => this.#calls.members[variable.id]!);
    for (const member of members) {
      const result = record.variable(member.variable!, "result");
      if (member.isValue || member.func.async) result.escape = { kind: "result", name: member.variable!.name };
      for (const parameter of member.parameters) record.variable(parameter, "parameter");
      if (exits && to) this.#tie(result, to);
      if (!member.unit.isLabel) continue;
      this.#entries.set(member, newMoment([]));
      labels.push(member);
    }
    for (const member of members) {
      if (!member.unit.isLabel) this.#function(member, record.variables[member.variable!.id]!);
    }
  }

  #function(member: Member, result: Holder): void {
    const record = this.#record;
    const { now, member: outer, attempted } = record;
    record.attempted = null;
    record.step([]);
    this.#body(member, result);
    record.enter(outer);
    [record.now, record.attempted] = [now, attempted];
  }

  #body(member: Member, result: Holder): void {
    const record = this.#record;
    record.enter(member);
    for (const parameter of member.parameters) {
      const holder = record.start(record.variable(parameter, "parameter"));
      if (member.isValue || parameter === member.func.rest) record.unknown(holder);
    }
    const outer = record.loop;
    if (member.calls.some(({ internal }) => internal)) record.loop = member.group;
    this.#flow(member.func.body, result);
    record.loop = outer;
  }
}
