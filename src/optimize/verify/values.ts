/** Follows the lists through the expressions of one function. */
import type * as Flow from "../flow/flow.ts";
import { CHANGED, EXCLUSIVE, Facts, FOREIGN, FROZEN, joined, LENT, PUSHED, type Slot, SPENT } from "./facts.ts";
import type { Functions, Summary } from "./functions.ts";

/** `owns` changes its list whatever that is. `changes` only does so to a window that is not shared, which `opens` hands on to `adds`. */
type Action = "looks" | "copies" | "hands on" | "shares" | "opens" | "adds" | "changes" | "owns";

const all = (names: string, action: Action, operand = 0): [string, [Action, number]][] =>
  names.split(" ").map((name) => [name, [action, operand]]);

/** What the run-time helpers do, and to which operand. Any other helper may keep all that it gets. */
const HELPERS: ReadonlyMap<string, readonly [Action, number]> = new Map([
  ...all("isList isObject sizeOf itemOf getFrom sliceOf expectListOrWindow cutTo", "looks"),
  ...all("takeFrom", "copies"),
  ...all("append carry walk", "hands on"),
  ...all("share listOf seal", "shares"),
  ...all("growable", "opens"),
  ...all("restOf withoutFirst onlyFirst", "changes"),
  ...all("addLast addAllLast", "adds"),
  ...all("addFirst addAllFirst", "adds", 1),
  ...all("windowOn trim pushLast pushTwoLast", "owns"),
  ...all("pushFirst", "owns", 1),
]);

/** These only go through their other operand. */
const SPREADING: ReadonlySet<string> = new Set(["append", "addAllFirst", "addAllLast"]);

/** No change to a list alters their answer, so lowering may ask late. */
const KIND_TESTS: ReadonlySet<string> = new Set(["list?", "number?", "text?", "function?", "not"]);

export class UnsafeReuse extends Error {}

export class Values {
  facts = new Facts();
  protected readonly functions: Functions;
  protected readonly summary: Summary;
  /** The variable that each operand was read from. */
  readonly #origins = new Map<Slot, Flow.Variable>();

  constructor(functions: Functions, summary: Summary) {
    this.functions = functions;
    this.summary = summary;
  }

  protected refuse(slot: Slot, marks: number, fault: string): void {
    if ((this.facts.marks(slot) & marks) === 0) return;
    const name = this.#origins.get(slot)?.name;
    throw new UnsafeReuse(`In ${this.summary.func.name ?? "a function"}, ${name ?? "a list"} ${fault}.`);
  }

  protected look(slot: Slot): void {
    this.refuse(slot, CHANGED | SPENT, "is read after a change in place");
  }

  /** From now on anything may hold it. */
  protected escape(slot: Slot): void {
    this.look(slot);
    this.refuse(slot, EXCLUSIVE, "is kept, though it is a window that is not shared");
    this.facts.markAliases(slot, FOREIGN);
    this.facts.mark(slot, FOREIGN);
  }

  protected assign(variable: Flow.Variable, slot: Slot): void {
    this.look(slot);
    if (this.summary.captured.has(variable)) this.escape(slot);
    this.facts.add(this.facts.reset(variable, 0), slot);
    this.facts.reset(slot);
  }

