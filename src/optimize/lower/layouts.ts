/**
 * The variables of a unit, and the JavaScript functions that it becomes.
 *
 * A unit that takes hidden arguments (which member to start at, an offset, whether it is in a chain, a
 * budget, its entry) is a *worker*. Its members are then wrappers, so that every function value has only its own parameters.
 */
import type * as Tree from "../tree/tree.ts";
import { javascriptName } from "../../resolve/spelling.ts";
import { type CallSite, type Member, passesChain, staysInHeapGroup, type Unit } from "../calls/plan.ts";
import * as build from "../flow/build.ts";
import type * as Flow from "../flow/flow.ts";
import { givesOffset, representationOf } from "../lists/plan.ts";
import type { Lowering } from "./lowering.ts";
import type { Head, Layout, Slot } from "./targets.ts";

/** How many more slots than the longest parameter list needs may be spent, to keep each parameter's own name. */
const SPARE_SLOTS = 4;

export const variableOf = ({ variable }: Slot): Flow.Variable => variable;

function slot(parameter: Tree.Variable, role: Slot["role"], suffix: string): Slot {
  return { parameter, role, variable: build.variable(parameter.name + suffix) };
}

const valueSlot = (parameter: Tree.Variable): Slot => slot(parameter, "value", "");

export function slotsOf({ lists }: Lowering, { parameters }: Member): Slot[] {
  if (lists.variables.size === 0) return parameters.map(valueSlot);
  return parameters.flatMap((parameter) =>
    representationOf(lists, parameter).offset
      ? [valueSlot(parameter), slot(parameter, "offset", "-at")]
      : valueSlot(parameter),
  );
}

/** Whether a call that is no jump has hidden arguments to give. */
export function callsWorker(l: Lowering, site: CallSite): boolean {
  if (site.how !== "call") return false;
  // A loop is only started once, which is not worth a wrapper.
  const startsLoop =
    site.node.kind === "call" && site.node.origin === "loop" && site.target!.unit.heap !== null && !site.chained;
  // The driver has no other way to tell a known function that it may park its tail call.
  const isParking = site.driven && site.target?.unit.chains === true;
  return startsLoop || isParking || staysInHeapGroup(site) || passesChain(site) || givesOffset(l.lists, site);
}

export function layOut(l: Lowering, unit: Unit): Layout {
  const members = unit.members.length === 1 ? unit.members : unit.members.filter((member) => !member.inline);
  const several = members.length > 1;
  const separate = members.map((member) => slotsOf(l, member));
  const slots = several ? shareSlots(separate) : separate;
  const isPassed = ({ role, parameter }: Slot): boolean =>
    role === "value" || l.lists.variables.get(parameter)!.givenBy.size > 0;
  const layout: Layout = {
    unit,
    heads: [],
    state: several ? build.variable("state") : null,
    passed: several ? [...new Set(slots.flat().map(variableOf))] : slots[0]!.filter(isPassed).map(variableOf),
    worker: null,
    entry: null,
    chained: unit.chains || l.asyncTails.has(unit) ? build.variable("chained", null) : null,
    budget: unit.heap ? build.variable("budget") : null,
  };
  const hasWorker =
    !unit.isLabel && (several || unit.heap !== null || members[0]!.calls.some((site) => callsWorker(l, site)));
  layout.heads = members.map((member, index) => {
    const own = unit.isLabel ? null : ownFunction(l, member, hasWorker ? null : layout.passed);
    return { member, layout, index, slots: slots[index]!, own };
  });
  if (hasWorker) {
    if (unit.counted) layout.entry = build.variable("entry", null);
    const names = [...new Set(members.slice(0, 2).map(({ variable }) => javascriptName(variable!.name)))];
    layout.worker = build.variable(
      names.length === 1 && layout.heads[0]!.own ? `${names[0]}-worker` : names.join("-or-"),
      null,
    );
  }
  return layout;
}

/** Without `parameters`, it is a wrapper. */
function ownFunction(l: Lowering, member: Member, parameters: readonly Flow.Variable[] | null): Head["own"] {
  const { isValue, calls } = member;
  if (!parameters && !isValue && calls.every((site) => site.how !== "call" || callsWorker(l, site))) return null;
  parameters ??= member.parameters.map(({ name }) => build.variable(name));
  if (isValue) for (const parameter of parameters) parameter.sources = null;
  return { variable: build.variable(member.variable?.name ?? "lambda", null), parameters };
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
