/** Words for what keeps a call from being a jump. */
import { quote } from "../../diagnostics/problem.ts";
import type * as Core from "../../resolve/core.ts";
import type * as Tree from "../tree/tree.ts";
import { isAction } from "../../resolve/expand-sequence.ts";
import { isPacked } from "../tree/build.ts";
import { follow } from "./jumps.ts";
import type { CallSite, Member } from "./plan.ts";

/** How a call names its callee, as nearly as Core still tells. */
export function calleeName(expression: Core.Expression): string {
  switch (expression.kind) {
    case "reference":
      return expression.variable.name;
    case "global":
      return "js";
    case "field":
      return [calleeName(expression.object), ...expression.path].join(".");
    case "method-call":
      return `${calleeName(expression.object)}.${expression.name}`;
    case "embedded":
      return "(JS …)";
    default:
      return "(…)";
  }
}

export function siteName({ node }: CallSite): string {
  return calleeName(node.kind === "call" ? node.callee : node);
}

/** A whole clause, such as "`+` is waiting for its result". */
export function describeWaiting(site: CallSite): string {
  if (site.node.kind === "call" && site.node.origin === "collected")
    return "the rest of the list is waiting for its items";
  if (site.context?.kind === "awaited") return "AWAIT is waiting for its result";
  const { end, through } = follow(site.context, site.target?.group ?? null);
  const [first] = through;
  if (first && "members" in first)
    return `the loop ${quote(first.members[0]!.variable!.name)} has accumulated work that is waiting for its result`;
  const waiting = first ?? end;
  if (!waiting) return "the module is waiting for its result";
  if (waiting.kind === "awaited") return "AWAIT is waiting for its result";
  if (waiting.kind === "member") return describeFunction(waiting, site);
  return `${describeForm(waiting.kind === "hole" ? waiting.wrapper : waiting)} is waiting for its result`;
}

function describeFunction({ variable, func }: Member, { target }: CallSite): string {
  if (!variable) return "it is inside a lambda, which is a function of its own";
  if (func.async !== target?.func.async) return `only one of ${quote(variable.name)} and its callee is ASYNC`;
  return `it is inside ${quote(variable.name)}, which is not only used for jumps`;
}

function describeForm(form: Tree.Item | Tree.Step): string {
  switch (form.kind) {
    case "primitive-call":
      return isAction(form) ? "the sequence" : quote(form.primitive.name);
    case "construct":
      return isPacked(form.tag) ? "a list" : quote(`*${form.tag}`);
    case "call":
      return form.origin === "loop" ? "a binding" : `the call to ${quote(calleeName(form.callee))}`;
    case "method-call":
      return `the call to ${quote(calleeName(form))}`;
    case "if":
    case "when-items":
      return "a test";
    case "logical":
      return form.operator.toUpperCase();
    case "match":
      return "a match";
    case "try":
    case "await":
      return form.kind.toUpperCase();
    case "for":
    case "for-items":
      return "a loop over a list";
    case "field":
      return `the field ${quote(form.path[0]!)}`;
    case "spread":
      return "a spread";
    case "bind":
      return "a binding";
    case "effect":
      return "the next step";
    default:
      return `a ${form.kind}`;
  }
}