  #change(slot: Slot, mark = CHANGED): void {
    this.look(slot);
    this.refuse(slot, LENT, "is changed in place while it is lent");
    this.facts.markAliases(slot, mark);
  }

  /** The slot that it gives must be `reset` once it has been used. */
  protected evaluate(expression: Flow.Expression): Slot {
    const result = this.facts.reset({});
    const { operands } = expression;
    switch (expression.kind) {
      case "constant":
        // No list at all is as good as one's own.
        return this.facts.reset(result, 0);
      case "global":
      case "helper":
      case "embedded":
        return result;
      case "read":
        return this.#read(expression);
      case "lambda":
        this.functions.expose(this.functions.of(expression.func));
        return result;
      case "keep":
        this.assign(expression.variable, this.evaluate(operands[0]!));
        return this.evaluate(operands[1]!);
      case "driven":
        return this.evaluate(operands[0]!);
      case "conditional":
        this.inspect(operands[0]!);
        return this.#oneOf(operands.slice(1), false);
      case "and":
        // An earlier operand is the result only if it is falsy, which no list is.
        return this.#oneOf(operands, true, operands.length - 1);
      case "or":
        return this.#oneOf(operands, true);
      case "field":
      case "optional-field":
      case "binary":
      case "spread":
      case "increment":
        return this.#use(operands, () => false, FOREIGN);
      case "list":
        return this.#use(operands, () => true, 0);
      case "record":
      case "apply":
        return this.#use(operands, () => true, FOREIGN);
      case "await":
        // A promise that is awaited where it is made has the marks of its value.
        if (operands[0]!.kind === "read") return this.#use(operands, () => true, FOREIGN);
        return this.#with(operands, ([promise]) => this.facts.add(result, promise!));
      case "method":
        // A method that the source names only gets what is foreign already.
        return this.#pushesOnto(operands) ?? this.#use(operands, (index) => index > 0, FOREIGN);
      case "primitive":
        return this.#primitive(expression);
      case "call":
        return this.#call(operands[0]!, operands.slice(1));
    }
  }

  protected inspect(expression: Flow.Expression): void {
    this.#use([expression], () => false, FOREIGN);
  }

  #read(read: Flow.Read): Slot {
    const func = this.functions.named(read);
    if (func) this.functions.expose(func);
    const slot = this.facts.add(this.facts.reset({}, 0), read.variable);
    this.#origins.set(slot, read.variable);
    if (!read.grows) this.refuse(slot, PUSHED, "is read after it has been pushed onto");
    this.facts.mark(slot, 0, PUSHED);
    return slot;
  }

  /** With `inTurn`, each is evaluated after the one before. None before `first` gives a list. */
  #oneOf(choices: readonly Flow.Expression[], inTurn: boolean, first = 0): Slot {
    const result = {};
    const before = this.facts;
    let after: Facts | null = null;
    for (const [index, choice] of choices.entries()) {
      if (!inTurn) this.facts = new Facts(before);
      const slot = this.evaluate(choice);
      this.facts.reset(result, 0);
      if (index >= first) this.facts.add(result, slot);
      this.facts.reset(slot);
      after = joined(after, this.facts);
      this.facts.reset(result);
    }
    this.facts = after!;
    return result;
  }

  /** Evaluates the operands, and lets `finish` use them. */
  #with(operands: readonly Flow.Expression[], finish: (slots: readonly Slot[]) => Slot): Slot {
    const slots = operands.map((operand) => this.evaluate(operand));
    for (const slot of slots) this.look(slot);
    const result = finish(slots);
    for (const slot of slots) this.facts.reset(slot);
    return result;
  }

  #use(operands: readonly Flow.Expression[], keeps: (index: number) => boolean, marks: number): Slot {
    return this.#with(operands, (slots) => {
      for (const slot of slots.filter((_, index) => keeps(index))) this.escape(slot);
      return this.facts.reset({}, marks);
    });
  }

  #pushesOnto(operands: readonly Flow.Expression[]): Slot | null {
    const [list] = operands;
    if (list?.kind !== "read" || !list.grows) return null;
    return this.#with(operands, ([slot, ...items]) => {
      for (const item of items) this.escape(item);
      this.refuse(slot!, FOREIGN | EXCLUSIVE, "is pushed onto, though it may be held elsewhere");
      this.#change(slot!);
      this.facts.mark(list.variable, PUSHED, CHANGED);
      return {};
    });
  }

  #primitive({ primitive: { name, effect, result }, operands }: Flow.PrimitiveCall): Slot {
    if (name === "expect-list") return this.#with(operands, ([list]) => this.facts.add(this.facts.reset({}, 0), list!));
    const [first] = operands;
    if (KIND_TESTS.has(name) && first!.kind === "read") return {};
    const isNew = result === "list" || (name === "new" && first?.kind === "global" && first.name === "Array");
    const keeps = (index: number): boolean =>
      name === "set!" ? index > 0 : name === "repeat" || (effect === "write" && result === "any");
    return this.#use(operands, keeps, isNew ? 0 : FOREIGN);
  }

  #call(callee: Flow.Expression, args: readonly Flow.Expression[]): Slot {
    const known = this.functions.named(callee, args[0]);
    if (known) return this.#callKnown(known, unpacked(args));
    if (callee.kind !== "helper") return this.#use([callee, ...args], () => true, FOREIGN);
    if (callee.name.startsWith("enter")) return {};
    // The error keeps only a text of the values.
    if (callee.name === "matchError")
      return this.#use(
        args.flatMap((each) => (each.kind === "list" ? each.operands : each)),
        () => false,
        FOREIGN,
      );
    // A call through the chain: the flag, the function, and then the arguments, or a list of them.
    const chained = callee.name.startsWith("tail") && this.functions.named(args[1]!);
    if (chained) return this.#callKnown(chained, /\d$/.test(callee.name) ? args.slice(2) : unpacked(args[2]!.operands));
    const helper = HELPERS.get(callee.name);
    if (!helper) return this.#use(args, () => true, FOREIGN);
    const pushed = callee.name === "append" && this.#pushesOnto(args.slice(0, 1));
    if (pushed) return (this.inspect(args[1]!), pushed);
    return this.#with(args, (slots) => {
      const [action, index] = helper;
      if (!SPREADING.has(callee.name)) for (const slot of slots) if (slot !== slots[index]) this.escape(slot);
      return this.#act(action, slots[index]!);
    });
  }

  #act(action: Action, slot: Slot): Slot {
    const { facts } = this;
    switch (action) {
      case "looks":
        return {};
      case "copies":
        return facts.reset({}, 0);
      case "hands on":
        return facts.add(facts.reset({}, 0), slot);
      case "shares": {
        facts.markAliases(slot, FOREIGN | FROZEN);
        const origin = this.#origins.get(slot);
        if (origin) facts.reset(origin);
        return {};
      }
      case "opens": {
        const opened = facts.reset({}, EXCLUSIVE | FOREIGN);
        if (facts.marks(slot) & EXCLUSIVE) facts.mark(facts.add(opened, slot), 0, FROZEN);
        return opened;
      }
      case "adds":
        this.refuse(slot, FROZEN, "is changed in place, though it may be shared");
        return this.#act("changes", slot);
      case "changes":
        if (facts.marks(slot) & EXCLUSIVE) this.#change(slot, SPENT);
        return facts.reset({}, facts.marks(slot) & ~EXCLUSIVE ? EXCLUSIVE | FOREIGN : EXCLUSIVE);
      case "owns":
        this.refuse(slot, FOREIGN, "is changed in place, though it may be shared");
        this.#change(slot);
        return facts.reset({}, EXCLUSIVE);
    }
  }

  #callKnown(callee: Summary, args: readonly Flow.Expression[]): Slot {
    const { func, parameters } = callee;
    const { functions } = this;
    callee.callers.add(this.summary);
    const spread = args.findIndex(({ kind }) => kind === "spread");
    const named = Math.min(spread < 0 ? args.length : spread, parameters.length - Number(func.rest));
    for (const parameter of parameters.slice(named)) functions.give(callee, parameter, FOREIGN);
    // A wrapper names itself as the entry, which nothing calls.
    const isEntry = func.parameters[args.length - 1]?.name === "entry" && functions.named(args.at(-1)!) !== null;
    return this.#with(isEntry ? args.slice(0, -1) : args, (slots) => {
      const { facts } = this;
      const result = facts.reset({}, func.async ? FOREIGN | (callee.result & EXCLUSIVE) : callee.result);
      slots.forEach((slot, index) => {
        if (index >= named) return this.escape(slot);
        const parameter = parameters[index]!;
        functions.give(callee, parameter, facts.marks(slot) & (EXCLUSIVE | FOREIGN));
        const changes = parameter.outgoing & (facts.marks(slot) & EXCLUSIVE ? CHANGED | SPENT : CHANGED);
        if (changes) this.#change(slot, changes);
        facts.markAliases(slot, (parameter.outgoing & (FOREIGN | LENT)) | (func.async ? LENT : 0));
      });
      // The function takes its parameters to be different lists.
      for (const slot of slots) this.look(slot);
      slots.slice(0, named).forEach((slot, index) => {
        if (parameters[index]!.returned && !func.async) facts.add(result, slot);
      });
      return result;
    });
  }
}

/** The arguments as they were before `...$fit(callee, [a, ...b])`. */
function unpacked(args: readonly Flow.Expression[]): readonly Flow.Expression[] {
  const [helper, , list] = args[0]?.kind === "spread" ? args[0].operands[0]!.operands : [];
  return helper?.kind === "helper" && helper.name === "fit" ? list!.operands : args;
}
