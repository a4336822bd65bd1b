/** Prints ESTree with astring, in the layout that a person would use, and notes where each placed node starts. */
import { generate, GENERATOR, type Generator, type State } from "astring";
import type * as ES from "estree";
import type { Placed, Verbatim } from "./estree.ts";

type Printers = Record<string, (this: Printers, node: never, state: State) => void>;

const base = GENERATOR as unknown as Printers;

function print(printers: Printers, node: { readonly type: string }, state: State): void {
  printers[node.type]!(node as never, state);
}

function printList(printers: Printers, nodes: readonly ES.Node[], state: State): void {
  for (let index = 0; index < nodes.length; index++) {
    if (index > 0) state.write(", ");
    print(printers, nodes[index]!, state);
  }
}

/** Whether it fits on the line of its `if`. */
function isShortExit(statement: ES.Statement): boolean {
  if (statement.type === "ReturnStatement") return isShort(statement.argument!, 2);
  return statement.type === "BreakStatement" || statement.type === "ContinueStatement";
}

function isShort(node: ES.Node, depth: number): boolean {
  if (node.type === "Identifier" || node.type === "Literal") return true;
  if (depth === 0) return false;
  if (node.type === "BinaryExpression") return isShort(node.left, depth - 1) && isShort(node.right, depth - 1);
  if (node.type === "MemberExpression") return isShort(node.object, depth - 1) && isShort(node.property, 0);
  const parts =
    node.type === "CallExpression"
      ? [node.callee, ...node.arguments]
      : node.type === "ArrayExpression" && node.elements;
  return parts && parts.length <= 3 && parts.every((part) => isShort(part!, depth - 1));
}

/** Indentation stops growing here, or deeply nested code would be mostly spaces. */
const DEEPEST_INDENT = 30;

const layout: Printers = {
  ...base,
  BlockStatement(node, state) {
    const { indentLevel } = state;
    state.indentLevel = Math.min(indentLevel, DEEPEST_INDENT);
    base.BlockStatement!.call(this, node, state);
    state.indentLevel = indentLevel;
  },
  Verbatim({ text }: Verbatim, state) {
    state.write(text);
  },
  CallExpression(node: ES.CallExpression & { isPure?: true }, state) {
    if (node.isPure) state.write("/* @__PURE__ */ ");
    base.CallExpression!.call(this, node as never, state);
  },
  NewExpression(node: ES.NewExpression & { isPure?: true }, state) {
    if (node.isPure) state.write("/* @__PURE__ */ ");
    base.NewExpression!.call(this, node as never, state);
  },
  ObjectExpression({ properties }: ES.ObjectExpression, state) {
    state.write(properties.length > 0 ? "{ " : "{");
    printList(this, properties, state);
    state.write(properties.length > 0 ? " }" : "}");
  },
  ArrowFunctionExpression({ async, params, body }: ES.ArrowFunctionExpression, state) {
    state.write(async ? "async (" : "(");
    printList(this, params, state);
    const isObject = body.type === "ObjectExpression";
    state.write(isObject ? ") => (" : ") => ");
    print(this, body, state);
    if (isObject) state.write(")");
  },
  IfStatement(node: ES.IfStatement, state) {
    const { body } = node.consequent as ES.BlockStatement;
    if (node.alternate || body.length !== 1 || !isShortExit(body[0]!))
      return base.IfStatement!.call(this, node as never, state);
    state.write("if (");
    print(this, node.test, state);
    state.write(") ");
    print(this, body[0]!, state);
  },
  ForStatement(node: ES.ForStatement, state) {
    if (node.test) return base.ForStatement!.call(this, node as never, state);
    state.write("for (;;) ");
    print(this, node.body, state);
  },
  SwitchStatement({ discriminant, cases }: ES.SwitchStatement, state) {
    const line = `\n${state.indent.repeat(state.indentLevel++)}`;
    state.write("switch (");
    print(this, discriminant, state);
    state.write(") {");
    for (const { test, consequent } of cases) {
      state.write(`${line}${state.indent}${test ? "case " : "default"}`);
      if (test) print(this, test, state);
      state.write(":");
      const isBlock = consequent[0]?.type === "BlockStatement";
      if (!isBlock) state.indentLevel++;
      for (const statement of consequent) {
        state.write(isBlock ? " " : `${line}${state.indent}${state.indent}`);
        print(this, statement, state);
      }
      if (!isBlock) state.indentLevel--;
    }
    state.indentLevel--;
    state.write(`${line}}`);
  },
};

/** From each `offset` on, the output stands for the source `at` that place, or for nothing if it is -1. */
export type Marks = { offset: number; readonly at: number; readonly name?: string }[];

/** `current` is the place that the output stands for now. */
type Marking = Printers & { readonly marks: Marks; readonly unplaced: ReadonlySet<number>; current: number };

/** The kinds of node that may have a place. After one of them, the rest of its parent is the parent's again. */
const marking = { ...layout };
for (const [type, printer] of Object.entries(layout)) {
  if (type === "BlockStatement" || type === "VariableDeclarator" || type === "Property") continue;
  marking[type] = function (node: Placed, state) {
    const self = this as Marking;
    const { marks, unplaced, current: outer } = self;
    const at = node.at ?? -1;
    const name = node.sourceName;
    if (at < 0 || unplaced.has(at) || (at === outer && !name)) return printer.call(this, node as never, state);
    const offset = state.output.length;
    marks.push({ offset, at: (self.current = at), name });
    // Node looks for a function's name at its first character, and takes one that is under a call for the callee's.
    if (name) marks.push({ offset: offset + 1, at, name: undefined });
    printer.call(this, node as never, state);
    marks.push({ offset: state.output.length, at: (self.current = outer), name: undefined });
  };
}

/** Prints one statement of the top level. Any marks that it adds count from its own start. */
export function printer(marks: Marks | null, unplaced: ReadonlySet<number>): (statement: ES.Node) => string {
  const printers: unknown = marks ? Object.assign(Object.create(marking), { marks, unplaced, current: -1 }) : layout;
  const options = { generator: printers as Generator };
  return (statement) => generate(statement, options);
}
