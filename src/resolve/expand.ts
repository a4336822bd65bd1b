/**
 * Replaces a call of a prelude function that is written in Nuloop by that function, applied on the spot.
 *
 *     (find items even?)   becomes   ((-> xs f (DO (expect-list xs "find" "xs") … body)) items even?)
 *
 * Both engines start from that, so recursion through the callback is like any other. Every part has the call's span,
 * but for what takes the callback's result. That has the span of the lambda's body, so a breakpoint there has a statement.
 */
import type { Span } from "../diagnostics/source.ts";
import { copyTree } from "./copy.ts";
import { internalCall } from "./core.ts";
import type * as Core from "./core.ts";
import { resolveModule } from "./index.ts";
import { library } from "./library.generated.ts";
import { libraryPath } from "./library.ts";

export interface Expanding {
  fresh(name: string): Core.Variable;
  /** Whether the value is certainly a function, and so needs no check. */
  isFunction(value: Core.Expression): boolean;
}

let resolved: Core.Module | undefined;

/** Read when a program first needs it. */
function preludeModule(): Core.Module {
  return (resolved ??= resolveModule(library.prelude, { filename: libraryPath("prelude") }).module);
}

function definitionOf(name: string): Core.NamedFunc | undefined {
  const all = preludeModule().steps.flatMap((step) => (step.kind === "functions" ? step.funcs : []));
  return all.find(({ variable }) => variable.name === name);
}

/** The spans of the operators and spreads that have a call of the callback among their operands, and of their other parts. */
function spansAroundCallback({ parameters, body }: Core.Func): Set<Span> {
  const spans = new Set<Span>();
  const isAround = (form: Core.Item): boolean => {
    if (form.kind === "call") return form.callee.kind === "reference" && form.callee.variable === parameters.at(-1);
    if (form.kind === "logical") return form.operands.some(isAround);
    return form.kind === "spread" ? isAround(form.value) : form.kind === "primitive-call" && form.args.some(isAround);
  };
  const same = { span: (each: Span) => each, variable: (each: Core.Variable) => each };
  const note = (form: Core.Expression): undefined => void (form.kind !== "call" && spans.add(form.span));
  const node = (form: Core.Expression) =>
    form.kind !== "call" && isAround(form) ? copyTree(form, { ...same, node: note }) : undefined;
  copyTree(body, { ...same, node });
  return spans;
}

function copyOf(func: Core.Func, span: Span, ofCallback: Span, expanding: Expanding): Core.Func {
  const around = spansAroundCallback(func);
  const variables = new Map<Core.Variable, Core.Variable>();
  const loops = new Set<Core.Variable>();
  const { parameters, rest, body, async } = func;
  return copyTree<Core.Func>(
    { parameters, rest, body, async, span },
    {
      span: (own) => (around.has(own) ? ofCallback : span),
      variable(own) {
        if (!variables.has(own)) variables.set(own, expanding.fresh(own.name));
        return variables.get(own)!;
      },
      node(node, copy) {
        if (node.kind === "loop") loops.add(node.func.variable);
        if (node.kind !== "call" || node.callee.kind !== "reference") return undefined;
        const { variable } = node.callee;
        const args = copy(node.args);
        const helper = definitionOf(variable.name);
        const callee: Core.Expression =
          helper?.variable === variable
            ? { kind: "lambda", span, func: copyOf(helper, span, ofCallback, expanding) }
            : copy(node.callee);
        return { kind: "call", span, callee, args, origin: loops.has(variable) ? "loop" : undefined };
      },
    },
  );
}

export function expand({ primitive, args, span }: Core.PrimitiveCall, expanding: Expanding): Core.Call {
  const last = args.at(-1) as Core.Expression;
  const ofCallback = last.kind === "lambda" ? last.func.body.span : span;
  const func = copyOf(definitionOf(primitive.name)!, span, ofCallback, expanding);
  const text = (value: string): Core.Literal => ({ kind: "literal", span, value });
  const steps: Core.Step[] = [];
  const check = (how: string, variable: Core.Variable): void => {
    const operands = [{ kind: "reference", span, variable } as const, text(primitive.name), text(variable.name)];
    steps.push({ kind: "effect", span, value: internalCall(how, operands, span) });
  };
  const at = primitive.parameters.indexOf("xs");
  const list = args[at]!;
  const isList = list.kind === "list" || (list.kind === "primitive-call" && list.primitive.result === "list");
  if (!isList) check("expect-list", func.parameters[at]!);
  if (last.kind !== "lambda" && last.kind !== "primitive-value" && !expanding.isFunction(last)) {
    check("expect-function", func.parameters.at(-1)!);
  }
  const body: Core.Expression = steps.length > 0 ? { kind: "block", span, steps, result: func.body } : func.body;
  return { kind: "call", span, callee: { kind: "lambda", span, func: { ...func, body } }, args };
}
