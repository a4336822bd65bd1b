/** Notes, in the order of evaluation, how each variable that might hold a list is used. */
import type * as Core from "../../resolve/core.ts";
import type { CallPlan, CallSite, Group, Member } from "../calls/plan.ts";
import { allExpressions, inPlaceFold, operandsOf, separateSubjects } from "../core-tree.ts";
import { subpatterns } from "../../resolve/walk.ts";
import { type Holder, newScope, type Scope, type Use, type UseKind } from "./scopes.ts";

/** How a value is used: as one of the kinds, or by being passed to a holder. */
type Sink = UseKind | Holder;

export interface Spreading {
  readonly list: Core.List;
  readonly scope: Scope;
  readonly inRecursion: boolean;
}

const READERS: ReadonlySet<string> = new Set(["get", "=", "not=", "show", "reverse", "log", "list?"]);

function operandKind({ primitive: { name }, args }: Core.PrimitiveCall): UseKind {
  if (name === "size") return "peek";
  if ((name === "=" || name === "not=") && args.every(({ kind }) => kind === "reference")) return "compare";
  return READERS.has(name) ? "read" : "leak";
}

/** Whether the pattern can be tried on the rest of a list without making that rest. */
function onlyLooks(pattern: Core.Pattern): boolean {
  if (pattern.kind === "or") return pattern.alternatives.every(onlyLooks);
  return pattern.kind === "any" || pattern.kind === "literal" || pattern.kind === "list";
}

function keepsRest(pattern: Core.Pattern): boolean {
  if (pattern.kind === "or") return pattern.alternatives.some(keepsRest);
  return pattern.kind === "list" && pattern.rest !== null && pattern.rest.kind !== "any";
}

/** Whether the pattern's test reads nothing that an effect could change, and so may be made later than it is written. */
function testsKindAlone(pattern: Core.Pattern): boolean {
  if (pattern.kind === "or") return pattern.alternatives.some(testsKindAlone);
  if (pattern.kind !== "list") return pattern.kind === "literal";
  return pattern.rest !== null && pattern.before.length + pattern.after.length === 0;
}

/** The patterns of one match for its subject, or for the operand at `column`. */
function patternsAt(patterns: readonly Core.Pattern[], column: number | null): readonly Core.Pattern[] {
  const select = (pattern: Core.Pattern): readonly Core.Pattern[] => {
    if (column === null) return [pattern];
    if (pattern.kind === "or") return pattern.alternatives.flatMap(select);
    return [pattern.kind === "list" ? pattern.before[column]! : pattern];
  };
  return patterns.flatMap(select);
}

/** What these patterns do to their subject. */
function matchKind(selected: readonly Core.Pattern[]): UseKind {
  if (!selected.every(onlyLooks)) return "leak";
  return selected.some(keepsRest) ? "walk" : "peek";
}

export class UseFinder {
  readonly holders = new Map<Core.Variable, Holder>();
  readonly uses = new Map<Core.Expression, Use>();
  readonly members: Member[] = [];
  /** The lists that have a spread. */
  readonly spreadings: Spreading[] = [];
  /** The lists that put a pattern's items back before its rest. */
  readonly rebuilt = new Set<Core.Expression>();
  /** The growing arguments whose list a later argument still reads. */
  readonly deferred = new Set<Core.Expression>();
  /** The growing lists whose own items read the list. */
  readonly reread = new Set<Core.Expression>();
  /** The variables that a match tests for being a literal, or any list. */
  readonly tested = new Set<Core.Variable>();
  /** Each rest, with the scope that its pattern leads into. */
  readonly rests = new Map<Holder, Scope>();
  readonly sites = new Map<CallSite, Scope>();
  readonly #calls: CallPlan;
  readonly #memberScopes = new Map<Member, Scope>();
  #scope = newScope(null, null, null);
  /** The depths of the innermost scopes that are a closure, and that may run again. */
  #closure = 0;
  #again = 0;
  #inRecursion = false;

  constructor(calls: CallPlan) {
    this.#calls = calls;
  }

