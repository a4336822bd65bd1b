/**
 * Moves the step of a sequence to the top of the module, if the variables that it needs fit into a frame.
 *
 *     $sequence((out, at) => … left … x … right …, "walk")   becomes   $sequence(walkStep, "walk", left, x, right)
 *
 * A deep walk then keeps one object for each level, and no closure. This comes after lists are planned, since a list
 * that is handed to a helper would be copied, and one that a closure keeps is not.
 */
import * as build from "./build.ts";
import type * as Flow from "./flow.ts";
import { replaceFunctions, type Replacer } from "./rewrite.ts";
import { declaredBy, Variables } from "./variables.ts";

const PLACES_IN_FRAME = 3;

export function liftSteps(module: Flow.Module): Flow.Module {
  const imported = module.imports.flatMap(({ bindings }) => bindings);
  const top = new Set([...imported, ...module.hoisted].map(({ variable }) => variable));
  for (const variable of module.body.flatMap(declaredBy)) top.add(variable);
  const hoisted = [...module.hoisted];

  function lift(call: Flow.Expression): Flow.Expression {
    if (call.kind !== "primitive" || call.primitive.name !== "new-sequence") return call;
    const [step, name] = call.operands as [Flow.Expression, Flow.Constant];
    if (step.kind !== "lambda") return call;
    const { func } = step;
    const kept = new Variables().func(func).free.filter((variable) => !top.has(variable));
    if (kept.length === 0 || kept.length > PLACES_IN_FRAME || kept.some(({ assigned }) => assigned)) return call;
    const variable = build.variable(`${name.value as string}-step`, null);
    top.add(variable);
    hoisted.push({ variable, func: { ...func, parameters: [...func.parameters, ...kept] } });
    return { ...call, operands: [build.read(variable), name, ...kept.map((each) => build.read(each))] };
  }

  const inside = (func: Flow.Func): Flow.Func => ({ ...func, body: replaceFunctions(func.body, replacer) });
  const replacer: Replacer = {
    lambda: (lambda) => ({ ...lambda, func: inside(lambda.func) }),
    functions: (all) => [{ kind: "functions", definitions: all.map((each) => ({ ...each, func: inside(each.func) })) }],
    compound: lift,
  };
  return { ...module, body: replaceFunctions(module.body, replacer), hoisted };
}
