/** Writes a type in source syntax, cut down if it is large. */
import { joinAll, widen } from "./combine.ts";
import { ANY_FUNCTION, Kind, NUMERIC, type Type } from "./type.ts";

const MOST_FIELDS = 6;
const LONGEST_QUOTED = 90;

const scalarNames: Readonly<Record<number, string>> = {
  [Kind.number]: "Number",
  [Kind.bigint]: "BigInt",
  [Kind.text]: "Text",
  [Kind.boolean]: "Boolean",
  [Kind.null]: "Null",
};

/** It leaves out deeper and deeper parts until the text has at most `width` characters. */
export function printType(type: Type, width = 70): string {
  let text = "";
  for (let levels = 6; levels > 0; levels--) {
    text = print(type, levels, width > 100 ? Infinity : MOST_FIELDS);
    if (text.length <= width) return text;
  }
  // A message would cut off the end, which is where a union has its `Null`.
  for (let most = MOST_FIELDS - 1; most > 0 && width <= 100 && text.length > LONGEST_QUOTED; most--)
    text = print(type, 1, most);
  return text;
}

function print(type: Type, levels: number, most: number): string {
  if (type.alias) return type.alias;
  const part = (inner: Type): string =>
    levels > 1 || inner.size === 1 || inner.alias ? print(inner, levels - 1, most) : "…";
  const form = (head: string, parts: readonly Type[]): string => `(${[head, ...parts.map(part)].join(" ")})`;
  switch (type.kind) {
    case "any":
      return "Any";
    case "never":
      return "_";
    case "scalar":
      return scalarNames[type.mask]!;
    case "parameter":
      return type.name;
    case "list":
      return form("List", [type.item]);
    case "promise":
      return form("Promise", [type.value]);
    case "tuple": {
      const item = joinAll(
        type.members.map((member) => (member.kind === "record" && member.alias ? member : widen(member))),
      );
      const isPlainList = type.members.length !== 2 && item.kind !== "union" && item.kind !== "any";
      return isPlainList ? form("List", [item]) : `[${type.members.map(part).join(" ")}]`;
    }
    case "record": {
      const name = (key: string): string =>
        /^[^\s\d()[\]{}|"#.@][^\s()[\]{}|"#.@]*$/.test(key) ? key : JSON.stringify(key);
      const fields = [...type.fields].slice(0, most).map(([key, field]) => `${name(key)} :: ${part(field)}`);
      if (fields.length < type.fields.size || (type.others === "any" && fields.length > 0)) fields.push("…");
      return fields.length === 0 ? "{}" : `{ ${fields.join(" | ")} }`;
    }
    case "data": {
      const { name } = type.family.definition.symbol;
      return type.args.length === 0 ? name : form(name, type.args);
    }
    case "signature":
      if (type === ANY_FUNCTION) return "(-> …)";
      return form("->", [...type.parameters, ...(type.rest ? [type.rest] : []), type.result]);
    case "closure":
      return `(-> ${"Any ".repeat(type.func.parameters.length + Number(type.func.rest !== null))}Any)`;
    case "operator":
      return `(-> ${"Any ".repeat(type.primitive.parameters.length)}Any)`;
    case "union": {
      // Arithmetic on unknown operands gives either, and few programs mean a BigInt.
      if (type.hash === NUMERIC.hash) return "Number";
      const members = type.members.toSorted((a, b) => Number(a.mask === Kind.null) - Number(b.mask === Kind.null));
      const names = [...new Set(members.map((member) => print(member, levels, most)))];
      return names.length === 1 ? names[0]! : `(OR ${names.join(" ")})`;
    }
  }
}
