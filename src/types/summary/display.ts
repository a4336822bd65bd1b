/**
 * A summary as a type that could be written in a signature.
 *
 * An input is what its uses ask for. One that is only passed on is a type variable. Where that cannot say it all, an
 * input asks for less and an output promises less, so that the type is still true.
 */
import { isOutOfDate, Trust } from "../flow/graph.ts";
import { kindsOfNeed } from "../flow/suits.ts";
import { distinct, join, streamOf } from "../stated/join.ts";
import { ALL, ANY, BOOLEANS, Kind, listOf, mapParts, NUMERIC } from "../stated/type.ts";
import { type Scalar, scalar, SCALARS, type Type, union } from "../stated/type.ts";
import type { World } from "../stated/world.ts";
import { askedType } from "./asked.ts";
import type { Asked, Held, Summary } from "./summarise.ts";

const MOST_PARTS = 400;
const LONGEST_TUPLE = 4;
/** An input that takes all of these is shown as taking anything. */
const VARIOUS = (SCALARS & ~Kind.null) | Kind.list;

export interface DisplayOptions {
  /** Constants are shown as themselves. */
  readonly hasLabels?: boolean;
  /** It is to be relied on, and not only read: what is not sure is `Any`. */
  readonly isExact?: boolean;
  /** It is to be a signature, where a union obliges its users to test it. */
  readonly isPromise?: boolean;
  /** It is for TypeScript, which refuses to use a union that it cannot narrow. It may have `OPEN_NUMBER`. */
  readonly isDeclared?: boolean;
}

/** What arithmetic gives where its operands decide between a number, a BigInt and a text. */
export const OPEN_NUMBER = { kind: "variable", name: "#number" } as const;

const isOpenNumber = (type: Type): boolean => type.kind === "scalar" && (type.mask & NUMERIC) === NUMERIC;

function opened({ mask }: Scalar): Type[] {
  const others = mask & ~(NUMERIC | Kind.text);
  return others ? [OPEN_NUMBER, scalar(others)] : [OPEN_NUMBER];
}

export function display(world: World, summary: Summary, options: DisplayOptions = {}): Type {
  return lettered(new Display(world, summary, options).output([0]));
}

/** A variable that stands only once says nothing. The others get their letters in order. */
function lettered(type: Type): Type {
  const sides = new Map<string, number>();
  const note = (part: Type, isInput: boolean): Type => {
    if (part.kind === "variable" && /^\d/.test(part.name))
      sides.set(part.name, (sides.get(part.name) ?? 0) | (isInput ? 1 : 2));
    return mapParts(part, (inner, turns) => note(inner, isInput !== turns));
  };
  note(type, false);
  const names = [...sides].filter(([, side]) => side === 3).map(([name]) => name);
  const rename = (part: Type): Type => {
    if (part.kind === "union") return join(part.members.map(rename));
    if (part.kind !== "variable" || !sides.has(part.name)) return mapParts(part, rename);
    const index = names.indexOf(part.name);
    return index < 0 || index > 25 ? ANY : { kind: "variable", name: String.fromCharCode(97 + index) };
  };
  return rename(type);
}

class Display {
  readonly #world: World;
  readonly #summary: Summary;
  readonly #options: DisplayOptions;
  /** For each output, the inputs that flow to it. */
  readonly #sources = new Map<number, [number, Asked][]>();
  readonly #open = new Set<string>();
  #left = MOST_PARTS;

