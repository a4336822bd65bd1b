/** Faults of the kinds that this compiler could have, planted in the JavaScript that the real one has written. */
import { parse } from "acorn";
import { generate } from "astring";

const isFunction = (node): boolean => /^(Arrow)?Function/.test(node.type);

function* descendants(node) {
  yield node;
  for (const child of Object.values<any>(node).flat()) if (child?.type) yield* descendants(child);
}

const findAll = (node, wanted) => [...descendants(node)].filter(wanted);

const isHelper = (node): boolean => /^\$[a-zA-Z]/.test((node.declarations?.[0] ?? node).id?.name ?? "");

const isEndless = ({ type, test }): boolean => type === "ForStatement" && !test;

/** Only inside the loops that calls became: a fault planted in a helper would prove nothing about them. */
function planting(plant: (statements: any[], loop: any) => void): (code: string) => string {
  return (code) => {
    if (!code.includes("for (;;)")) return code;
    const tree = parse(code, { ecmaVersion: "latest", sourceType: "module" });
    const loops = tree.body.filter((node) => !isHelper(node)).flatMap((node) => findAll(node, isEndless));
    for (const loop of loops) {
      for (const block of findAll(loop, ({ type }) => type === "BlockStatement")) plant(block.body, loop);
    }
    return generate(tree);
  };
}

/** The `name` and `value` of `const name = value`. */
function constant({ type, kind, declarations }) {
  const declared = type === "VariableDeclaration" && kind === "const" ? declarations[0] : undefined;
  return { name: declared?.id.name, value: declared?.init };
}

function assignment({ expression }) {
  return expression?.type === "AssignmentExpression" && expression.left.type === "Identifier" ? expression : undefined;
}

const leavingOut = (helper: string) => (code: string) =>
  code.replaceAll(new RegExp(`(?<!function )\\$${helper}\\(`, "g"), "((v) => v)(");

export const faults = {
  // const next = a + b; a = b; b = next;   becomes   b = a + b; a = b;
  "assigning arguments one by one": planting((statements) => {
    for (const statement of statements.filter(assignment)) {
      const { right } = assignment(statement);
      const saved = statements.findIndex((other) => right.name !== undefined && constant(other).name === right.name);
      const uses = statements.flatMap((other) => findAll(other, ({ name }) => name === right.name));
      if (saved < 0 || uses.length > 2) continue;
      statement.expression.right = constant(statements[saved]).value;
      statements.splice(statements.indexOf(statement), 1);
      statements[saved] = statement;
    }
  }),

  // const copy = i; keep(() => copy);   becomes   keep(() => i);
  "skipping the copy for each iteration": planting((statements, loop) => {
    const assigned = findAll(loop, assignment).map((statement) => assignment(statement).left.name);
    for (const { name, value } of statements.map(constant)) {
      if (!assigned.includes(value?.name)) continue;
      const closures = statements.flatMap((statement) => findAll(statement, isFunction));
      const keys = new Set(closures.flatMap((closure) => findAll(closure, () => true)).map((n) => n.key ?? n.property));
      for (const use of closures.flatMap((closure) => findAll(closure.body, (node) => node.name === name))) {
        if (!keys.has(use)) use.name = value.name;
      }
    }
  }),

  "continuing the innermost loop, whichever was meant": planting((statements) => {
    for (const statement of statements) if (statement.type === "ContinueStatement") statement.label = null;
  }),

  // [...acc, x]   becomes   (acc.push(x), acc)
  "pushing onto a list without copying it first": planting((statements) => {
    for (const list of statements.flatMap((one) => findAll(one, ({ type }) => type === "ArrayExpression"))) {
      const [first, ...added] = list.elements;
      if (first?.argument?.type !== "Identifier" || added.length === 0) continue;
      const callee = {
        type: "MemberExpression",
        object: first.argument,
        property: { type: "Identifier", name: "push" },
      };
      const push = { type: "CallExpression", callee, arguments: added };
      Object.assign(list, { type: "SequenceExpression", expressions: [push, first.argument] });
    }
  }),

  "changing a window that is shared": leavingOut("share"),
  "letting out a record with a window in it": leavingOut("seal"),
  "letting out a window": leavingOut("listOf"),
  "knowing every leaf by its identity": (code) => code.replaceAll(/(\w+)\??\.\$ === "leaf"/g, "$1 === Leaf"),
  "taking every field to be there": (code) => code.replaceAll(/"\w+" in \w+/g, "true"),
  "updating a record in place": (code) => code.replaceAll(/= \{ \.\.\.(\w+) \};/g, "= $1;"),
} satisfies Record<string, (code: string) => string>;
