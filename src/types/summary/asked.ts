/** The type that the uses of one input ask for. */
import { isRelaxing } from "../flow/filters.ts";
import { kindsOfNeed } from "../flow/suits.ts";
import { join, streamOf } from "../stated/join.ts";
import { ALL, ANY, BOOLEANS, type Field, Kind, listOf, NEVER, NULL, NUMERIC } from "../stated/type.ts";
import { scalar, SCALARS, type Type, union } from "../stated/type.ts";
import type { World } from "../stated/world.ts";
import type { Asked } from "./summarise.ts";

interface Asking {
  readonly world: World;
  readonly uses: readonly Asked[];
  readonly isExact: boolean;
  readonly isPromise: boolean;
  /** The types of other nodes of the summary. */
  readonly input: (numbers: number[]) => Type;
  readonly output: (numbers: number[]) => Type;
}

/** What is asked of the part that these uses take out. */
function partType({ uses, input }: Asking, test: (use: Asked) => boolean, index = 0): Type {
  const numbers = [...new Set(uses.filter(test).map(({ parts }) => parts[index]!))];
  return numbers.length > 0 ? input(numbers.sort()) : ANY;
}

const itemType = (asking: Asking): Type => partType(asking, ({ need }) => /^(items|index|element)$/.test(need.kind));

function listType(asking: Asking, [length = 0, ...others]: readonly number[] = []): Type {
  const itemAt = (at: number): Type => partType(asking, ({ need }) => need.kind === "index" && need.at === at);
  if (length > 1 && others.length === 0)
    return { kind: "tuple", members: Array.from({ length }, (_, at) => itemAt(at)) };
  const isByPlace = asking.uses.some(({ need }) => need.kind === "index" && need.at > 0 && !need.isExact);
  return listOf(isByPlace ? ANY : itemType(asking));
}

function functionType(asking: Asking, method?: string): Type {
  const calls = asking.uses.filter(({ need }) => need.kind === "call" && need.method === method);
  const isOdd = ({ need, parts }: Asked): boolean =>
    parts.length !== calls[0]!.parts.length || (need.kind === "call" && Boolean(need.isSpread ?? need.isNew));
  if (calls.length === 0 || calls.some(isOdd)) return ANY;
  const given = calls[0]!.parts.slice(1).map((_, index) => asking.output(calls.map(({ parts }) => parts[index + 1]!)));
  const parameters = given.map((type) => (type === NEVER ? ANY : type));
  return { kind: "function", parameters, result: partType(asking, (use) => calls.includes(use)) };
}

function fieldOf(asking: Asking, key: string): Field {
  const reads = asking.uses.filter(({ need }) => need.kind === "field" && need.mode !== "adds" && need.name === key);
  const type = partType(asking, (use) => reads.includes(use));
  const isSure = ({ need, filter }: Asked): boolean =>
    need.kind === "field" && need.mode !== "tested" && !isRelaxing(filter) && filter?.doubt !== ALL;
  return { key, type: reads.some(isSure) || type.kind === "any" ? type : union([type, NULL]) };
}

/** A stated type that one of the uses has, if it takes all the kinds. */
function statedType({ world, uses, isPromise }: Asking, mask: number): Type | undefined {
  const stated = uses.flatMap(({ need }) => (need.kind === "fit" ? need.type : []));
  const type = stated.find((type) => (mask & ~Kind.null & ~world.mask(type)) === 0);
  const asksMore = uses.some(({ need }) => need.kind === "field") && world.members(type ?? ANY)[0]?.kind === "record";
  if (!type || (asksMore && isPromise)) return undefined;
  return mask & Kind.null & ~world.mask(type) ? union([type, NULL]) : type;
}

/** `kinds` are those that all the uses take. */
export function askedType(asking: Asking, kinds: number): Type {
  const { world, uses, isExact, isPromise } = asking;
  const stated = statedType(asking, kinds);
  if (stated) return stated;
  const all = uses.flatMap(({ need }) => kindsOfNeed(world, need) ?? []);
  const fields = uses.flatMap(({ need, filter }) =>
    need.kind === "field" && need.mode !== "adds" ? { name: need.name, filter } : [],
  );
  const methods = [...new Set(uses.flatMap(({ need }) => (need.kind === "call" ? (need.method ?? []) : [])))];
  const hasMembers = fields.length + methods.length > 0;
  const isBuiltIn =
    (methods.length > 0 || fields.some(({ name }) => name === "length")) &&
    kinds & (SCALARS | Kind.list | Kind.promise);
  let mask = kinds;
  if (fields.length > 0 && !isBuiltIn && mask & Kind.record) {
    // A value of another kind is meant only if a test keeps it from the fields.
    const spared = fields.reduce((all, { filter }) => all | ~(filter?.mask ?? ALL), 0) & ALL & ~Kind.false;
    if (spared & mask & Kind.function || (isExact && !isPromise && mask & ~spared & NUMERIC)) return ANY;
    mask &= spared | Kind.record | Kind.null;
  }
  if (mask & Kind.sequence && mask & Kind.text && mask & Kind.list && methods.length === 0 && !(mask & Kind.record)) {
    const item = itemType(asking);
    const others = [
      ...(mask & Kind.stream ? [streamOf(item)] : []),
      ...(mask & NUMERIC ? [scalar(mask & NUMERIC)] : []),
    ];
    return union([{ kind: "iterable", item }, ...others]);
  }
  const families = mask & Kind.data ? all.find(({ families }) => families)?.families : [];
  if (!families && fields.length === 0) return ANY;
  const list = mask & Kind.list ? listType(asking, all.find(({ lengths }) => lengths)?.lengths) : null;
  // What is only indexed may be any object, though it is mostly a list.
  if (mask & Kind.record && !hasMembers) return !isExact && list?.kind === "list" ? list : ANY;

  const members = list ? [list] : [];
  if (mask & SCALARS) members.push(scalar(mask & SCALARS & (mask & Kind.number ? ~BOOLEANS : ALL)));
  if (mask & Kind.promise)
    members.push({ kind: "promise", item: partType(asking, ({ need }) => need.kind === "await") });
  for (const family of (families ?? []).map((name) => world.family(name))) {
    const isOwn = ({ need }: Asked): boolean => need.kind === "data" && world.family(need.family) === family;
    const args = family?.parameters.map((_, index) => partType(asking, isOwn, index));
    members.push(family ? { kind: "named", name: family.name, args: args! } : ANY);
  }
  if (mask & Kind.function && !hasMembers) members.push(functionType(asking));
  if (mask & Kind.record && !isBuiltIn) {
    const read = [...new Set(fields.map(({ name }) => name))].map((key) => fieldOf(asking, key));
    members.push({
      kind: "record",
      fields: [...read, ...methods.map((key) => ({ key, type: functionType(asking, key) }))],
    });
  }
  return members.length > 0 ? join(members) : ANY;
}