  part(part: Core.Step | Core.Expression): void {
    const isStep = ["bind", "effect", "for", "functions", "define-constructor"].includes(part.kind);
    // A name at the top of the module is also used where this walk does not go.
    if (part.kind === "bind") this.#expression(part.value, "leak");
    else if (isStep) this.#steps([part as Core.Step], null, "leak", null);
    else this.#expression(part as Core.Expression, "leak");
  }

  /** In the tail position of a label, `leaving` is what may still run again once the labels have been left. */
  #expression(expression: Core.Expression, sink: Sink, leaving: number | null = null): void {
    switch (expression.kind) {
      case "if":
        this.#expression(expression.test, "read");
        return this.#arms([expression.yes, expression.no], sink, leaving);
      case "match":
        return this.#match(expression, sink, leaving);
      case "try":
        this.#expression(expression.body, "leak");
        return this.#clauses(expression.clauses, "leak", leaving, () => {});
      case "block":
        return this.#steps(expression.steps, expression.result, sink, leaving);
      case "logical":
        for (const operand of expression.operands.slice(0, -1)) this.#expression(operand, "leak");
        return this.#expression(expression.operands.at(-1)!, "leak", leaving);
    }
    const again = this.#again;
    if (leaving !== null && !this.#calls.holes.has(expression)) {
      const site = this.#calls.sites.get(expression);
      if (!site || site.how === "call") this.#again = leaving;
      else if (site.internal) this.#again = Math.max(leaving, this.#memberScopes.get(site.target!)!.depth);
    }
    this.#leaf(expression, sink);
    this.#again = again;
  }

  #leaf(expression: Core.Expression, sink: Sink): void {
    switch (expression.kind) {
      case "reference":
        return this.#use(expression, sink);
      case "call":
        return this.#call(expression);
      case "tail-call":
        return this.#expression(expression.call, "leak");
      case "lambda":
        return this.#member(this.#calls.lambdas.get(expression.func)!, null);
      case "list":
        return this.#list(expression, sink);
      case "primitive-call":
        return this.#primitive(expression);
      case "field":
      case "method-call":
      case "construct":
      case "record":
      case "await":
        return this.#items(operandsOf(expression));
    }
  }

  #use(node: Core.Reference, sink: Sink, kind: UseKind = typeof sink === "string" ? sink : "pass"): void {
    const holder = this.holders.get(node.variable);
    if (!holder) return;
    const captured = this.#closure > holder.scope.depth;
    const into = captured || typeof sink === "string" ? null : sink;
    const again = Math.max(this.#again, this.#closure);
    const use: Use = { holder, kind: captured ? "leak" : kind, into, scope: this.#scope, again };
    holder.uses.push(use);
    this.uses.set(node, use);
  }

  #hold(variable: Core.Variable, kind: Holder["kind"], scope = this.#scope): Holder {
    const inRecursion = this.#inRecursion;
    const holder: Holder = { variable, kind, scope, inRecursion, uses: [], inputs: [], before: [], member: null };
    this.holders.set(variable, holder);
    return holder;
  }

  /** A variable among the operands is only used once they have all been evaluated. */
  #operands(operands: readonly Core.Argument[], sinkOf: (index: number) => Sink): void {
    operands.forEach((operand, index) => {
      const sink = sinkOf(index);
      if (operand.kind === "spread") this.#expression(operand.value, "read");
      else if (operand.kind !== "reference") this.#expression(operand, typeof sink === "string" ? "leak" : sink);
    });
    operands.forEach((operand, index) => operand.kind === "reference" && this.#use(operand, sinkOf(index)));
  }

  #items(items: readonly Core.Item[]): void {
    for (const item of items) {
      if (item.kind === "spread") this.#expression(item.value, "read");
      else if (item.kind === "for-items") this.#each(item.source, item.pattern, () => this.#items(item.items));
      else if (item.kind !== "when-items") this.#expression(item, "leak");
      else {
        this.#expression(item.test, "read");
        this.#items(item.items);
      }
    }
  }

  #each(source: Core.Expression, pattern: Core.Pattern | null, body: () => void): void {
    this.#expression(source, "read");
    this.#repeating(newScope(this.#scope, null, null), () => {
      if (pattern) this.#pattern(pattern);
      body();
    });
  }

  #repeating(scope: Scope, body: () => void): void {
    const [outer, again] = [this.#scope, this.#again];
    [this.#scope, this.#again] = [scope, scope.depth];
    body();
    [this.#scope, this.#again] = [outer, again];
  }

  #primitive(call: Core.PrimitiveCall): void {
    const fold = inPlaceFold(call);
    if (!fold) return this.#operands(call.args, () => operandKind(call));
    const scope = newScope(this.#scope, null, null);
    const running = this.#hold(fold.running, "running", scope);
    running.inputs.push({ value: fold.start, site: null }, { value: fold.body, site: null });
    this.#expression(fold.start, "leak");
    this.#expression(fold.source, "read");
    const inRecursion = this.#inRecursion;
    this.#inRecursion = true;
    this.#repeating(scope, () => this.#expression(fold.body, "leak"));
    this.#inRecursion = inRecursion;
  }

  #list(list: Core.List, sink: Sink): void {
    const { items } = list;
    const [first, last] = [items[0], items.at(-1)];
    if (!items.some((item) => item.kind === "spread")) return this.#items(items);
    this.spreadings.push({ list, scope: this.#scope, inRecursion: this.#inRecursion });

    if (typeof sink !== "string" && last?.kind === "spread" && last.value.kind === "reference") {
      const before = this.holders.get(last.value.variable)?.before.slice(1 - items.length) ?? [];
      const same = (item: Core.Item, index: number): boolean =>
        item === last || (item.kind === "reference" && item.variable === before[index]);
      if (items.length > 1 && before.length === items.length - 1 && items.every(same)) {
        this.rebuilt.add(list);
        this.#items(items.slice(0, -1));
        return this.#use(last.value, sink, "rebuild");
      }
    }
    if (first?.kind !== "spread" || this.#calls.holes.has(list)) return this.#items(items);
    const others = items.slice(1);
    // Plain items are all evaluated before the first is pushed.
    const late = first.value.kind === "reference" && allExpressions(others);
    if (!late) this.#expression(first.value, "grow");
    const uses = first.value.kind === "reference" ? this.holders.get(first.value.variable)?.uses : undefined;
    const count = uses?.length;
    this.#items(others);
    if (uses?.length !== count) this.reread.add(list);
    if (late) this.#expression(first.value, "grow");
  }

  #call(call: Core.Call): void {
    const site = this.#calls.sites.get(call);
    if (site) this.sites.set(site, this.#scope);
    const target =
      site?.target && !site.chained && (site.how !== "call" || !site.target.func.async) ? site.target : null;
    const holders = target?.parameters.map((parameter) => this.holders.get(parameter));
    if (!holders?.[0]) return this.#items([call.callee, ...(call.receiver ? [call.receiver] : []), ...call.args]);

    const args = call.args as readonly Core.Expression[];
    args.forEach((value, index) => holders[index]!.inputs.push({ value, site: site! }));
    this.#operands(args, (index) => holders[index]!);
    for (const arg of args) if (arg.kind === "list") this.#deferGrowth(arg);
  }

  /** In `(loop [@acc x] (size acc))`, the push can wait until all the arguments have been evaluated. */
  #deferGrowth(list: Core.List): void {
    const [first, ...others] = list.items;
    const use = first?.kind === "spread" && allExpressions(others) ? this.uses.get(first.value) : undefined;
    if (use?.kind !== "grow" || use.holder.uses.at(-1) === use) return;
    const { uses } = use.holder;
    uses.push(...uses.splice(uses.lastIndexOf(use), 1));
    this.deferred.add(list);
  }

  #match(match: Core.Match, sink: Sink, leaving: number | null): void {
    const separate = separateSubjects(match);
    const patterns = match.clauses.map(({ pattern }) => pattern);
    const peeked: Core.Reference[] = [];
    (separate ?? [match.subject]).forEach((subject, index) => {
      if (subject.kind !== "reference") return this.#expression(subject, "leak");
      const own = patternsAt(patterns, separate && index);
      const kind = matchKind(own);
      if (own.some(testsKindAlone)) this.tested.add(subject.variable);
      if (kind === "peek") peeked.push(subject);
      else this.#expression(subject, kind);
    });
    // A subject is still being looked at after a guard has failed.
    this.#clauses(match.clauses, sink, leaving, () => peeked.forEach((subject) => this.#use(subject, "peek")));
  }

  #clauses(clauses: readonly Core.Clause[], sink: Sink, leaving: number | null, afterGuards: () => void): void {
    const choice = {};
    const scopes = clauses.map(({ body }) => newScope(this.#scope, choice, body));
    clauses.forEach(({ pattern, guard }, index) => {
      this.#pattern(pattern, scopes[index]);
      if (guard) this.#expression(guard, "read");
    });
    afterGuards();
    this.#enter(scopes, sink, leaving);
  }

  #arms(arms: readonly Core.Expression[], sink: Sink, leaving: number | null): void {
    const scopes = arms.map((arm) => newScope(this.#scope, arms, arm));
    this.#enter(scopes, sink, leaving);
  }

  #enter(scopes: readonly Scope[], sink: Sink, leaving: number | null): void {
    for (const scope of scopes) {
      this.#scope = scope;
      this.#expression(scope.arm!, sink, leaving);
      this.#scope = scope.parent!;
    }
  }

  #pattern(pattern: Core.Pattern, body = this.#scope, inOr = false): void {
    if (pattern.kind === "list" && pattern.rest?.kind === "name") {
      const holder = this.#hold(pattern.rest.variable, inOr || pattern.after.length > 0 ? "slice" : "rest");
      holder.before = pattern.before.map((item) => (item.kind === "name" || item.kind === "as" ? item.variable : null));
      this.rests.set(holder, body);
    }
    for (const part of subpatterns(pattern)) this.#pattern(part, body, inOr || pattern.kind === "or");
  }

  #steps(steps: readonly Core.Step[], result: Core.Expression | null, sink: Sink, leaving: number | null): void {
    const labels: Member[] = [];
    for (const step of steps) {
      if (step.kind === "effect") this.#expression(step.value, "read");
      else if (step.kind === "for")
        this.#each(step.source, step.pattern, () => this.#steps(step.steps, null, "leak", null));
      else if (step.kind === "bind") this.#bind(step);
      else if (step.kind === "functions") {
        // Any part of the block may leave for an exit, which may go round a loop again.
        if (step.exits) leaving = null;
        const { members } = this.#group(this.#calls.members[step.funcs[0]!.variable.id]!.group);
        for (const member of members) {
          if (member.unit.isLabel) labels.push(member);
          else this.#member(member, null);
        }
      }
    }
    if (result) this.#expression(result, sink, leaving);
    // A label runs after whatever jumps to it.
    for (const member of labels.reverse()) this.#member(member, leaving ?? this.#again);
  }

  #bind({ pattern, value }: Core.Bind): void {
    if (pattern.kind !== "name") {
      this.#expression(value, value.kind === "reference" ? matchKind([pattern]) : "leak");
      return this.#pattern(pattern);
    }
    const holder = this.#hold(pattern.variable, "name");
    holder.inputs.push({ value, site: null });
    this.#expression(value, holder);
  }

  /** Members call each other before they have been walked, so their parameters come first. */
  #group(group: Group): Group {
    for (const member of group.members) {
      const scope = newScope(this.#scope, null, null);
      scope.member = member;
      this.members.push(member);
      this.#memberScopes.set(member, scope);
      for (const parameter of member.parameters) this.#hold(parameter, "parameter", scope).member = member;
    }
    return group;
  }

  #member(member: Member, leaving: number | null): void {
    const scope = this.#memberScopes.get(member) ?? newScope(this.#scope, null, null);
    const [closure, inRecursion] = [this.#closure, this.#inRecursion];
    if (!member.unit.isLabel) this.#closure = scope.depth;
    this.#inRecursion ||= member.calls.some((site) => site.internal);
    this.#repeating(scope, () => this.#expression(member.func.body, "leak", leaving));
    [this.#closure, this.#inRecursion] = [closure, inRecursion];
  }
}
