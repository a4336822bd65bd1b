/** Builders for ESTree. They make the nodes that astring would print wrongly unnecessary. */
import type * as ES from "estree";
import type { Constant } from "../optimize/flow/flow.ts";
import { isPlainIdentifier } from "../resolve/spelling.ts";

/** An offset into the source, for the source map. */
export interface Placed {
  at?: number;
  /** Of a function: what stack traces call it. */
  sourceName?: string;
}

/** JavaScript that is printed as it is. */
export interface Verbatim {
  readonly type: "Verbatim";
  readonly text: string;
}

export type Argument = ES.Expression | ES.SpreadElement;

/** Past this, engines may refuse a list of arguments or parameters. */
export const MOST_ARGUMENTS = 30_000;

export function identifier(name: string): ES.Identifier & Placed {
  return { type: "Identifier", name, at: -1 };
}

export function verbatim(text: string): ES.Expression {
  return { type: "Verbatim", text } satisfies Verbatim as unknown as ES.Expression;
}

/** Nothing in it can end a line, a `<script>` or the search for a source map, or turn the text around it. */
export function quoted(text: string): string {
  if (isPlainIdentifier(text)) return `"${text}"`;
  return JSON.stringify(text).replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069\ufeff]|<(?=\/script|!--)|=(?<=source(?:Mapping)?URL=)/gi,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function constant(value: Constant["value"]): ES.Expression {
  if (typeof value === "string") return { type: "Literal", value, raw: quoted(value) };
  if (value === undefined || value === Infinity) return identifier(`${value}`);
  if (typeof value === "boolean" || value === null) return { type: "Literal", value, raw: `${value}` };
  if (value < 0 || Object.is(value, -0)) return unary("-", constant(-value));
  if (typeof value === "number") return { type: "Literal", value, raw: `${value}` };
  return { type: "Literal", value, bigint: `${value}`, raw: `${value}n` };
}

export function unary(operator: ES.UnaryOperator, argument: ES.Expression): ES.Expression {
  return { type: "UnaryExpression", operator, prefix: true, argument };
}

export function binary(left: ES.Expression, operator: string, right: ES.Expression): ES.Expression {
  return { type: "BinaryExpression", operator: operator as ES.BinaryOperator, left, right };
}

const OPPOSITES: Readonly<Record<string, string>> = { "===": "!==", "!==": "===", "==": "!=", "!=": "==" };

/** The opposite test. */
export function not(test: ES.Expression): ES.Expression {
  const opposite = test.type === "BinaryExpression" && OPPOSITES[test.operator];
  return opposite ? binary(test.left as ES.Expression, opposite, test.right) : unary("!", test);
}

export function index(object: ES.Expression, property: ES.Expression): ES.MemberExpression {
  const isName = property.type === "Literal" && typeof property.value === "string" && isPlainIdentifier(property.value);
  if (isName) return member(object, property.value as string);
  return { type: "MemberExpression", object, property, computed: true, optional: false };
}

export function member(object: ES.Expression, name: string, optional = false): ES.MemberExpression {
  const computed = !isPlainIdentifier(name);
  return {
    type: "MemberExpression",
    object,
    property: computed ? constant(name) : identifier(name),
    computed,
    optional,
  };
}

export function array(elements: Argument[]): ES.Expression {
  return { type: "ArrayExpression", elements };
}

export function spread(argument: ES.Expression): ES.SpreadElement {
  return { type: "SpreadElement", argument };
}

export function fit(args: Argument[]): Argument[] {
  return args.length > MOST_ARGUMENTS ? [spread(array(args))] : args;
}

export function call(callee: ES.Expression, args: Argument[]): ES.Expression {
  return { type: "CallExpression", callee, arguments: fit(args), optional: false };
}

/** Tells bundlers that they may drop a call whose result nothing uses. */
export function pure(call: ES.Expression): ES.Expression {
  return Object.assign(call, { isPure: true });
}

export function callGlobal(object: string, method: string, args: Argument[]): ES.Expression {
  return call(member(identifier(object), method), args);
}

export function assignment(left: ES.Pattern, right: ES.Expression): ES.Expression {
  return { type: "AssignmentExpression", operator: "=", left, right };
}

const COMPOUND: ReadonlySet<string> = new Set(["+", "-", "*", "/", "%", "|", "&", "^"]);

/** Assigns a variable, as `total += i` where that says the same. */
export function update(name: string, value: ES.Expression & Placed): ES.Expression & Placed {
  const isCompound =
    value.type === "BinaryExpression" &&
    COMPOUND.has(value.operator) &&
    value.left.type === "Identifier" &&
    value.left.name === name;
  if (!isCompound) return assignment(identifier(name), value);
  const operator = `${value.operator}=` as ES.AssignmentOperator;
  return { type: "AssignmentExpression", operator, left: identifier(name), right: value.right, at: value.at };
}

export function property(name: string, value: ES.Expression, inBrackets = false): ES.Property {
  // Written plainly, `__proto__` would set the prototype.
  const computed = inBrackets || name === "__proto__";
  const key = isPlainIdentifier(name) && !computed ? identifier(name) : constant(name);
  const shorthand = !computed && value.type === "Identifier" && value.name === name;
  return { type: "Property", kind: "init", method: false, key, value, computed, shorthand };
}

export function declarator(name: string, init: ES.Expression | null): ES.VariableDeclarator {
  return { type: "VariableDeclarator", id: identifier(name), init };
}

export function declaration(
  kind: "let" | "const" | "var",
  name: string,
  init: ES.Expression | null,
  at = -1,
): ES.VariableDeclaration & Placed {
  return { type: "VariableDeclaration", kind, declarations: [declarator(name, init)], at };
}

export function block(body: ES.Statement[]): ES.BlockStatement {
  return { type: "BlockStatement", body };
}
