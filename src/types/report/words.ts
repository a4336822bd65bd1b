/** Values, needs and places, in the words of a message. */
import type { Span } from "../../diagnostics/source.ts";
import { didYouMean } from "../../diagnostics/problem.ts";
import { remedies } from "../../diagnostics/type-problems.ts";
import { type Kinds, type Need, type Slot, type Value, type Where } from "../flow/graph.ts";
import { isSlip } from "../flow/slips.ts";
import type { Solver } from "../flow/solver.ts";
import { kindsOfNeed, suits } from "../flow/suits.ts";
import { printType } from "../stated/print.ts";
import { BOOLEANS, Kind, NUMERIC } from "../stated/type.ts";
import type { World } from "../stated/world.ts";
import { display } from "../summary/display.ts";
import { summarise } from "../summary/summarise.ts";

export interface Located {
  /** `line:column`, after the file's name if it is another module's. */
  readonly place: string;
  readonly text: string;
}

export interface Places {
  readonly module: string;
  locate(where: Where): Located;
  textOf(span: Span): string;
}

export function showSlot(solver: Solver, slot: Slot, hasLabels = false): string {
  return printType(display(solver.world, summarise(solver, [slot]), { hasLabels }));
}

export function showValue(solver: Solver, value: Value, hasLabels = false): string {
  return showSlot(solver, solver.holding(value), hasLabels);
}

const kindNames: readonly (readonly [number, string])[] = [
  [NUMERIC, "a number"],
  [Kind.text, "a text"],
  [BOOLEANS, "a Boolean"],
  [Kind.list, "a list"],
  [Kind.record, "a record"],
  [Kind.function, "a function"],
  [Kind.promise, "a promise"],
  [Kind.null, "`null`"],
];

export function needInWords(world: World, need: Need): string {
  if (need.kind === "fit") return `\`${printType(need.type)}\``;
  if (need.kind === "field") return `a value with \`${need.name}\``;
  if (need.kind === "call")
    return need.method ? `a value with \`${need.method}\`` : need.isNew ? "a class" : "a function";
  const kinds = kindsOfNeed(world, need);
  if (!kinds || kinds.role === "test") return "a value";
  const { what, mask, families = [], labels = [], labelled = 0, lengths } = kinds;
  const words = kindNames.flatMap(([each, word]) =>
    !(each & mask & ~labelled) ? [] : each === Kind.list && lengths ? `a list of ${lengths.join(" or ")}` : word,
  );
  const quoted = [...families.map(({ name }) => name), ...labels.slice(0, 4)].map((name) => `\`${name}\``);
  return what ?? ([...quoted, ...words].join(" or ") || "a constructor");
}

/** A guess at what was meant. It chooses the hint, and nothing else. */
export function remedyFor(solver: Solver, value: Value, need: Need | null): string | null {
  const { world } = solver;
  const { shape, mask, parts } = value;
  const kinds: Kinds | null = need && kindsOfNeed(world, need);
  const wanted = kinds?.mask ?? 0;
  const isHeld = (slot: Slot | undefined): boolean =>
    !need || (slot?.arrivals.some((each) => suits(world, each.value, need)) ?? false);
  if (mask === Kind.promise) return remedies.await;
  if (mask === Kind.null) return remedies.testForNull;
  if (mask === Kind.stream) return remedies.walkAsync;
  if (mask === Kind.sequence && wanted & Kind.list) return remedies.makeList;
  const word = shape.kind === "scalar" && mask === Kind.text ? shape.label?.toLowerCase() : undefined;
  const meant = word && kinds?.labels?.find((label) => label.toLowerCase() === word || isSlip(word, label));
  if (meant) return didYouMean(meant);
  if (shape.kind === "opaque") return shape.name ? remedies.typeParameter(shape.name) : remedies.testFirst;
  if (need?.kind === "fit" && need.type.kind === "variable") return remedies.typeParameter(need.type.name);
  const family = kinds?.families?.length === 1 ? world.family(kinds.families[0]!) : null;
  const wrappers = [...(family?.variants ?? [])].filter(
    ([tag, fields]) =>
      !tag.includes(":") && fields.length === 1 && (fields[0]!.kind === "variable" || world.mask(fields[0]!) & mask),
  );
  if (wrappers.length > 0) return remedies.wrap(wrappers[0]![0]);
  if (shape.kind === "data") {
    const own = world.family(shape.family);
    if (own?.name.module === "nuloop:dict") return kinds?.what?.includes("record") ? remedies.dictGet : null;
    const tag = (shape.tags ?? [...(own?.variants.keys() ?? [])]).find(
      (tag) => own?.variants.get(tag)?.length === 1 && !tag.includes(":"),
    );
    return tag && !family ? remedies.unwrap(tag) : null;
  }
  if (mask === Kind.text && wanted & NUMERIC)
    return shape.kind === "scalar" && /^"-?[\d.]+"$/.test(shape.label ?? "")
      ? remedies.dropQuotes
      : remedies.parseNumber;
  if (mask === Kind.number && wanted & Kind.text && !(wanted & (Kind.list | Kind.number))) return remedies.show;
  if (mask & NUMERIC && wanted & NUMERIC && !kinds?.labels)
    return mask === Kind.bigint && !(wanted & Kind.object) ? remedies.toNumber : remedies.mixedNumbers;
  if (mask === Kind.list && kinds?.role === "print") return remedies.joinLists;
  if (mask === Kind.record && kinds?.role === "print") return remedies.showValue;
  if (mask & (Kind.list | Kind.record) && kinds?.what === "a number or a text") return remedies.compare;
  if (mask === Kind.list && wanted & Kind.opaque && wanted & BOOLEANS) return remedies.compare;
  if (mask === Kind.list && need && !(wanted & Kind.list) && isHeld(parts[0])) return remedies.spread;
  return null;
}
