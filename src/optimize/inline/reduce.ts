/** Hands each form to its rule. */
import type * as Tree from "../tree/tree.ts";
import { rewriteParts } from "../tree/walk.ts";
import { reduceBlock } from "./blocks.ts";
import { foldTest, reduceCall } from "./calls.ts";
import { matchAtEnds, reduceClauses } from "./cases.ts";
import type { Context, Wanted } from "./context.ts";
import { fuseCall, fuseList } from "./fusion.ts";

export function reduce(context: Context, form: Tree.Expression, wanted: Wanted): Tree.Expression {
  if (form.kind === "reference" || form.kind === "literal") return context.ledger.resolve(form);
  context.depth++;
  const reduced = reduceForm(context, form, wanted);
  context.depth--;
  return reduced;
}

function reduceOperands<Form extends Tree.Expression>(context: Context, form: Form): Form {
  return rewriteParts(form, { expression: (part) => reduce(context, part, "value") });
}

function reduceForm(context: Context, form: Tree.Expression, wanted: Wanted): Tree.Expression {
  switch (form.kind) {
    case "call":
      return reduceCall(context, form, wanted);
    case "tail-call": {
      const call = reduceOperands(context, form.call);
      return call === form.call ? form : { ...form, call };
    }
    case "lambda": {
      const func = reduceFunction(context, form.func);
      return func === form.func ? form : { ...form, func };
    }
    case "block":
      return reduceBlock(context, form, wanted);
    case "match": {
      const subject = reduce(context, form.subject, "matched");
      const distributed = matchAtEnds(context, form, subject, null, wanted);
      if (distributed) return distributed;
      const clauses = reduceClauses(context, form.clauses, wanted);
      return subject === form.subject && clauses === form.clauses ? form : { ...form, subject, clauses };
    }
    case "if": {
      const test = reduce(context, form.test, "value");
      if (test !== form.test && test.kind === "literal") {
        context.ledger.discard(test.value ? form.no : form.yes);
        return reduce(context, test.value ? form.yes : form.no, wanted);
      }
      const [yes, no] = [reduce(context, form.yes, wanted), reduce(context, form.no, wanted)];
      return test === form.test && yes === form.yes && no === form.no ? form : { ...form, test, yes, no };
    }
    case "list":
      return fuseList(context, reduceOperands(context, form));
    case "primitive-call": {
      const call = reduceOperands(context, form);
      return (call !== form && foldTest(context, call)) || fuseCall(context, call);
    }
    default:
      return reduceOperands(context, form);
  }
}

export function reduceFunction<Func extends Tree.Func>(context: Context, func: Func, wanted: Wanted = "value"): Func {
  const { inFunction } = context;
  context.inFunction = true;
  const body = reduce(context, func.body, wanted);
  context.inFunction = inFunction;
  return body === func.body ? func : { ...func, body };
}
