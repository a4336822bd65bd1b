/** Walks a module once, joining the classes that each form connects, and noting which values are made and used where. */
import { isExpression } from "../../resolve/core.ts";
import type * as Tree from "../tree/tree.ts";
import { forEachPart } from "../tree/walk.ts";
import { allExpressions, inPlaceFold, LONGEST_PACKED, parametersOf, separateSubjects } from "../tree/build.ts";
import { handedOn, onlyTagOf } from "./handovers.ts";
import { type OperandUse, operandUse } from "../prelude-operands.ts";
import { ARRAY, CHANGED, Classes, MATCHED, newClass, NULLABLE, rootOf, type ValueClass, VARIED } from "./classes.ts";

export type Tagged = Tree.Construct | Tree.DefineConstructor | Tree.ConstructorPattern;

export const arityOf = (node: Tagged): number =>
  "arity" in node ? node.arity : ("args" in node ? node.args : node.fields).length;

const isAtom = ({ kind }: Tree.Argument): boolean => kind === "reference" || kind === "literal";

const makesError = (does: OperandUse["does"]): boolean => does === "shows" || does === "describes";

const FAMILY = Symbol();

/** Each tag that is left out costs a join at each handover. */
const MOST_TAKEN = 8;

export class Tracer extends Classes {
  readonly funcs = new Map<Tree.Func, ValueClass>();
  readonly callees = new Map<Tree.Call | Tree.MethodCall, ValueClass>();
  readonly tagged = new Map<Tagged, ValueClass>();
  readonly records = new Map<Tree.RecordLiteral, ValueClass>();
  readonly recordPatterns = new Map<Tree.RecordPattern, ValueClass>();
  readonly lists = new Map<Tree.List, ValueClass>();
  readonly listPatterns = new Map<Tree.ListPattern, ValueClass>();
  readonly alternatives = new Set<Tree.Pattern>();
  /** The fields that are read or changed. Where a record lacks one, JavaScript looks in its prototype. */
  readonly accesses: { readonly record: ValueClass; readonly key: string; readonly changes: boolean }[] = [];
  /** By `Variable.id`. An import has none. */
  readonly #variables: (ValueClass | undefined)[];
  readonly #named: (Tree.NamedFunc | undefined)[];
  /** By `Variable.id`: the step of the module that last mentions it. */
  readonly #mentions: Int32Array;
  readonly #singles = new Map<Tree.Variable, Tree.DefineConstructor>();
  readonly #onlyTags = new Map<Tree.Func, string | null>();
  /** Only the constructors that `passes` can go from the one class to the other. */
  readonly #handovers: {
    readonly from: ValueClass;
    readonly to: ValueClass;
    readonly passes: (tag: string) => boolean;
  }[] = [];
  /** The tags that some handover leaves out, each with its number of fields. */
  readonly #taken = new Map<string, number>();
  #step = 0;
  #openChoices = 0;

  constructor({ steps, result, exports, variableCount }: Tree.Module) {
    super();
    this.#variables = new Array<undefined>(variableCount);
    this.#named = new Array<undefined>(variableCount);
    this.#mentions = new Int32Array(variableCount);
    for (; this.#step < steps.length; this.#step++) this.#steps([steps[this.#step]!], this.open);
    if (result) this.#flow(result, this.open);
    for (const { variable } of exports) this.join(this.#classOf(variable), this.open);
    steps.forEach((step, index) => {
      // What nothing uses yet, as in the REPL, is written for any caller, and not for none.
      if (step.kind !== "functions" || step.funcs.some(({ variable }) => this.#mentions[variable.id]! > index)) return;
      for (const { variable } of step.funcs) this.join(this.#classOf(variable), this.open);
    });
    if (this.#handovers.length > 0) this.#joinFamilies();
  }

  /** A family shares all its constructors' fields, but those that a handover leaves out are joined one by one. */
  #joinFamilies(): void {
    const share = (one: ValueClass, other: ValueClass, tag: string, arity: number): void => {
      for (let index = 0; index < arity; index++)
        this.join(this.part(one, `${tag} ${index}`), this.part(other, `${tag} ${index}`));
    };
    for (const { from, to, passes } of this.#handovers) {
      for (const [tag, arity] of this.#taken) if (passes(tag)) share(from, to, tag, arity);
    }
    // Every class gets a family, since these joins may yet merge it with one that has one.
    for (const [node, value] of this.tagged) {
      const family = this.part(value, FAMILY);
      this.opens(family, value);
      if (this.#taken.get(node.tag) !== arityOf(node)) share(value, family, node.tag, arityOf(node));
    }
  }

  #classOf({ id }: Tree.Variable): ValueClass {
    this.#mentions[id] = this.#step;
    return (this.#variables[id] ??= this.open);
  }

  #bind({ id }: Tree.Variable, value: ValueClass): void {
    this.join((this.#variables[id] ??= value), value);
  }

  #note<Node>(found: Map<Node, ValueClass>, node: Node, value: ValueClass): void {
    this.join(found.get(node) ?? value, value);
    found.set(node, value);
  }

  /** The class of a value that goes nowhere else. */
  #of(form: Tree.Expression): ValueClass {
    const isPlain =
      form.kind === "reference" && !this.#named[form.variable.id]?.rest && !this.#singles.has(form.variable);
    if (isPlain) return this.#classOf(form.variable);
    const value = newClass();
    this.#flow(form, value);
    return value;
  }

  #itemOf(list: ValueClass, flags = ARRAY): ValueClass {
    return this.part(this.expect(list, "list", VARIED, flags), VARIED);
  }

  #fieldOf(record: ValueClass, key: string, changes = false): ValueClass {
    if (!this.isOpen(record)) this.accesses.push({ record, key, changes });
    return this.part(this.expect(record, "record", null, changes ? CHANGED : 0), key);
  }

  #fieldsOf(node: Tagged, value: ValueClass): (index: number) => ValueClass {
    this.#note(this.tagged, node, this.expect(value, "constructor"));
    return (index) => this.part(value, `${node.tag} ${index}`);
  }

  #flow(form: Tree.Expression, to: ValueClass): void {
    switch (form.kind) {
      case "literal":
        return form.value === null ? void this.expect(to, null, null, NULLABLE) : this.join(to, this.open);
      case "reference": {
        // It has no fields, so its uses need not be mixed.
        const single = this.#singles.get(form.variable);
        if (single) return void this.#fieldsOf({ ...single }, to);
        // Only a call by its name gives a rest parameter its list.
        if (this.#named[form.variable.id]?.rest) this.join(to, this.open);
        return this.join(this.#classOf(form.variable), to);
      }
      case "lambda":
        if (form.func.rest) this.join(to, this.open);
        return this.#function(form.func, to);
      case "construct": {
        const field = this.#fieldsOf(form, to);
        return form.args.forEach((arg, index) => this.#flow(arg, field(index)));
      }
      case "record":
        this.#note(this.records, form, this.expect(to, "record"));
        for (const entry of form.entries) {
          this.#flow(entry.value, entry.kind === "spread" ? to : this.part(to, entry.key));
        }
        return;
      case "list":
        return this.#list(form, to);
      case "field":
        return this.join(
          form.path.reduce((record, key) => this.#fieldOf(record, key), this.#of(form.object)),
          to,
        );
      case "call":
        return this.#call(form, to);
      case "method-call": {
        const object = this.#of(form.object);
        return this.#apply(form, this.#fieldOf(object, form.name), object, to);
      }
      case "tail-call":
        // Its result goes where that of its exit does.
        return void this.#of(form.call);
      case "primitive-call":
        return this.#primitiveCall(form, to);
      case "if":
        this.#of(form.test);
        this.#flow(form.yes, to);
        return this.#flow(form.no, to);
      case "logical":
        if (form.operator === "or") return form.operands.forEach((operand) => this.#flow(operand, to));
        // The only closed value that can end an `AND` early is `null`.
        for (const operand of form.operands.slice(0, -1)) this.opens(this.#of(operand), to);
        return this.#flow(form.operands.at(-1)!, this.expect(to, null, null, NULLABLE));
      case "block":
        this.#steps(form.steps, to);
        return this.#flow(form.result, to);
      case "match": {
        const subject = this.#of(form.subject);
        // That list is never built, so there is nothing to gain.
        if (separateSubjects(form)) this.expect(subject, "list", null, ARRAY);
        return this.#clauses(form, subject, to);
      }
      case "try":
        this.#flow(form.body, to);
        return this.#clauses(form, this.open, to);
      case "global":
      case "embedded":
      case "await":
        return this.#opaque(form, to);
    }
  }

  /** A form that may do anything with its parts, and give any value. */
  #opaque(form: Tree.Expression, to: ValueClass): void {
    this.join(to, this.open);
    forEachPart(form, (part) => this.#flow(part, this.open));
  }

  #function(func: Tree.Func, value: ValueClass): void {
    const parameters = parametersOf(func);
    this.#note(this.funcs, func, this.expect(value, "function", parameters.length));
    parameters.forEach((parameter, index) => this.#bind(parameter, this.part(value, index)));
    if (func.rest) this.#itemOf(this.part(value, func.parameters.length));
    if (func.async) this.join(this.part(value, "result"), this.open);
    this.#flow(func.body, this.part(value, "result"));
  }

  #call(call: Tree.Call, to: ValueClass): void {
    const { callee, receiver, args } = call;
    const func = callee.kind === "reference" && allExpressions(args) && this.#named[callee.variable.id];
    const value = func ? this.#classOf(func.variable) : this.#of(callee);
    // A function that only makes an error does not mix the values of its calls.
    const error = func && func.body.kind === "primitive-call" && func.body.args.every(isAtom) && func.body;
    if (error && makesError(operandUse(error).does)) return this.#primitiveCall({ ...error, args }, to);
    if (func && !this.#onlyTags.has(func)) this.#onlyTags.set(func, onlyTagOf(func.body));
    const only = func && this.#onlyTags.get(func);
    const result = only ? newClass() : to;
    this.#apply(call, value, receiver && this.#of(receiver), result);
    if (only) this.#handOn(result, to, (tag) => tag === only);
  }

  #apply(call: Tree.Call | Tree.MethodCall, callee: ValueClass, self: ValueClass | undefined, to: ValueClass): void {
    const { args } = call;
    if (!allExpressions(args)) this.join(callee, this.open);
    this.#note(this.callees, call, this.expect(callee, "function", args.length));
    if (self) this.join(self, this.part(callee, "this"));
    args.forEach((arg, index) => this.#flow(arg.kind === "spread" ? arg.value : arg, this.part(callee, index)));
    this.join(this.part(callee, "result"), to);
  }

  #primitiveCall(call: Tree.PrimitiveCall, to: ValueClass): void {
    const fold = inPlaceFold(call);
    if (fold) {
      this.#bind(fold.running, to);
      this.#flow(fold.start, to);
      this.#bind(fold.item, this.#itemOf(this.#of(fold.source)));
      return this.#flow(fold.body, to);
    }
    const { args, primitive } = call;
    const does = allExpressions(args) ? operandUse(call).does : undefined;
    const [first, key, value] = args as readonly Tree.Expression[];
    if (primitive.name === "set!" && key!.kind === "literal" && typeof key!.value === "string") {
      this.#flow(value!, this.#fieldOf(this.#of(first!), key!.value, true));
      return void this.expect(to, null, null, NULLABLE);
    }
    if (does === undefined) return this.#opaque(call, primitive.result === "never" ? this.open : to);
    const givesOperand = does === "rearranges" || does === "checks";
    for (const [index, arg] of (args as readonly Tree.Expression[]).entries()) {
      if (givesOperand) this.#flow(arg, index === 0 ? to : this.open);
      else
        this.expect(
          this.#of(arg),
          does === "measures" ? "list" : null,
          null,
          does === "measures" || does === "describes" ? ARRAY : 0,
        );
    }
    if (does === "rearranges") this.#itemOf(to);
    else if (does === "checks") this.expect(to, null, null, ARRAY);
    else this.join(to, this.open);
  }

  #list(list: Tree.List, to: ValueClass): void {
    const { items } = list;
    const written = items.at(-1)?.kind === "spread" ? items.length - 1 : items.length;
    const onlyPrepends = written <= LONGEST_PACKED && items.every((item, at) => at === written || isExpression(item));
    this.expect(to, "list", allExpressions(items) ? items.length : VARIED, onlyPrepends ? 0 : ARRAY);
    this.#note(this.lists, list, to);
    this.#items(items, to);
  }

  #items(items: readonly Tree.Item[], list: ValueClass): void {
    items.forEach((item, index) => {
      if (item.kind === "spread") return this.#flow(item.value, list);
      if (item.kind === "for-items") this.#pattern(item.pattern, this.#itemOf(this.#of(item.source)));
      else if (item.kind === "when-items") this.#of(item.test);
      else return this.#flow(item, this.part(list, index));
      this.#items(item.items, list);
    });
  }

  #clauses(form: Tree.Match | Tree.Try, subject: ValueClass, to: ValueClass): void {
    const taken = form.kind === "match" && !this.isOpen(subject) ? handedOn(form) : null;
    if (taken && this.#taken.size < MOST_TAKEN && !this.#taken.has(taken.tag)) this.#taken.set(taken.tag, taken.arity);
    for (const clause of form.clauses) {
      this.#pattern(clause.pattern, subject);
      if (clause.guard) this.#of(clause.guard);
      if (taken?.clauses.has(clause) && this.#taken.get(taken.tag) === taken.arity)
        this.#handOn(subject, to, (tag) => tag !== taken.tag);
      else this.#flow(clause.body, to);
    }
  }

  /** The classes that hand values on to each other are one *family*, which is open or closed as a whole. */
  familyOf(value: ValueClass): ValueClass {
    return rootOf(rootOf(value).parts?.get(FAMILY) ?? value);
  }

  #handOn(from: ValueClass, to: ValueClass, passes: (tag: string) => boolean): void {
    const family = this.part(this.expect(from, "constructor"), FAMILY);
    this.join(family, this.part(this.expect(to, "constructor"), FAMILY));
    for (const member of [from, to]) this.opens(family, member);
    this.#handovers.push({ from, to, passes });
  }

  #pattern(pattern: Tree.Pattern, value: ValueClass): void {
    switch (pattern.kind) {
      case "any":
      case "literal":
        return;
      case "name":
        return this.#bind(pattern.variable, value);
      case "as":
        this.#bind(pattern.variable, value);
        return this.#pattern(pattern.pattern, value);
      case "or":
        this.#openChoices++;
        for (const each of pattern.alternatives) this.#pattern(each, value);
        return void this.#openChoices--;
      case "list": {
        const { before, rest, after } = pattern;
        if (this.#openChoices > 0) this.alternatives.add(pattern);
        const flags = after.length > 0 || before.length > LONGEST_PACKED ? MATCHED | ARRAY : MATCHED;
        this.#note(this.listPatterns, pattern, this.expect(value, "list", rest ? VARIED : before.length, flags));
        [...before, ...after].forEach((item, index) => this.#pattern(item, this.part(value, index)));
        return rest ? this.#pattern(rest, value) : undefined;
      }
      case "record":
        this.#note(this.recordPatterns, pattern, this.expect(value, "record"));
        return pattern.fields.forEach((field) => this.#pattern(field.pattern, this.#fieldOf(value, field.key)));
      case "constructor": {
        const field = this.#fieldsOf(pattern, value);
        return pattern.fields.forEach((each, index) => this.#pattern(each, field(index)));
      }
    }
  }

  /** `to` takes the result of the block that has these steps. */
  #steps(steps: readonly Tree.Step[], to: ValueClass): void {
    for (const step of steps) {
      switch (step.kind) {
        case "effect":
          this.#of(step.value);
          break;
        case "bind":
          this.#pattern(step.pattern, this.#of(step.value));
          break;
        case "for":
          this.#pattern(step.pattern, this.#itemOf(this.#of(step.source)));
          this.#steps(step.steps, this.open);
          break;
        case "define-constructor":
          this.#constructorValue(step);
          break;
        case "functions":
          for (const func of step.funcs) this.#bind((this.#named[func.variable.id] = func).variable, newClass());
          for (const func of step.funcs) {
            const value = this.#variables[func.variable.id]!;
            this.#function(func, value);
            if (step.exits) this.join(this.part(value, "result"), to);
          }
      }
    }
  }

  #constructorValue(step: Tree.DefineConstructor): void {
    if (step.arity === 0) return void this.#singles.set(step.variable, step);
    const made = newClass();
    const field = this.#fieldsOf(step, made);
    const maker = newClass("function", step.arity);
    for (let index = 0; index < step.arity; index++) this.join(this.part(maker, index), field(index));
    this.join(this.part(maker, "result"), made);
    this.#bind(step.variable, maker);
  }
}
