/** Writes a type in source syntax, cut down if it is large. */
import { BOOLEANS, Kind, NUMERIC, type Scalar, type Type } from "./type.ts";

const MOST_FIELDS = 6;
const LONGEST_QUOTED = 90;

/** It leaves out deeper and deeper parts until the text has at most `width` characters. */
export function printType(type: Type, width = 70): string {
  let text = "";
  for (let levels = width > 100 ? 12 : 6; levels > 0; levels--) {
    text = print(type, levels, width > 100 ? Infinity : MOST_FIELDS);
    if (text.length <= width) return text;
  }
  // A message would cut off the end, which is where a union has its `Null`.
  for (let most = MOST_FIELDS - 1; most > 0 && width <= 100 && text.length > LONGEST_QUOTED; most--)
    text = print(type, 1, most);
  return text;
}

function scalarNames({ mask, label, name }: Scalar): string[] {
  if (label ?? name) return [(label ?? name)!];
  const truth = mask & BOOLEANS;
  return [
    // Arithmetic on unknown operands gives either, and few programs mean a BigInt.
    mask & NUMERIC ? (mask & Kind.number ? "Number" : "BigInt") : "",
    mask & Kind.text ? "Text" : "",
    truth === BOOLEANS ? "Boolean" : truth ? String(truth === Kind.true) : "",
    mask & Kind.null ? "Null" : "",
  ].filter(Boolean);
}

function choice(all: readonly string[]): string {
  const names = [...new Set(all)].sort((a, b) => Number(a === "Null") - Number(b === "Null"));
  return names.length > 1 ? `(OR ${names.join(" ")})` : (names[0] ?? "_");
}

function print(type: Type, levels: number, most: number): string {
  const part = (inner: Type): string => {
    const isWord = ["any", "unknown", "scalar", "variable"].includes(inner.kind) || ("args" in inner && !inner.args[0]);
    return levels > 1 || isWord ? print(inner, levels - 1, most) : "…";
  };
  const form = (head: string, parts: readonly Type[]): string =>
    parts.length === 0 ? head : `(${[head, ...parts.map(part)].join(" ")})`;
  const capital = type.kind[0]!.toUpperCase() + type.kind.slice(1);
  switch (type.kind) {
    case "any":
    case "unknown":
      return capital;
    case "scalar":
      return choice(scalarNames(type));
    case "variable":
      return type.name;
    case "list":
    case "promise":
    case "table":
    case "iterable":
      return form(capital, [type.item]);
    case "tuple":
      return `[${type.members.map(part).join(" ")}]`;
    case "record": {
      const name = (key: string): string =>
        /^[^\s\d()[\]{}|"#.@][^\s()[\]{}|"#.@]*$/.test(key) ? key : JSON.stringify(key);
      const fields = type.fields.slice(0, most).map(({ key, type }) => `${name(key)} :: ${part(type)}`);
      if (fields.length < type.fields.length || type.isOpen) fields.push("…");
      return fields.length === 0 ? "{}" : `{ ${fields.join(" | ")} }`;
    }
    case "named":
      return form(type.name.name, type.args);
    case "foreign":
      return form([...(type.name.specifier === null ? ["js"] : []), ...type.name.path].join("."), type.args);
    case "object":
      return type.written ? print({ kind: "foreign", name: type.written, args: type.args }, levels, most) : type.label;
    case "function":
      return form("->", [...type.parameters, ...(type.rest ? [type.rest] : []), type.result]);
    case "union": {
      const flat = (member: Type): string[] =>
        member.kind === "union"
          ? member.members.flatMap(flat)
          : member.kind === "scalar"
            ? scalarNames(member)
            : [print(member, levels, most)];
      return choice(flat(type));
    }
  }
}
