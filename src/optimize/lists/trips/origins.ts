/** Says of a value which variables its lists come from. It is rough, and only serves warnings. */
import type { Span } from "../../../diagnostics/source.ts";
import type * as Tree from "../../tree/tree.ts";
import type { Copy } from "../plan.ts";

/** The part of `root` at the keys `from` is now at the keys `to` of the value. With no root, it is some new list. */
export interface Origin {
  readonly root: Tree.Variable | null;
  readonly from: string;
  readonly to: string;
  /** Where it was made longer or shorter on the way. */
  readonly step: { readonly span: Span; readonly grows: boolean } | null;
  /** Where that took a copy. */
  readonly copy: Copy | null;
}

export type Origins = readonly Origin[];

/** Past these, origins are forgotten, which can only lose a warning. */
const MOST_ORIGINS = 12;
const LONGEST_PATH = 80;

export const NO_ORIGINS: Origins = [];
export const NEW_LIST: Origins = [{ root: null, from: "", to: "", step: null, copy: null }];

export const itself = (root: Tree.Variable): Origins => [{ root, from: "", to: "", step: null, copy: null }];

/** Keys are joined into a path as they are, so each has its own end. */
export const pathOf = (key: string | number): string => `${key}\n`;

/** The origins that are forgotten first are those with no step, and those deep within a value. */
const remotenessOf = ({ from, to, step }: Origin): number => (step ? 0 : LONGEST_PATH) + from.length + to.length;

export function union(all: readonly Origins[]): Origins {
  const filled = all.filter((origins) => origins.length > 0);
  if (filled.length < 2) return filled[0] ?? NO_ORIGINS;
  const distinct = new Map<string, Origin>();
  for (const origins of filled) {
    for (const origin of origins) {
      const { root, from, to, step, copy } = origin;
      distinct.set(`${root?.id} ${from} ${to} ${!step} ${copy?.span.start}`, origin);
    }
  }
  const found = [...distinct.values()];
  return found.length > MOST_ORIGINS
    ? found.sort((a, b) => remotenessOf(a) - remotenessOf(b)).slice(0, MOST_ORIGINS)
    : found;
}

/** The origins of a part of the value. The items of a list that has changed are not followed. */
export function partAt(origins: Origins, path: string): Origins {
  const parts: Origin[] = [];
  for (const { root, from, to, step, copy } of origins) {
    if (to.startsWith(path)) parts.push({ root, from, to: to.slice(path.length), step, copy });
    else if (root && !step && path.startsWith(to) && from.length <= LONGEST_PATH)
      parts.push({ root, from: from + path.slice(to.length), to: "", step, copy });
  }
  return parts;
}

export function placedAt(origins: Origins, path: string): Origins {
  return origins
    .filter(({ to }) => to.length <= LONGEST_PATH)
    .map(({ root, from, to, step, copy }) => ({ root, from, to: path + to, step, copy }));
}

export function stepped(origins: Origins, step: Origin["step"], copy: Copy | null = null): Origins {
  return origins
    .filter(({ to }) => to === "")
    .map(({ root, from, to, copy: earlier }) => ({ root, from, to, step, copy: earlier ?? copy }));
}

/** What a function's result comes from. */
export interface Summary {
  readonly parameters: readonly Tree.Variable[];
  readonly origins: Origins;
}

/** The origins of a call's result. `copyOf` says whether a step of the callee on that argument is a copy. */
export function applied(
  { parameters, origins }: Summary,
  args: readonly Origins[],
  copyOf: (origin: Origin, index: number) => Copy | null,
): Origins {
  return union(
    origins.map((origin) => {
      const index = parameters.indexOf(origin.root!);
      if (index < 0) return [origin];
      const given = partAt(args[index] ?? NO_ORIGINS, origin.from);
      return placedAt(origin.step ? stepped(given, origin.step, copyOf(origin, index)) : given, origin.to);
    }),
  );
}
