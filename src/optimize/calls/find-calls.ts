/** Walks a module once, noting each function, each call and where its result goes. */
import type * as Tree from "../tree/tree.ts";
import { forEachPart } from "../tree/walk.ts";
import { allExpressions, inPlaceFold, operandsOf, parametersOf } from "../tree/build.ts";
import { Effects } from "../effects.ts";
import { Foreigners } from "./foreign.ts";
import { findHole, itemsOf } from "./holes.ts";
import { findJumps } from "./jumps.ts";
import {
  type CallPlan,
  type CallSite,
  type Context,
  decide,
  functionOf,
  type Group,
  type Hole,
  type Member,
  newUnit,
  type Wrapper,
} from "./plan.ts";

/** Labels nest, so only this many of one block's functions can be labels. The others stay closures. */
const MOST_LABELS = 40;

const UNDECIDED = newUnit([]);

export function findCalls(module: Tree.Module, heapFrames: boolean): CallPlan & { readonly foreigners: Foreigners } {
  const finder = new CallFinder(module, heapFrames);
  finder.steps(module.steps, null, null, false);
  if (module.result) finder.expression(module.result, null);
  for (const { variable } of module.exports) {
    finder.used[variable.id] = 1;
    const member = finder.members[variable.id];
    if (member) decide(member, { isValue: true });
  }
  for (const group of finder.topGroups) {
    // What nothing uses yet, as in the REPL, is written for any caller, and not for none.
    const isUsed = group.members.some(({ isValue, calls }) => isValue || calls.some(({ internal }) => !internal));
    if (!isUsed) for (const member of group.members) decide(member, { isValue: true });
    findJumps(group, false, finder.holes);
  }
  for (const site of finder.sites.values()) {
    if (site.target) continue;
    const passesFunction = site.node.args.some((arg) => functionOf(finder, arg));
    const handed = finder.foreigners.leafCallbacks(site.node)?.map((callback) => functionOf(finder, callback));
    const leaf = handed?.every((member) => member !== undefined) ? handed : null;
    decide(site, { leaf, foreign: leaf !== null || finder.foreigners.isForeign(site.node, passesFunction) });
    const callback = site.foreign && finder.foreigners.doubtfulCallback(site.node);
    if (callback) decide(site, { doubt: functionOf(finder, callback) ?? "unknown" });
  }
  return finder;
}

class CallFinder implements CallPlan {
  readonly sites = new Map<Tree.Expression, CallSite>();
  readonly members: (Member | undefined)[];
  readonly lambdas = new Map<Tree.Func, Member>();
  readonly groups: Group[] = [];
  readonly topGroups: Group[] = [];
  readonly holes = new Map<Tree.Expression, Hole>();
  readonly used: Uint8Array;
  readonly heapFrames: boolean;
  readonly counts: boolean = false;
  readonly foreigners: Foreigners;
  readonly #constructors = new Set<Tree.Variable>();
  readonly #effects: Effects;
  #current: Member | null = null;
  #exitsSeen = 0;

  constructor(module: Tree.Module, heapFrames: boolean) {
    this.heapFrames = heapFrames;
    const { variableCount, imports } = module;
    this.#effects = new Effects(module);
    this.members = new Array<undefined>(variableCount);
    this.used = new Uint8Array(variableCount);
    this.foreigners = new Foreigners(imports);
  }

