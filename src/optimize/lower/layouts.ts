/**
 * The variables of a unit, and the JavaScript functions that it becomes.
 *
 * A unit that takes hidden arguments (which member to start at, an offset, a shared list, whether it is in a chain, a
 * budget) is a *worker*. Its members are then wrappers, so that every function value has only its own parameters.
 */
import type * as Core from "../../resolve/core.ts";
import { javascriptName } from "../../resolve/spelling.ts";
import { type CallSite, hostOf, type Member, type Unit } from "../calls/plan.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import type { Lowering } from "./lowering.ts";

/** A variable that holds a parameter, or something that goes with it. */
export interface Slot {
  readonly parameter: Core.Variable;
  readonly role: "value" | "offset" | "shared";
  readonly variable: Flow.Variable;
}

export interface Layout {
  /** The members that are not placed inside another. */
  readonly heads: readonly Member[];
  readonly slots: ReadonlyMap<Member, readonly Slot[]>;
  /** With several heads: the index of the one to run. */
  readonly state: Flow.Variable | null;
  /** The slots that a call fills. The others start from their defaults. */
  readonly passed: readonly Flow.Variable[];
  readonly worker: Flow.Variable | null;
  readonly chained: Flow.Variable | null;
  readonly budget: Flow.Variable | null;
  /** The members that exist as functions of their own name, with their parameters. */
  readonly functions: ReadonlyMap<Member, { variable: Flow.Variable; parameters: readonly Flow.Variable[] }>;
}

/** How many more slots than the longest parameter list needs may be spent, to keep each parameter's own name. */
const SPARE_SLOTS = 4;

export function slotsOf(l: Lowering, { parameters }: Member): Slot[] {
  const slots: Slot[] = [];
  const add = (parameter: Core.Variable, role: Slot["role"], name: string): void => {
    slots.push({ parameter, role, variable: build.variable(name) });
  };
  for (const parameter of parameters) {
    add(parameter, "value", parameter.name);
    if (l.lists.views.has(parameter)) add(parameter, "offset", `${parameter.name}-at`);
    if (l.lists.sharing.has(parameter)) add(parameter, "shared", `${parameter.name}-shared`);
  }
  return slots;
}

export function staysInHeapGroup({ from, target, chained }: CallSite): boolean {
  return !chained && target !== null && target.unit.heap !== null && hostOf(from)?.heap === target.unit.heap;
}

export function passesChain({ from, target, chained, tail }: CallSite): boolean {
  return tail !== "no" && !chained && target?.unit.chains === true && hostOf(from)!.chains;
}

/** Whether a call that is no jump has hidden arguments to give. */
export function callsWorker(l: Lowering, site: CallSite): boolean {
  return site.how === "call" && (staysInHeapGroup(site) || passesChain(site) || l.lists.passing.has(site));
}

export function layOut(l: Lowering, unit: Unit): Layout {
  const heads = unit.members.length === 1 ? unit.members : unit.members.filter((member) => !member.inline);
  const own = heads.map((head) => slotsOf(l, head));
  const slots = heads.length === 1 ? own : shareSlots(own);
  const isPassed = ({ role, parameter }: Slot): boolean =>
    heads.length > 1 || role === "value" || l.lists.passing.has(parameter);
  const passed = [
    ...new Set(
      slots
        .flat()
        .filter(isPassed)
        .map(({ variable }) => variable),
    ),
  ];
  const hasWorker =
    !unit.isLabel && (heads.length > 1 || unit.heap !== null || heads[0]!.calls.some((site) => callsWorker(l, site)));

  const functions = new Map<Member, { variable: Flow.Variable; parameters: readonly Flow.Variable[] }>();
  for (const head of unit.isLabel ? [] : heads) {
    if (hasWorker && !head.isValue && head.calls.every((site) => site.how !== "call" || callsWorker(l, site))) continue;
    const parameters = hasWorker ? head.parameters.map(({ name }) => build.variable(name)) : passed;
    if (head.isValue) for (const parameter of parameters) parameter.sources = null;
    functions.set(head, { variable: build.variable(head.variable?.name ?? "lambda", null), parameters });
  }
  const name = heads
    .slice(0, 2)
    .map(({ variable }) => javascriptName(variable?.name ?? "lambda"))
    .join("-or-");
  return {
    heads,
    slots: new Map(heads.map((head, index) => [head, slots[index]!])),
    state: heads.length > 1 ? build.variable("state") : null,
    passed,
    worker: hasWorker ? build.variable(heads.length === 1 && functions.size > 0 ? `${name}-worker` : name, null) : null,
    chained: unit.chains ? build.variable("chained") : null,
    budget: unit.heap ? build.variable("budget") : null,
    functions,
  };
}

/** Only one member runs at a time, so they can use the same variables: by name if that takes few, or else by position. */
function shareSlots(all: readonly Slot[][]): Slot[][] {
  const share = (keyOf: (slot: Slot, index: number) => string): Slot[][] => {
    const variables = new Map<string, Flow.Variable>();
    return all.map((slots) =>
      slots.map((slot, index) => {
        const key = keyOf(slot, index);
        if (!variables.has(key)) variables.set(key, slot.variable);
        return { ...slot, variable: variables.get(key)! };
      }),
    );
  };
  const namesOf = (slots: readonly Slot[]): Set<string> => new Set(slots.map(({ variable }) => variable.name));
  const longest = all.reduce((most, slots) => Math.max(most, slots.length), 0);
  const byName =
    namesOf(all.flat()).size <= longest + SPARE_SLOTS && all.every((slots) => namesOf(slots).size === slots.length);
  return share(({ variable }, index) => (byName ? variable.name : `${index}`));
}