  constructor(world: World, summary: Summary, options: DisplayOptions) {
    [this.#world, this.#summary, this.#options] = [world, summary, options];
    summary.forEach(({ uses }, number) => {
      for (const use of uses) {
        const to = use.parts[0]!;
        if (use.need.kind === "flow" && !this.#sources.get(to)?.push([number, use]))
          this.#sources.set(to, [[number, use]]);
      }
    });
  }

  /** A type that holds itself is `Any` inside. */
  #guarded(numbers: readonly number[], make: () => Type): Type {
    const key = numbers.join();
    if (this.#open.has(key) || this.#left-- < 0) return ANY;
    this.#open.add(key);
    const type = make();
    this.#open.delete(key);
    return type;
  }

  output(numbers: readonly number[], hasLabels = this.#options.hasLabels): Type {
    const { isDeclared } = this.#options;
    return this.#guarded(numbers, () => {
      const held = numbers.flatMap((number) => this.#summary[number]!.values);
      const passed = numbers
        .flatMap((number) => this.#sources.get(number) ?? [])
        .map(([input, { filter }]) => {
          const type = this.#input([input]);
          if (type.kind === "variable") return type;
          const members = type.kind === "union" ? type.members : [type];
          // Its type would lose the fields that the function does not read.
          if (this.#options.isExact && members.some(({ kind }) => kind === "record" || kind === "iterable")) return ANY;
          return union(members.filter((member) => this.#world.mask(member) & (filter?.mask ?? ALL)));
        });
      // Of a sum, the other branches tell whether it is of numbers.
      const masks = held.map(({ value }) => value.mask);
      const exact = (masks.includes(Kind.number) ? Kind.number : 0) | (masks.includes(Kind.text) ? Kind.text : 0);
      // Records are told apart by the constants in their fields.
      const isTagged = isDeclared && held.filter(({ value }) => value.shape.kind === "record").length > 1;
      const types = held.map((each) =>
        each.value.mask === (NUMERIC | Kind.text) && exact && !isDeclared
          ? scalar(exact)
          : this.#value(each, hasLabels, isTagged),
      );
      const type = join(
        [...types, ...passed].flatMap((each) => (isDeclared && isOpenNumber(each) ? opened(each as Scalar) : each)),
      );
      const isMixed =
        type.kind === "union"
          ? type.members.length > 1
          : type.kind === "scalar" && ![NUMERIC, BOOLEANS].includes(type.mask) && type.mask & (type.mask - 1);
      return this.#options.isPromise && isMixed && !held.some(({ trust }) => trust === Trust.promised) ? ANY : type;
    });
  }

  #value({ value, parts, from }: Held, hasLabels = false, isTagged = false): Type {
    const { shape, changes } = value;
    if (isOutOfDate(from)) return ANY;
    if (value.stated) return value.alias ?? value.stated;
    const part = (index: number): Type =>
      changes?.all ? ANY : this.output([parts[index]!], (isTagged && shape.kind === "record") || undefined);
    switch (shape.kind) {
      case "any":
      case "input":
      case "module":
      case "namespace":
        return ANY;
      case "scalar":
        if (hasLabels && (this.#options.isDeclared ? shape.mask !== Kind.number : shape.label)) return shape;
        return scalar(shape.mask & BOOLEANS ? shape.mask | BOOLEANS : shape.mask);
      case "opaque":
        return shape.name ? { kind: "variable", name: shape.name } : { kind: "unknown" };
      case "list":
      case "table":
      case "iterable":
      case "promise":
        return { kind: shape.kind, item: part(0) };
      case "stream":
        return streamOf(part(0));
      case "tuple": {
        const members = parts.map((_, index) => part(index));
        const item = changes?.all ? ANY : join(members);
        const { length } = members;
        const isList =
          changes?.all || length < 2 || length > LONGEST_TUPLE || (length > 2 && distinct(members).length === 1);
        const isMixed = this.#options.isPromise && item.kind === "union" && item.members.length > 0;
        return isList ? listOf(isMixed ? ANY : item) : { kind: "tuple", members };
      }
      case "record": {
        const own = shape.keys.map((key, index) => ({ key, type: changes?.fields.includes(key) ? ANY : part(index) }));
        const source = shape.isCopy ? this.#world.members(part(shape.keys.length)) : [];
        const copied = source.length === 1 && source[0]!.kind === "record" ? source[0] : null;
        const isKnown = !shape.isCopy || (copied && !copied.isOpen && !this.#sources.has(parts.at(-1)!));
        const isNew = (key: string): boolean => !shape.keys.includes(key);
        const isOpen = !isKnown || changes?.all === true || changes?.fields.some(isNew) === true;
        const others = copied?.fields.filter(({ key }) => isNew(key)) ?? [];
        return isOpen && this.#options.isExact ? ANY : { kind: "record", fields: [...others, ...own], isOpen };
      }
      case "data":
        return { kind: "named", name: shape.family, args: parts.map((_, index) => part(index)) };
      case "function": {
        const inputs = parts.slice(1).map((number) => this.#input([number]));
        const rest = shape.hasRest ? inputs.pop() : undefined;
        return { kind: "function", parameters: inputs, rest, result: part(0) };
      }
      case "signature":
      case "object":
        return shape.type;
    }
  }

  #input(numbers: readonly number[]): Type {
    return this.#guarded(numbers, () => {
      const uses = numbers.flatMap((number) => this.#summary[number]!.uses);
      let mask = ALL;
      for (const { need, filter } of uses) {
        const kinds = kindsOfNeed(this.#world, need);
        const { mask: passes = ALL, doubt = 0 } = filter ?? {};
        // A `null` that is only excused is not asked for.
        const free = doubt === ALL ? ALL : ~passes | (doubt & ~Kind.null & ~Kind.false);
        if (kinds && kinds.role !== "test" && kinds.role !== "print" && kinds.role !== "finally")
          mask &= kinds.mask | free;
      }
      // Where only the program knows which kind it has, a promise of several would bring a warning.
      const varied = mask & (NUMERIC | Kind.text | Kind.list);
      const isUnsure = ({ need, filter }: Asked): boolean =>
        (varied & (filter?.mask ?? ALL) & ~(kindsOfNeed(this.#world, need)?.mask ?? ALL)) !== 0;
      if (this.#options.isPromise && uses.some(isUnsure)) return ANY;
      const flows = uses.filter(({ need }) => need.kind === "flow").map(({ parts }) => parts[0]!);
      const looks = uses.some(({ need }) => need.kind !== "flow" && need.kind !== "kinds" && need.kind !== "escape");
      if ((mask & VARIOUS) === VARIOUS) {
        // Inputs that always go to the same places need only one name.
        const name = this.#options.isExact ? numbers.join() : [...new Set(flows)].sort().join();
        return flows.length > 0 && !looks ? { kind: "variable", name } : ANY;
      }
      const { isExact = false, isPromise = false } = this.#options;
      const [input, output] = [(each: number[]) => this.#input(each), (each: number[]) => this.output(each)];
      return askedType({ world: this.#world, uses, isExact, isPromise, input, output }, mask);
    });
  }
}
