/** The inferred type of an export, as if a signature had stated it. A declaration file is made from that. */
import type { Analysis } from "../analysis.ts";
import { libraryName } from "../resolve/library.ts";
import * as Written from "../resolve/signatures.ts";
import type { Definitions } from "./infer/definitions.ts";
import { TYPES } from "./interface.ts";
import { Types } from "./queries.ts";
import { BOOLEANS, Kind, type Scalar, type Type, type TypeName } from "./stated/type.ts";

const builtin = (name: Written.BuiltinType, ...args: Written.Type[]): Written.Type => ({ kind: "builtin", name, args });

const scalarNames = [
  [Kind.number, "Number"],
  [Kind.bigint, "BigInt"],
  [Kind.text, "Text"],
  [BOOLEANS, "Boolean"],
  [Kind.null, "Null"],
] as const;
const holderNames = { list: "List", promise: "Promise", table: "Table", iterable: "Iterable" } as const;

function ofScalar({ mask, label }: Scalar): Written.Type {
  if (label !== undefined && mask === Kind.text) return { kind: "literal", value: JSON.parse(label) as string };
  const members = scalarNames.flatMap(([kinds, name]): Written.Type[] => {
    if (kinds === BOOLEANS && mask === Kind.true) return [{ kind: "literal", value: true }];
    if (kinds === BOOLEANS && mask === Kind.false) return [{ kind: "literal", value: false }];
    return kinds & mask ? [builtin(name)] : [];
  });
  return members.length === 1 ? members[0]! : { kind: "union", members };
}

/** `null` if this module has no way to name the type. */
function symbolOf(
  { program, module }: Analysis,
  { written, solver }: Definitions,
  name: TypeName,
): Written.TypeSymbol | null {
  const definition = solver.world.definition(name);
  if (!definition) return null;
  const isIt = (other: TypeName): boolean => solver.world.definition(other) === definition;
  for (const [symbol, other] of written.names) if (isIt(other)) return symbol;
  const library = libraryName(definition.name.module);
  const files = library
    ? [{ from: "file", specifier: library, path: definition.name.module } as const]
    : module.imports;
  for (const file of files) {
    const exported =
      file.from === "file" && program.read(TYPES, file.path)?.exportedTypes.find(([, other]) => isIt(other));
    if (exported) return { name: name.name, arity: definition.parameters.length, origin: { file, name: exported[0] } };
  }
  return null;
}

const found = new WeakMap<Analysis, Types>();

/** `null` where none is known. */
export function inferredType(analysis: Analysis, exportedName: string): Written.Type | null {
  const types = found.get(analysis) ?? found.set(analysis, new Types(analysis)).get(analysis)!;
  const variable = analysis.module.exports.find(({ name }) => name === exportedName)?.variable ?? null;
  const whole =
    variable || exportedName === "default" ? types.typeOf(variable, { isExact: true, isDeclared: true }) : null;

  function convert(type: Type): Written.Type {
    switch (type.kind) {
      case "any":
        return Written.ANY;
      case "unknown":
        return builtin("Unknown");
      case "scalar":
        return ofScalar(type);
      case "variable":
        return type;
      case "list":
      case "promise":
      case "table":
      case "iterable":
        return builtin(holderNames[type.kind], convert(type.item));
      case "tuple":
      case "union":
        return { kind: type.kind, members: type.members.map(convert) };
      case "record":
        return { kind: "record", fields: type.fields.map(({ key, type }) => ({ key, type: convert(type) })) };
      case "function": {
        const { parameters, rest, result, others, least = parameters.length } = type;
        if (others?.length || least < parameters.length) return Written.ANY;
        return {
          kind: "function",
          parameters: [...parameters, ...(rest ? [rest] : [])].map(convert),
          result: convert(result),
          rest: rest && true,
        };
      }
      case "named": {
        const symbol = symbolOf(analysis, types.definitions!, type.name);
        return symbol ? { kind: "defined", symbol, args: type.args.map(convert) } : Written.ANY;
      }
      case "foreign":
      case "object": {
        const name = type.kind === "object" ? type.written : type.name;
        const isReached = name && (name.importer === analysis.source.filename || !/^[./]/.test(name.specifier ?? ""));
        return isReached ? { kind: "foreign", name, args: type.args.map(convert) } : Written.ANY;
      }
    }
  }
  return whole && whole.kind !== "any" ? convert(whole) : null;
}
