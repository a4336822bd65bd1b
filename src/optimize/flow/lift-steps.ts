/**
 * Moves the step of a sequence to the top of the module, if the variables that it needs fit into a frame.
 *
 *     $sequence((out, at) => … left … x … right …, "walk")   becomes   $sequence(walkStep, "walk", right, x, left)
 *
 * A deep walk then keeps no closure for a level, and only the variables that the level has yet to use. This comes after
 * lists are planned, since a list that is handed to a helper would be copied, and one that a closure keeps is not.
 */
import { reachable } from "../graph.ts";
import * as build from "./build.ts";
import type * as Flow from "./flow.ts";
import { rewrite, type Replacer } from "./rewrite.ts";
import { declaredBy, isRead, Variables } from "./variables.ts";

export const PLACES_IN_FRAME = 3;

/** Finding what each case leads to takes quadratic time. */
const MOST_CASES = 16;

export function liftSteps(module: Flow.Module): Flow.Module {
  const imported = module.imports.flatMap(({ bindings }) => bindings);
  const top = new Set([...imported, ...module.hoisted].map(({ variable }) => variable));
  for (const variable of module.body.flatMap(declaredBy)) top.add(variable);
  const hoisted = [...module.hoisted];

  function lift(call: Flow.Expression): Flow.Expression {
    if (!isCallOf(call, "new-sequence")) return call;
    const [step, name] = call.operands as [Flow.Expression, Flow.Constant];
    if (step.kind !== "lambda") return call;
    const free = new Variables().func(step.func).free.filter((variable) => !top.has(variable));
    if (free.length === 0 || free.length > PLACES_IN_FRAME || free.some(({ assigned }) => assigned)) return call;
    const [kept, body] = keepingFewer(step.func, free);
    const variable = build.variable(`${name.value as string}-step`, null);
    top.add(variable);
    hoisted.push({ variable, func: { ...step.func, parameters: [...step.func.parameters, ...kept], body } });
    return { ...call, operands: [build.read(variable), name, ...kept.map((each) => build.read(each))] };
  }

  const replacer: Replacer = {
    func: (func) => ({ ...func, body: rewrite(func.body, replacer) }),
    compound: lift,
  };
  return { ...module, body: rewrite(module.body, replacer), hoisted };
}

export const isCallOf = (value: Flow.Expression, name: string): boolean =>
  value.kind === "primitive" && value.primitive.name === name;

/** The variables with the longest needed first, and a body that says at each `@` how many of them are still needed. */
function keepingFewer({ parameters, body }: Flow.Func, free: Flow.Variable[]): [Flow.Variable[], Flow.Statement[]] {
  const [out, at] = parameters as [Flow.Variable, Flow.Variable];
  const goesOnAt = ({ operands: [first, second] }: Flow.Expression): number[] =>
    isRead(first, out) && second?.kind === "constant" && second.value !== -1 ? [second.value as number] : [];
  const placesIn = (statements: readonly Flow.Statement[]): number[] => {
    const places: number[] = [];
    rewrite(statements, { compound: (each) => (places.push(...goesOnAt(each)), each) });
    return places;
  };
  const places = [...new Set(placesIn(body))];
  if (at.assigned || places.length > MOST_CASES) return [free, body];
  const needs = new Map(
    places.map((place) => {
      const later = reachable([place], (each) => placesIn(caseOf(body, at, each)));
      return [place, new Variables().statements([...later].flatMap((each) => caseOf(body, at, each))).mentioned];
    }),
  );
  const timesNeeded = (variable: Flow.Variable): number => places.filter((it) => needs.get(it)!.has(variable)).length;
  const kept = free.toSorted((one, other) => timesNeeded(other) - timesNeeded(one));
  const compound = (action: Flow.Expression): Flow.Expression => {
    const [place] = isCallOf(action, "give-all") ? goesOnAt(action) : [];
    const keeps = place === undefined ? PLACES_IN_FRAME : kept.findLastIndex((it) => needs.get(place)!.has(it)) + 1;
    if (keeps === PLACES_IN_FRAME) return action;
    return build.callHelper("giveAllKeeping", [...action.operands, build.constant(keeps)], action.at);
  };
  return [kept, rewrite(body, { compound })];
}

/** What may run when `at` has this value. Each case of a step ends in a `return`. */
function caseOf(body: readonly Flow.Statement[], at: Flow.Variable, place: number): readonly Flow.Statement[] {
  const [first, ...others] = body;
  if (first?.kind === "switch" && isRead(first.value, at))
    return first.cases.find(({ values }) => values.includes(place))?.body ?? [...first.otherwise, ...others];
  if (first?.kind !== "if" || first.value.kind !== "binary" || first.value.name !== "===") return body;
  const [left, right] = first.value.operands;
  if (!isRead(left, at) || right!.kind !== "constant") return body;
  return right!.value === place ? first.yes : caseOf([...first.no, ...others], at, place);
}
