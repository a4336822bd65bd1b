/** `(JS "…")`: one expression that means the same wherever in a strict module the emitter puts it. */
import { type Options, parseExpressionAt, tokenizer } from "acorn";
import type * as ESTree from "estree";
import { javascriptInvalid, javascriptNeedsContext, javascriptTooDeep } from "../diagnostics/name-problems.ts";
import type { Problem } from "../diagnostics/problem.ts";
import type { Reporter } from "../diagnostics/reporter.ts";
import type * as Ast from "../syntax/ast.ts";
import type * as Core from "./core.ts";
import { surroundings } from "./free-names.ts";

/** The printer recurses, and may already be deep in the program around this. */
const DEEPEST_TREE = 500;

/** The newest syntax that every supported Node can run. */
const dialect: Options = { ecmaVersion: 2024, sourceType: "module", allowHashBang: false };

export function resolveEmbedded(reporter: Reporter, { span, text, textSpan }: Ast.JavaScript): Core.Embedded | null {
  const refuse = (problem: Problem, offset: number | undefined): null => {
    // Offsets into the text are offsets into the source too, up to its first escape.
    const start = textSpan.start + 1 + (offset ?? 0);
    const exact = offset !== undefined && reporter.source.text.startsWith(text.slice(0, offset), textSpan.start + 1);
    reporter.report(exact ? { start, end: start + 1 } : textSpan, problem);
    return null;
  };

  let tree: ESTree.Expression;
  let end = 0;
  try {
    tree = parseExpressionAt(text, 0, { ...dialect, onToken: (token) => (end = token.end) }) as ESTree.Expression;
    const next = tokenizer(text.slice(end), dialect).getToken();
    if (next.type.label !== "eof") return refuse(javascriptInvalid("there is more after it"), end + next.start);
  } catch (cause) {
    const { message, pos } = cause as Error & { pos?: number };
    if (cause instanceof RangeError || message.includes("stack space"))
      return refuse(javascriptTooDeep(DEEPEST_TREE), undefined);
    const reason = message.replace(/ \(\d+:\d+\)$/, "").replace(/^./, (letter) => letter.toLowerCase());
    return refuse(javascriptInvalid(reason), pos);
  }

  const { freeNames, contextual, imports, tooDeep } = surroundings(tree, DEEPEST_TREE);
  if (tooDeep) return refuse(javascriptTooDeep(DEEPEST_TREE), undefined);
  if (contextual) return refuse(javascriptNeedsContext(contextual.word), (contextual.node as { start?: number }).start);
  // Its tree is no deeper than its text is long, and is printed from inside the forms around it.
  reporter.nesting = Math.max(reporter.nesting, Math.min(text.length, DEEPEST_TREE));
  return { kind: "embedded", span, text, tree, freeNames, imports };
}
