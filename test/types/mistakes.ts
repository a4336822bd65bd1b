/** Every way to plant one everyday mistake in a module's source. */
import type { Analysis } from "../../src/analyse.ts";
import type { Span } from "../../src/diagnostics/source.ts";
import { Types } from "../../src/index.ts";
import type * as Ast from "../../src/syntax/ast.ts";

export interface Mistake {
  readonly kind: string;
  readonly span: Span;
  readonly text: string;
}

/** No type can tell these from what was meant. */
export const SAME_TYPE = "Swapped arguments of one type";

/** The checker has no rule that was written for these, so they are counted apart. */
export const OTHER_KINDS = [
  "A call left off",
  "A list around an argument",
  "`WHEN` for `IF`",
  "Another variable",
] as const;

type Node = Ast.Expression | Ast.Pattern | Ast.Spread | Ast.Entry<Ast.Expression>;

function* nodesOf(value: unknown, seen = new Set<unknown>()): Generator<Node> {
  if (typeof value !== "object" || value === null || seen.has(value)) return;
  seen.add(value);
  if ("kind" in value && "span" in value) yield value as Node;
  for (const [key, part] of Object.entries(value))
    if (key !== "signature" && key !== "alias" && key !== "type") yield* nodesOf(part, seen);
}

function misspell(name: string): string {
  const at = name.length >> 1;
  return name.length > 3 && name[at] !== name[at - 1]
    ? name.slice(0, at - 1) + name[at] + name[at - 1] + name.slice(at + 1)
    : name + name.at(-1);
}

export function* mistakesIn(analysis: Analysis): Generator<Mistake> {
  const { text } = analysis.source;
  const types = new Types(analysis);
  const source = ({ span }: { span: Span }) => text.slice(span.start, span.end);
  const edit = (kind: string, span: Span, text: string) => ({ kind, span, text });
  const typeOf = ({ span }: { span: Span }) => types.at(span.end - 1)?.type.replaceAll("Integer", "Number");
  const names = new Set(analysis.names.definitions.map(({ name }) => name));

  for (const node of nodesOf(analysis.syntax.steps)) {
    const { span } = node;
    const written = source(node);
    if (node.kind === "field") {
      const name = node.path.at(-1)!;
      const isNamespace = analysis.names.definitions.some(
        (each) => each.origin?.name === "*" && written.startsWith(`${each.name}.`),
      );
      if (isNamespace && name === "and-then")
        yield edit("`map` for `and-then`", span, written.replace(/and-then$/, "map"));
      if (!isNamespace && !written.startsWith("js."))
        yield edit("A misspelt field or method, read", span, written.slice(0, -name.length) + misspell(name));
    } else if (node.kind === "entry" && written.startsWith(`${node.key} <=`)) {
      yield edit(
        "A misspelt field, written",
        { start: span.start, end: span.start + node.key.length },
        misspell(node.key),
      );
    } else if (node.kind === "literal" && typeof node.value === "number") {
      yield edit("Text for a number", span, `"${written}"`);
    } else if (node.kind === "spread") {
      yield edit("A missing `@`", span, written.slice(1));
    } else if (node.kind === "await") {
      yield edit("A missing `AWAIT`", span, source(node.value));
    } else if (/^\(\*\S+ [a-z][\w-]*\)$/.test(written) && node.kind !== "call") {
      yield edit("A wrapper left on", span, written.slice(written.indexOf(" ") + 1, -1));
    }
    if (node.kind !== "call") continue;
    const { callee, args } = node;
    if (callee.kind === "constructor" && args.length === 1) yield edit("A wrapper forgotten", span, source(args[0]!));
    const mapping =
      source(callee) === "flat-map"
        ? "map"
        : source(callee) === "and-then" && [...names].find((name) => name.startsWith("map-"));
    if (mapping) yield edit("`map` for `and-then`", callee.span, mapping);
    for (let at = 0; at + 1 < args.length && !/^(\+\+|log)$/.test(source(callee)); at++) {
      const [a, b] = [args[at]!, args[at + 1]!];
      const closed = source(b).startsWith("->") ? `(${source(b)})` : source(b);
      const isAlike = typeOf(a) === typeOf(b) && typeOf(a) !== "Any";
      yield edit(
        isAlike ? SAME_TYPE : "Swapped arguments",
        { start: a.span.start, end: b.span.end },
        closed + text.slice(a.span.end, b.span.start) + source(a),
      );
    }
  }
}

export function* otherMistakesIn({ source: { text }, syntax, names }: Analysis): Generator<Mistake> {
  const source = ({ span }: { span: Span }) => text.slice(span.start, span.end);
  const [leftOff, listed, when, another] = OTHER_KINDS;
  for (const node of nodesOf(syntax.steps)) {
    if (node.kind === "if" && source(node).startsWith("(IF ") && !source(node).includes("|"))
      yield { kind: when, span: node.span, text: `(WHEN ${source(node.test)} ${source(node.yes)})` };
    if (node.kind !== "call" || /^(\+\+|log|show|\*.+)$/.test(source(node.callee))) continue;
    const [first] = node.args;
    if (!first || first.kind === "spread" || source(first).startsWith("->")) continue;
    if (node.args.length === 1) yield { kind: leftOff, span: node.span, text: source(first) };
    else yield { kind: listed, span: first.span, text: `[${source(first)}]` };
    const isInScope = ({ scope }: { scope: Span }) => scope.start <= first.span.start && first.span.end <= scope.end;
    const nearest = names.definitions.findLast(
      (each) => isInScope(each) && each.variable && each.name !== source(first),
    );
    if (nearest && /^[a-z][\w-]*$/.test(source(first))) yield { kind: another, span: first.span, text: nearest.name };
  }
}

/** The same module with no signature on any function. Every offset and line stays where it was. */
export function withoutSignatures({ source, signatures }: Analysis): string {
  let { text } = source;
  for (const [variable, { span }] of signatures.written) {
    const start = text.lastIndexOf("::", span.start);
    const isFunction = text.slice(0, start).trimEnd().endsWith(`FUNCTION ${variable.name}`);
    if (isFunction) text = text.slice(0, start) + text.slice(start, span.end).replace(/./g, " ") + text.slice(span.end);
  }
  return text;
}
