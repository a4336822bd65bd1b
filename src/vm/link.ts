/** Puts the code of the prelude's functions that are written in Nuloop into a module that uses them, and expands its sequences. */
import type * as Core from "../resolve/core.ts";
import { expand, type Expanding } from "../resolve/expand.ts";
import { expandSequence } from "../resolve/expand-sequence.ts";
import type { Primitive } from "../resolve/prelude.ts";
import { sequenceOf } from "../resolve/sequences.ts";
import { rewriteParts, type Rewriter, rewriteSteps } from "../resolve/walk.ts";

export function linkPrelude(module: Core.Module): Core.Module {
  // The machine tells variables apart by identity, so these take no id from the next entry of a REPL.
  const expanding: Expanding = { fresh: (name) => ({ id: -1, name }), isFunction: () => false };
  const values = new Map<Primitive, Core.NamedFunc>();
  const asFunction = ({ primitive, span }: Core.PrimitiveValue): Core.NamedFunc => {
    const parameters = primitive.parameters.map((name) => expanding.fresh(name));
    const args = parameters.map((variable): Core.Reference => ({ kind: "reference", span, variable }));
    const body = expand({ kind: "primitive-call", span, primitive, args }, expanding);
    return { variable: expanding.fresh(primitive.name), parameters, rest: null, body, async: false, span };
  };
  const linker: Rewriter = {
    expression(node) {
      if (node.kind === "primitive-value" && node.primitive.isWritten) {
        if (!values.has(node.primitive)) values.set(node.primitive, asFunction(node));
        return { kind: "reference", span: node.span, variable: values.get(node.primitive)!.variable };
      }
      const sequence = sequenceOf(node);
      const linked = rewriteParts(sequence ? expandSequence(sequence, expanding) : node, linker);
      return linked.kind === "primitive-call" && linked.primitive.isWritten ? expand(linked, expanding) : linked;
    },
  };
  const steps = rewriteSteps(module.steps, linker);
  const result = module.result && linker.expression(module.result, "operand");
  const definitions = Array.from(values.values(), (func): Core.Functions => {
    return { kind: "functions", span: func.span, funcs: [func], tailrec: false };
  });
  return { ...module, steps: [...definitions, ...steps], result };
}
