/** Translates Flow to ESTree, one node for one, naming variables as it meets their declarations. */
import type * as ES from "estree";
import type * as Flow from "../optimize/flow/flow.ts";
import { BOOLEAN, LIST, typeOf } from "../optimize/flow/types.ts";
import { javascriptName } from "../resolve/spelling.ts";
import * as js from "./estree.ts";
import { Names, type Reserved, reservedWords } from "./names.ts";
import { primitiveCall, type PrimitiveContext } from "./primitives.ts";

type Statement = ES.Statement & js.Placed;

/** V8 cannot parse 500 nested `for (const … of …)`, so the deeper ones go through one `var`. */
const DEEPEST_SCOPED_LOOP = 50;
export const ITEM = "$item";

export class Translator implements PrimitiveContext {
  readonly names: Names;
  readonly helpers = new Set<string>();
  #loops = 0;
  readonly #labels = new Names(reservedWords);
  /** What a `continue` and a `break` without a label would reach, and the labels that some jump has had to name. */
  #innermost: { readonly loop: Flow.Label | null; readonly breakable: Flow.Label | null } = {
    loop: null,
    breakable: null,
  };
  readonly #named = new Set<Flow.Label>();

  readonly #keepsPlaces: boolean;

  constructor(reserved: Reserved, keepsPlaces: boolean) {
    this.#keepsPlaces = keepsPlaces;
    this.names = new Names(reserved);
  }

  helper(name: string): ES.Expression {
    this.helpers.add(name);
    return js.identifier(`$${name}`);
  }

  expression(expression: Flow.Expression): ES.Expression {
    const node: ES.Expression & js.Placed = this.#expression(expression);
    if (this.#keepsPlaces && expression.at >= 0) node.at = expression.at;
    return expression.droppable ? js.pure(node) : node;
  }

  arguments(operands: readonly Flow.Expression[], from = 0): js.Argument[] {
    const args = new Array<js.Argument>(operands.length - from);
    for (let index = from; index < operands.length; index++) args[index - from] = this.expression(operands[index]!);
    return args;
  }

  #expression(expression: Flow.Expression): ES.Expression {
    const { operands } = expression;
    switch (expression.kind) {
      case "constant":
        return js.constant(expression.value);
      case "read":
        return js.identifier(expression.variable.spelling || javascriptName(expression.variable.name));
      case "global":
        return js.identifier(expression.name);
      case "helper":
        return this.helper(expression.name);
      case "embedded":
        return embedded(expression);
      case "primitive":
        return primitiveCall(expression, this);
      case "lambda":
        return this.#closure(expression.func);
      case "driven":
        return this.expression(operands[0]!);
      case "list":
        if (!prepends(operands)) return js.array(this.arguments(operands));
        return js.call(this.helper("prepend"), this.arguments([operands[0]!, operands[1]!.operands[0]!]));
      case "record": {
        const written = expression.keys[0] === null ? new Set<string>() : null;
        const properties = expression.keys.map((key, index) => {
          const value = this.expression(operands[index]!);
          if (key === null) return value as unknown as ES.SpreadElement;
          // After a leading spread, V8 puts a plain key that is repeated in its last place, and not its first.
          const isRepeated = written?.has(key);
          written?.add(key);
          return js.property(key, value, isRepeated);
        });
        return { type: "ObjectExpression", properties };
      }
      case "and":
      case "or": {
        const operator = expression.kind === "and" ? "&&" : "||";
        const values = this.arguments(operands) as ES.Expression[];
        return values.reduce((left, right) => ({ type: "LogicalExpression", operator, left, right }));
      }
      default: // The rest start with an operand.
    }
    const first: ES.Expression & js.Placed = this.expression(operands[0]!);
    switch (expression.kind) {
      case "field":
      case "optional-field":
        return js.member(first, expression.name, expression.kind === "optional-field");
      case "method":
        return js.call(js.member(first, expression.name), this.arguments(operands, 1));
      case "call": {
        // Engines put a call at its callee, and the map should put it at its bracket.
        if (first.type === "Identifier") first.at = -1;
        const loses: ES.Expression = { type: "SequenceExpression", expressions: [js.constant(0), first] };
        const hasThis =
          first.type === "MemberExpression" || (operands[0]!.kind === "embedded" && givesThis(operands[0]!));
        return js.call(hasThis ? loses : first, this.arguments(operands, 1));
      }
      case "apply":
        return js.callGlobal("Reflect", "apply", [
          first,
          this.expression(operands[1]!),
          js.array(this.arguments(operands, 2)),
        ]);
      case "keep": {
        const kept = js.assignment(js.identifier(expression.variable.spelling), first);
        const result = this.expression(operands[1]!);
        const others = result.type === "SequenceExpression" ? result.expressions : [result];
        return { type: "SequenceExpression", expressions: [kept, ...others] };
      }
      case "binary":
        return js.binary(first, expression.name, this.expression(operands[1]!));
      case "conditional":
        return this.#conditional(first, operands);
      case "spread":
        return js.spread(first) as unknown as ES.Expression;
      case "await":
        return { type: "AwaitExpression", argument: first };
      case "increment":
        return increment(first);
    }
  }

  #conditional(test: ES.Expression, [source, yes, no]: readonly Flow.Expression[]): ES.Expression {
    if (source!.kind === "primitive" && source!.primitive.name === "list?" && isFixedList(source!.operands[0]!)) {
      return this.expression(yes!);
    }
    if (yes!.kind === "constant" && no!.kind === "constant") {
      if (yes!.value === false && no!.value === true) return js.not(test);
      if (yes!.value === true && no!.value === false && typeOf(source!) === BOOLEAN) return test;
    }
    return { type: "ConditionalExpression", test, consequent: this.expression(yes!), alternate: this.expression(no!) };
  }

  #closure(func: Flow.Func, name = ""): ES.Expression {
    if (!func.takesRest) return this.func(func);
    return js.pure(js.call(this.helper("takesRest"), [this.func(func), ...(name ? [js.constant(name)] : [])]));
  }

  func(func: Flow.Func): ES.ArrowFunctionExpression & js.Placed {
    const mark = this.names.open();
    let params: ES.Pattern[] = func.parameters.map((parameter) => js.identifier(this.names.declare(parameter)));
    if (func.rest) params.push({ type: "RestElement", argument: params.pop()! });
    if (params.length > js.MOST_ARGUMENTS)
      params = [{ type: "RestElement", argument: { type: "ArrayPattern", elements: params } }];
    const body = this.#block(func.body);
    this.names.close(mark);
    const { async, at, name: sourceName } = func;
    const [first] = body.body;
    const result = first?.type === "ReturnStatement" ? first.argument! : null;
    return {
      type: "ArrowFunctionExpression",
      body: result ?? body,
      expression: result !== null,
      params,
      async,
      at,
      sourceName,
    };
  }

  #block(statements: readonly Flow.Statement[]): ES.BlockStatement {
    const mark = this.names.open();
    const out: Statement[] = [];
    for (const statement of statements) {
      if (statement.kind === "functions")
        for (const { variable } of statement.definitions) this.names.declare(variable);
      this.statement(statement, out, true);
    }
    this.names.close(mark);
    return js.block(out);
  }

  /** The variables of the top level have their names already, and so do functions. */
  statement(statement: Flow.Statement, out: Statement[], isLocal: boolean): void {
    if (statement.kind === "functions") {
      for (const { variable, func } of statement.definitions)
        out.push(
          js.declaration("const", variable.spelling, this.#closure(func, isLocal ? "" : variable.spelling), func.at),
        );
    } else if (statement.kind === "let") {
      const { variable, value } = statement;
      const init = value && this.expression(value);
      const at = value ? this.#placeStatement(value, init!) : -1;
      const name = isLocal ? this.names.declare(variable) : variable.spelling;
      const last = out.at(-1);
      const joins = !init && last?.type === "VariableDeclaration" && !last.declarations[0]!.init;
      if (joins) last.declarations.push(js.declarator(name, null));
      else out.push(js.declaration(variable.assigned || !init ? "let" : "const", name, init, at));
    } else out.push(this.#statement(statement));
  }

  #statement(
    statement: Exclude<Flow.Statement, { kind: "let" | "functions" }>,
    owner: Flow.Label | null = null,
  ): Statement {
    switch (statement.kind) {
      case "break":
      case "continue": {
        const type = statement.kind === "break" ? "BreakStatement" : "ContinueStatement";
        const { label, at } = statement;
        if (label === this.#innermost[statement.kind === "break" ? "breakable" : "loop"]) return { type, at };
        this.#named.add(label);
        return { type, label: js.identifier(label.spelling), at };
      }
      case "loop":
      case "block":
        return this.#labeled(statement.kind, statement.label, statement.body);
      case "finally":
        return { type: "TryStatement", block: this.#block(statement.body), finalizer: this.#block(statement.after) };
      case "try": {
        const block = this.#block(statement.body);
        const mark = this.names.open();
        const param = js.identifier(this.names.declare(statement.variable));
        const handler: ES.CatchClause = { type: "CatchClause", param, body: this.#block(statement.handler) };
        this.names.close(mark);
        return { type: "TryStatement", block, handler };
      }
      default: // The rest start with a value.
    }
    const value = this.expression(statement.value);
    const at = this.#placeStatement(statement.value, value);
    switch (statement.kind) {
      case "assign":
        return {
          type: "ExpressionStatement",
          expression: js.update(statement.variable.spelling, value),
          at,
        };
      case "effect":
        return { type: "ExpressionStatement", expression: value, at };
      case "return":
        return { type: "ReturnStatement", argument: value, at };
      case "throw":
        return { type: "ThrowStatement", argument: value, at };
      case "if": {
        const consequent = this.#block(statement.yes);
        const no = this.#block(statement.no);
        const alternate = no.body.length === 1 && no.body[0]!.type === "IfStatement" ? no.body[0] : no;
        return { type: "IfStatement", test: value, consequent, alternate: no.body.length > 0 ? alternate : null, at };
      }
      case "switch": {
        const outer = this.#innermost;
        this.#innermost = { loop: outer.loop, breakable: owner };
        const cases = statement.cases.flatMap(({ values, body }) =>
          values.map((key, index) => this.#case(js.constant(key), index === values.length - 1 ? body : [])),
        );
        if (statement.otherwise.length > 0) cases.push(this.#case(null, statement.otherwise));
        this.#innermost = outer;
        return { type: "SwitchStatement", discriminant: value, cases, at };
      }
      case "for":
        return { ...this.#for(statement, value), at };
    }
  }

  /** At a definition, a debugger shows the place of the value's first name, which inlining may have brought from further up. */
  #placeStatement(value: Flow.Expression, first: ES.Node & js.Placed): number {
    if (!this.#keepsPlaces) return -1;
    const at = placeOf(value);
    while (first.type === "BinaryExpression" || first.type === "MemberExpression")
      first = "left" in first ? first.left : first.object;
    if (first.type === "Identifier" && first.at! < at) first.at = at;
    return at;
  }

  #labeled(kind: "loop" | "block", label: Flow.Label, statements: readonly Flow.Statement[]): Statement {
    const mark = this.#labels.open();
    const name = js.identifier(this.#labels.declare(label));
    const [only] = statements;
    let body: Statement;
    if (kind === "loop") body = { type: "ForStatement", body: this.#loopBody(statements, label) };
    else
      body =
        statements.length === 1 && only!.kind === "switch" ? this.#statement(only!, label) : this.#block(statements);
    this.#labels.close(mark);
    return this.#named.delete(label) ? { type: "LabeledStatement", label: name, body } : body;
  }

  #loopBody(statements: readonly Flow.Statement[], label: Flow.Label | null): ES.BlockStatement {
    const outer = this.#innermost;
    this.#innermost = { loop: label, breakable: label };
    const body = this.#block(statements);
    this.#innermost = outer;
    return body;
  }

  #case(test: ES.Expression | null, statements: readonly Flow.Statement[]): ES.SwitchCase {
    const block = this.#block(statements);
    const declares = block.body.some(({ type }) => type === "VariableDeclaration");
    return { type: "SwitchCase", test, consequent: declares ? [block] : block.body };
  }

  #for(
    { variable, value: source, below, awaits = false, body: statements }: Flow.ForEach,
    value: ES.Expression,
  ): ES.Statement {
    const limit = below && this.expression(below);
    const mark = this.names.open();
    const name = this.names.declare(variable);
    const isDeep = ++this.#loops > DEEPEST_SCOPED_LOOP;
    // Engines run an index faster than an iterator, by up to a fifth of a short loop.
    const index =
      !limit && !isDeep && !awaits && isFixedList(source) ? this.names.declare({ name: "index", spelling: "" }) : null;
    const body = this.#loopBody(statements, null);
    this.#loops--;
    this.names.close(mark);
    if (limit) return counting(name, value, limit, body);
    if (index) {
      body.body.unshift(js.declaration("const", name, js.index(value, js.identifier(index))));
      return counting(index, js.constant(0), js.member(value, "length"), body);
    }
    if (isDeep) body.body.unshift(js.declaration("const", name, js.identifier(ITEM)));
    const left = isDeep ? js.declaration("var", ITEM, null) : js.declaration("const", name, null);
    return { type: "ForOfStatement", await: awaits, left, right: value, body };
  }
}

/** A debugger stops only at statements and calls, so a statement that the source lacks stands for its first part that it has. */
function placeOf({ at, operands }: Flow.Expression): number {
  for (let index = 0; at < 0 && index < operands.length; index++) at = placeOf(operands[index]!);
  return at;
}

/** Whether the items put one before a list that was made elsewhere, so that the copy may be most of the work. */
function prepends([first, second, third]: readonly Flow.Expression[]): boolean {
  const list = second?.kind === "spread" && first!.kind !== "spread" && !third ? second.operands[0]! : null;
  return list?.kind === "field" || (list?.kind === "read" && typeOf(list) !== LIST);
}

/** A variable that holds one list for as long as it lives. */
function isFixedList(expression: Flow.Expression): boolean {
  return expression.kind === "read" && !expression.variable.assigned && typeOf(expression) === LIST;
}

function counting(name: string, from: ES.Expression, below: ES.Expression, body: ES.Statement): ES.Statement {
  const test = js.binary(js.identifier(name), "<", below);
  const update = increment(js.identifier(name));
  return { type: "ForStatement", init: js.declaration("let", name, from), test, update, body };
}

function increment(argument: ES.Expression): ES.Expression {
  return { type: "UpdateExpression", operator: "++", prefix: false, argument };
}

function givesThis({ source: { tree } }: Flow.Embedded): boolean {
  return (
    tree.type === "MemberExpression" ||
    tree.type === "ChainExpression" ||
    (tree.type === "Identifier" && tree.name === "eval")
  );
}

/** The user's own text, without the comments around it. */
function embedded({ source: { text, tree } }: Flow.Embedded): ES.Expression {
  const { start, end } = tree as unknown as { start: number; end: number };
  const own = text.slice(start, end);
  return js.verbatim(tree.type === "Identifier" ? own : `(${own})`);
}