  #defineConstructor({ variable }: Tree.DefineConstructor): void {
    this.#constructors.add(variable);
    this.foreigners.leaves.set(variable, []);
  }

  expression(expression: Tree.Expression, context: Context): void {
    switch (expression.kind) {
      case "reference":
        return this.#reference(expression);
      case "call":
        return this.#call(expression, context);
      case "method-call":
        this.#site(expression, context, null);
        return this.#operands(operandsOf(expression), expression);
      case "tail-call": {
        const { call } = expression;
        this.#exitsSeen++;
        return this.#call(call, this.members[(call.callee as Tree.Reference).variable.id]!.group.home);
      }
      case "primitive-call": {
        this.foreigners.notePrimitive(expression);
        const fold = inPlaceFold(expression);
        if (fold) return this.#operands([fold.start, fold.source, fold.body], expression);
        if (expression.primitive.folds?.associative) return this.#wrapper(expression, context);
        return this.#operands(expression.args, expression);
      }
      case "record":
        this.foreigners.noteRecord(expression);
        return this.#wrapper(expression, context);
      case "construct":
      case "list":
        return this.#wrapper(expression, context);
      case "lambda":
        return this.#lambda(expression.func);
      case "block":
        return this.steps(expression.steps, expression.result, context, true);
      case "await": {
        for (let member = this.#current; member && !member.func.async; member = member.parent)
          decide(member, { awaits: member.awaits ?? expression });
        const isCall = expression.value.kind === "call" || expression.value.kind === "method-call";
        return this.expression(expression.value, isCall ? { kind: "awaited", parent: context } : expression);
      }
      default:
        return forEachPart(expression, (part, position) =>
          this.expression(part, position === "tail" ? context : expression),
        );
    }
  }

  steps(steps: readonly Tree.Step[], result: Tree.Expression | null, context: Context, local: boolean): void {
    const groups = local ? [] : this.topGroups;
    for (const step of steps) {
      if (step.kind === "bind") this.foreigners.noteBinding(step);
      if (step.kind === "functions") groups.push(this.#group(step, step.funcs, context));
      else if (step.kind === "define-constructor") this.#defineConstructor(step);
      else if (step.kind !== "for") this.expression(step.value, step);
      else {
        this.expression(step.source, step);
        this.steps(step.steps, null, step, true);
      }
    }
    if (result) this.expression(result, context);
    if (!local) return;
    // Whether a function is a label depends only on the functions inside it and after it.
    let labels = 0;
    for (const group of groups.reverse()) {
      const needsLabel = group.step!.exits === true || group.members[0]!.awaits !== null;
      findJumps(group, needsLabel || (result !== null && this.#current !== null && labels < MOST_LABELS), this.holes);
      for (const unit of group.units) if (unit.isLabel) labels++;
    }
  }

  #operands(items: readonly Tree.Item[], context: Context): void {
    for (const item of items) {
      if (item.kind === "spread") this.expression(item.value, item);
      else if (item.kind !== "for-items" && item.kind !== "when-items") this.expression(item, context);
      else {
        this.expression(item.kind === "for-items" ? item.source : item.test, item);
        this.#operands(item.items, item);
      }
    }
  }

  #wrapper(wrapper: Wrapper, context: Context): void {
    const operands = itemsOf(wrapper);
    const hole = this.#current && findHole(wrapper, context, this.#effects);
    if (!hole) return this.#operands(operands, wrapper);
    const exitsBefore = this.#exitsSeen;
    const operand = operands[hole.index] as Tree.Argument;
    this.#operands(operands.slice(0, hole.index), wrapper);
    this.expression(operand.kind === "spread" ? operand.value : operand, hole);
    decide(hole, { broken: this.#exitsSeen !== exitsBefore });
    this.#operands(operands.slice(hole.index + 1), wrapper);
  }

  #reference(reference: Tree.Reference): void {
    const { id } = reference.variable;
    this.used[id] = 1;
    const member = this.members[id];
    if (member) {
      decide(member, { isValue: true });
      member.escapes.push({ reference, internal: member.group.open });
    }
  }

  #call(call: Tree.Call, context: Context): void {
    const { callee, args, receiver } = call;
    const variable = callee.kind === "reference" ? callee.variable : null;
    const target = variable && allExpressions(args) ? this.members[variable.id] : undefined;
    if (!this.#constructors.has(variable!)) this.#site(call, context, target ?? null);
    if (receiver) this.#reference(receiver);
    if (!target) this.expression(callee, call);
    this.#operands(args, call);
  }

  #site(node: CallSite["node"], context: Context, target: Member | null): void {
    const internal = target !== null && target.group.open;
    const from = this.#current;
    // prettier-ignore
    const site: CallSite = {
      node, context, from, target, internal, foreign: false, doubt: null, leaf: null, how: "call", tail: "no",
      chained: false, cyclic: false, mayRecur: false, driven: false, reason: null,
    };
    this.sites.set(node, site);
    target?.calls.push(site);
  }

  #lambda(func: Tree.Func): void {
    const group = this.#group(null, [func], null);
    const member = group.members[0]!;
    decide(member, { isValue: true, unit: newUnit([member]) });
    group.units.push(member.unit);
    this.lambdas.set(func, member);
  }

  #group(step: Tree.Functions | null, funcs: readonly (Tree.Func | Tree.NamedFunc)[], home: Context): Group {
    const parent = this.#current;
    const group: Group = { step, members: [], home, units: [], open: true };
    this.groups.push(group);
    for (const func of funcs) {
      const variable = step && "variable" in func ? func.variable : null;
      const parameters = parametersOf(func);
      // prettier-ignore
      const member: Member = {
        kind: "member", func, variable, parameters, parent, group,
        calls: [], escapes: [], isValue: false, awaits: null, inline: false, unit: UNDECIDED,
      };
      group.members.push(member);
      if (variable) this.members[variable.id] = member;
    }
    const exitsBefore = this.#exitsSeen;
    for (const member of group.members) {
      this.#current = member;
      this.expression(member.func.body, member);
    }
    this.#exitsSeen = exitsBefore;
    this.#current = parent;
    decide(group, { open: false });
    return group;
  }
}
