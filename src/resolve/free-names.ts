/** The one use of estree-walker: what a piece of JavaScript needs from the code around it. */
import type * as ESTree from "estree";
import { walk } from "estree-walker";

export interface Surroundings {
  /** Names that it uses and does not bind. In doubt a name counts as free, which at worst renames a variable. */
  readonly freeNames: string[];
  /** What would mean something else in another function: a loose `await`, `this` or `arguments`, or a direct `eval`. */
  readonly contextual: { readonly word: "await" | "this" | "arguments" | "eval"; readonly node: ESTree.Node } | null;
  /** Where each `import(…)` and `import.meta` starts. They need a module around them. */
  readonly imports: number[];
  /** Whether the walk stopped short at `deepest`, which leaves the rest incomplete. */
  readonly tooDeep: boolean;
}

interface JavaScriptScope {
  readonly parent: JavaScriptScope | null;
  readonly owner: ESTree.Node | null;
  readonly names: Set<string>;
  /** Whether `var` stops here. */
  readonly hoists: boolean;
  readonly inFunction: boolean;
  readonly hasThis: boolean;
}

const scopeOwners = /Function|^Class[DE]|^For|^(BlockStatement|StaticBlock|CatchClause|SwitchCase)$/;

export function surroundings(tree: ESTree.Node, deepest: number): Surroundings {
  let scope: JavaScriptScope = {
    parent: null,
    owner: null,
    names: new Set(),
    hoists: true,
    inFunction: false,
    hasThis: false,
  };
  const uses: { readonly node: ESTree.Identifier; readonly scope: JavaScriptScope }[] = [];
  let contextual: Surroundings["contextual"] = null;
  const imports: number[] = [];
  let depth = 0;
  let tooDeep = false;

  walk(tree, {
    enter(node, parent, key) {
      if (depth >= deepest) {
        tooDeep = true;
        return this.skip();
      }
      depth++;
      declareOutside(node, scope);
      const isField = parent?.type === "PropertyDefinition" && key === "value";
      if (isField || scopeOwners.test(node.type)) scope = innerScope(node, parent, scope, isField);

      if (node.type === "Identifier" && isUse(parent, key)) uses.push({ node, scope });
      if (node.type === "ImportExpression" || (node.type === "MetaProperty" && node.meta.name === "import")) {
        imports.push((node as { start?: number }).start!);
      }
      if (node.type === "AwaitExpression" && !scope.inFunction) contextual ??= { word: "await", node };
      if (node.type === "ThisExpression" && !scope.hasThis) contextual ??= { word: "this", node };
      if (node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "eval") {
        contextual ??= { word: "eval", node: node.callee };
      }
    },
    leave(node) {
      depth--;
      if (scope.owner === node) scope = scope.parent!;
    },
  });

  // Declarations are hoisted, so uses can only be judged once all are known.
  const free = uses.filter((use) => !isBound(use.node.name, use.scope)).map((use) => use.node);
  const loose = free.find(({ name }) => name === "arguments");
  contextual ??= loose ? { word: "arguments", node: loose } : null;
  return { freeNames: [...new Set(free.map(({ name }) => name))], contextual, imports, tooDeep };
}

function declareOutside(node: ESTree.Node, scope: JavaScriptScope): void {
  if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") declare(node.id, scope);
  if (node.type !== "VariableDeclaration") return;
  let home = scope;
  while (node.kind === "var" && !home.hoists) home = home.parent!;
  for (const { id } of node.declarations) declare(id, home);
}

function innerScope(
  node: ESTree.Node,
  parent: ESTree.Node | null,
  outer: JavaScriptScope,
  isField: boolean,
): JavaScriptScope {
  const isFunction = "params" in node;
  const isOrdinary = isFunction && node.type !== "ArrowFunctionExpression";
  const scope = {
    parent: outer,
    owner: node,
    names: new Set(isOrdinary ? ["arguments"] : []),
    hoists: node.type === "StaticBlock" || (node.type === "BlockStatement" && parent !== null && "params" in parent),
    inFunction: outer.inFunction || isFunction,
    hasThis: outer.hasThis || isOrdinary || isField || node.type === "StaticBlock",
  };
  if (isFunction) for (const parameter of node.params) declare(parameter, scope);
  if (node.type === "FunctionExpression" || node.type === "ClassExpression") declare(node.id, scope);
  if (node.type === "CatchClause") declare(node.param, scope);
  return scope;
}

function declare(pattern: ESTree.Pattern | null | undefined, scope: JavaScriptScope): void {
  if (pattern?.type === "Identifier") scope.names.add(pattern.name);
  else if (pattern?.type === "AssignmentPattern") declare(pattern.left, scope);
  else if (pattern?.type === "RestElement") declare(pattern.argument, scope);
  else if (pattern?.type === "ArrayPattern") for (const element of pattern.elements) declare(element, scope);
  else if (pattern?.type === "ObjectPattern") {
    for (const field of pattern.properties) declare(field.type === "Property" ? field.value : field, scope);
  }
}

function isUse(parent: ESTree.Node | null, key: PropertyKey | null | undefined): boolean {
  if (key === "label" || parent?.type === "MetaProperty") return false;
  return (key !== "property" && key !== "key") || (parent !== null && "computed" in parent && parent.computed);
}

function isBound(name: string, from: JavaScriptScope): boolean {
  for (let scope: JavaScriptScope | null = from; scope; scope = scope.parent) if (scope.names.has(name)) return true;
  return false;
}
