/** Generates programs that are right by construction: each expression is made for a type that is chosen first. */
import { Dice } from "../differential/generator/context.ts";

type Type =
  | { readonly kind: "Number" | "Text" | "Boolean" }
  | { readonly kind: "List" | "Option" | "Nullable"; readonly of: Type }
  | { readonly kind: "Pair" | "Record" | "Function"; readonly first: Type; readonly second: Type };

type Names = readonly (readonly [name: string, type: string])[];

const [NUMBER, TEXT, BOOLEAN] = (["Number", "Text", "Boolean"] as const).map((kind): Type => ({ kind }));

function written(type: Type): string {
  if ("of" in type)
    return type.kind === "Nullable" ? `(OR ${written(type.of)} Null)` : `(${type.kind} ${written(type.of)})`;
  if (!("first" in type)) return type.kind;
  const [first, second] = [written(type.first), written(type.second)];
  return type.kind === "Pair"
    ? `[${first} ${second}]`
    : type.kind === "Record"
      ? `{ left :: ${first} | right :: ${second} }`
      : `(-> ${first} ${second})`;
}

const HEADER = `(TYPE (Option a) | *none | (*some a))
(FUNCTION same | (same x) x)
(FUNCTION apply-to :: (-> a (-> a b) b) | (apply-to x f) (f x))
(FUNCTION or-else | (or-else (*some x) _) x | (or-else *none x) x)
(FUNCTION each | (each [] _) [] | (each [x @rest] f) [(f x) @(each rest f)])`;

export function soundProgram(seed: number): string {
  const dice = new Dice(seed);
  const pick = <Item>(...items: Item[]): Item => items[dice.between(0, items.length - 1)]!;
  let count = 0;

  function anyType(depth = 2): Type {
    if (depth === 0 || dice.chance(0.4)) return pick(NUMBER!, TEXT!, BOOLEAN!);
    if (dice.chance(0.5)) return { kind: pick("List", "Option", "Nullable"), of: anyType(depth - 1) };
    return { kind: pick("Pair", "Record", "Function"), first: anyType(depth - 1), second: anyType(depth - 1) };
  }

  function make(type: Type, names: Names, depth: number): string {
    const known = names.filter(([, other]) => other === written(type));
    if (known.length > 0 && dice.chance(depth <= 0 ? 0.9 : 0.3)) return pick(...known)[0];
    const of = (wanted: Type, ...more: [string, Type][]) =>
      make(wanted, [...names, ...more.map(([name, its]) => [name, written(its)] as const)], depth - 1);
    const [x, y, other] = [`x${count++}`, `y${count++}`, anyType()];
    const listOf = (item: Type): Type => ({ kind: "List", of: item });
    if (depth > 0 && dice.chance(0.6)) {
      return pick(
        () => `(IF ${of(BOOLEAN!)} ${of(type)} ${of(type)})`,
        () => `(LET ${x} <= ${of(other)} ${of(type, [x, other])})`,
        () => `(same ${of(type)})`,
        () => `(apply-to ${of(other)} -> ${x} ${of(type, [x, other])})`,
        () => `(or-else ${of({ kind: "Option", of: type })} ${of(type)})`,
        () => `(fold ${of(type)} ${of(listOf(other))} -> ${x} ${y} ${of(type, [x, type], [y, other])})`,
        () =>
          `(MATCH (same ${of(listOf(other))}) | [] ${of(type)} | [${x} @${y}] ${of(type, [x, other], [y, listOf(other)])})`,
        () =>
          `(LET ${x} <= ${of({ kind: "Nullable", of: other })} (IF (= ${x} null) ${of(type)} ${of(type, [x, other])}))`,
        () =>
          `(LET [${x} ${y}] <= ${of({ kind: "Pair", first: other, second: type })} ${of(type, [x, other], [y, type])})`,
        () => `(same ${of({ kind: "Record", first: type, second: other })}).left`,
        () => `((same ${of({ kind: "Function", first: other, second: type })}) ${of(other)})`,
        () =>
          `(WITH-LOOP go${x} | ${x} <= ${of(type)} | ${y} <= 0 (IF (> ${y} 2) ${x} (go${x} ${of(type, [x, type])} (+ ${y} 1))))`,
      )();
    }
    const leafOr = (leaf: string, ...ways: (() => string)[]) => (depth <= 0 ? leaf : pick(...ways)());
    switch (type.kind) {
      case "Number":
        return leafOr(
          "2",
          () => `(+ ${of(type)} ${of(type)})`,
          () => `(size ${of(pick(TEXT!, listOf(other)))})`,
        );
      case "Text":
        return leafOr(
          pick('"a"', '"7"'),
          () => `(++ ${of(type)} ${of(NUMBER!)})`,
          () => `((same ${of(type)}).trim)`,
        );
      case "Boolean":
        return leafOr(
          pick("true", "false"),
          () => `(< ${of(NUMBER!)} 3)`,
          () => `(AND ${of(type)} (= ${of(TEXT!)} "a"))`,
        );
      case "List":
        return leafOr(
          "[]",
          () => `[${of(type.of)} @(same ${of(type)})]`,
          () => `[${of(type.of)} ${of(type.of)}]`,
          () => `(${pick("map", "each")} ${of(listOf(other))} -> ${x} ${of(type.of, [x, other])})`,
        );
      case "Option":
        return dice.chance(0.3) ? "*none" : `(*some ${of(type.of)})`;
      case "Nullable":
        return dice.chance(0.3) ? "null" : of(type.of);
      case "Pair":
        return `[${of(type.first)} ${of(type.second)}]`;
      case "Record":
        return `{ left <= ${of(type.first)} | right <= ${of(type.second)}${pick("", " | extra <= 1")} }`;
      case "Function":
        return `(-> ${x} ${of(type.second, [x, type.first])})`;
    }
  }

  const lines = [HEADER];
  const names: [string, string][] = [];
  for (let index = 0; index < 4; index++) {
    const [first, second] = [anyType(), anyType()];
    const signature = written({ kind: "Function", first, second });
    const body = make(second, [...names, ["it", written(first)]], 3);
    lines.push(`(FUNCTION f${index}${pick("", ` :: ${signature}`)} | (f${index} it) ${body})`);
    lines.push(`v${index} <= (f${index} ${make(first, names, 2)})`);
    names.push([`f${index}`, signature], [`v${index}`, written(second)]);
  }
  return lines.join("\n");
}
