/** Makes an inferred type fit for TypeScript's callers, who cannot use a union until they have narrowed it. */
import { ANY, type BuiltinType, type Type } from "../resolve/signatures.ts";
import { OPEN_NUMBER } from "../types/index.ts";
import { isBuiltin } from "./declared-shapes.ts";
import { UNDEFINED } from "./declared-types.ts";
import { mapParts, partsOf } from "./definitions.ts";

const NUMBER: Type = { kind: "builtin", name: "Number", args: [] };

const isOpen = (type: Type): boolean => type.kind === "variable" && type.name === OPEN_NUMBER.name;
const offers = (type: Type, name: BuiltinType): boolean =>
  type.kind === "union" && type.members.some((member) => isBuiltin(member, name));
const isOperand = (type: Type): boolean => offers(type, "Number") && offers(type, "BigInt");
const has = (type: Type, test: (part: Type) => boolean): boolean =>
  test(type) || partsOf(type).some((part) => has(part, test));

/**
 * The overloads. Arithmetic on the arguments gives a number for numbers, and otherwise `any`:
 *
 *     function times(a: number, b: number): number;
 *     function times(a: number | bigint, b: number | bigint): any;
 */
export function overloadsOf(inferred: Type): Type[] {
  const type = withAllFields(widened(inferred));
  const general = (part: Type): Type => (isOpen(part) ? ANY : mapParts(part, general));
  if (type.kind !== "function" || !has(type, isOpen)) return [general(type)];
  const isGiven = (test: (part: Type) => boolean): boolean => type.parameters.some((each) => has(each, test));
  // An operand may come from within an argument of which nothing is known.
  if (isGiven((part) => isBuiltin(part, "Any"))) return [general(type)];
  // With no operand from outside, the other branches of a recursion tell that it is of numbers.
  const settled = (part: Type): Type =>
    part.kind === "union" && offers(part, "Number")
      ? { ...part, members: part.members.filter((each) => !isOpen(each)).map(settled) }
      : mapParts(part, settled);
  if (!isGiven(isOperand)) return [general(settled(type))];

  const closed = (part: Type): Type => (isOpen(part) ? NUMBER : mapParts(part, closed));
  const narrowed = (part: Type): Type =>
    part.kind === "union" && isOperand(part)
      ? { ...part, members: part.members.filter((each) => !isBuiltin(each, "BigInt") && !isBuiltin(each, "Text")) }
      : mapParts(part, narrowed);
  return [closed({ ...type, parameters: type.parameters.map(narrowed) }), general(type)];
}

/** An empty list, and a field that is only `null`, are mostly there to be filled. */
function widened(whole: Type): Type {
  const type = mapParts(whole, widened);
  if (type.kind === "record") return mapParts(type, (field) => (isBuiltin(field, "Null") ? ANY : field));
  if (!isBuiltin(type, "List")) return type;
  return mapParts(type, (item) => (item.kind === "union" && item.members.length === 0 ? ANY : item));
}

/** Each record of a union says that it lacks the others' fields, so that a caller may test for one. */
function withAllFields(whole: Type): Type {
  const type = mapParts(whole, withAllFields);
  if (type.kind !== "union") return type;
  const keys = new Set(
    type.members.flatMap((each) => (each.kind === "record" ? each.fields.map(({ key }) => key) : [])),
  );
  return mapParts(type, (member) => {
    if (member.kind !== "record") return member;
    const lacking = [...keys].filter((key) => !member.fields.some((field) => field.key === key));
    return { ...member, fields: [...member.fields, ...lacking.map((key) => ({ key, type: UNDEFINED }))] };
  });
}
