/**
 * Lets `@` of a call go straight into the sequence that the callee would make, by a copy of the callee that says so.
 *
 *     $giveAll(out, 1, walk(left))   becomes   walkInto(out, 1, 3, left)
 *
 * The copy ends in `$giveSequence(out, at, keeps, walkStep, …)` where the callee ends in `$sequence(walkStep, …)`.
 */
import * as build from "./build.ts";
import type * as Flow from "./flow.ts";
import { isCallOf, PLACES_IN_FRAME } from "./lift-steps.ts";
import { rewrite, type Replacer } from "./rewrite.ts";
import { Variables } from "./variables.ts";

/** Of expressions with operands, in a function that is copied. */
const MOST_PARTS = 100;

export function enterSequences(module: Flow.Module): Flow.Module {
  const functions = new Map<Flow.Variable, Flow.Func>();
  for (const statement of module.body) {
    if (statement.kind === "functions")
      for (const each of statement.definitions) functions.set(each.variable, each.func);
  }
  const copies = new Map<Flow.Variable, Flow.Definition | null>();

  function compound(action: Flow.Expression): Flow.Expression {
    const [helper, ...others] = action.operands;
    const isKeeping = action.kind === "call" && helper!.kind === "helper" && helper.name === "giveAllKeeping";
    if (!isKeeping && !isCallOf(action, "give-all")) return action;
    const [out, at, items, keeps = build.constant(PLACES_IN_FRAME)] = isKeeping ? others : action.operands;
    const [callee, ...args] = items!.operands;
    if (items!.kind !== "call" || callee!.kind !== "read" || !functions.has(callee.variable)) return action;
    const { variable } = callee;
    if (!copies.has(variable)) copies.set(variable, copyOf(variable, functions.get(variable)!));
    const copy = copies.get(variable);
    return copy ? { ...items, operands: [build.read(copy.variable), out!, at!, keeps, ...args] } : action;
  }

  const replacer: Replacer = { func: (func) => ({ ...func, body: rewrite(func.body, replacer) }), compound };
  const body = rewrite(module.body, replacer);
  const hoisted = module.hoisted.map(({ variable, func }) => ({ variable, func: replacer.func!(func) }));
  return { ...module, body, hoisted: [...hoisted, ...[...copies.values()].filter((copy) => copy !== null)] };
}

/** A function that names itself may be counted or in a chain, which know it by its identity. */
function copyOf(variable: Flow.Variable, func: Flow.Func): Flow.Definition | null {
  const parameters = ["out", "at", "keeps"].map((name) => build.variable(name, null));
  const [out, at, keeps] = parameters.map((each) => build.read(each)) as [Flow.Read, Flow.Read, Flow.Read];
  let [parts, entered] = [0, 0];
  const refuse = (): undefined => void (parts = Infinity);
  rewrite(func.body, { compound: (each) => (parts++, each), lambda: refuse, functions: refuse });

  function giving(statement: Flow.Statement): Flow.Statement {
    switch (statement.kind) {
      case "return": {
        const { value } = statement;
        if (!isCallOf(value, "new-sequence"))
          return { ...statement, value: build.callHelper("giveAllKeeping", [out, at, value, keeps], value.at) };
        entered++;
        return { ...statement, value: build.callHelper("giveSequence", [out, at, keeps, ...value.operands], value.at) };
      }
      case "if":
        return { ...statement, yes: statement.yes.map(giving), no: statement.no.map(giving) };
      case "switch": {
        const cases = statement.cases.map(({ values, body }) => ({ values, body: body.map(giving) }));
        return { ...statement, cases, otherwise: statement.otherwise.map(giving) };
      }
      case "loop":
      case "block":
        return { ...statement, body: statement.body.map(giving) };
      // Nothing may run once the walk has been told.
      case "for":
      case "try":
      case "finally":
        return (refuse(), statement);
      default:
        return statement;
    }
  }

  const body = func.body.map(giving);
  if (entered === 0 || parts > MOST_PARTS || func.async || func.rest) return null;
  if (new Variables().func(func).free.includes(variable)) return null;
  return {
    variable: build.variable(`${variable.name}-into`, null),
    func: { ...func, name: func.name ?? variable.name, parameters: [...parameters, ...func.parameters], body },
  };
}
