/** Finds the type of a variable, in its own module or by way of imports. Each definition is looked at once, on demand. */
import type * as Core from "../resolve/core.ts";
import { libraryName } from "../resolve/library.ts";
import type { Origin } from "../resolve/signatures.ts";
import { subpatterns } from "../resolve/walk.ts";
import { opened } from "./changes.ts";
import { type Checker, Scope, type Unit } from "./checker.ts";
import { perform } from "./expressions.ts";
import { wholeOf } from "./field-names.ts";
import { ANY, FOREIGN, record, type Type } from "./type.ts";

/** No definition is looked at from deeper than this many expressions. */
const DEEPEST = 300;

export function lookUp(checker: Checker, variable: Core.Variable, scope: Scope): Type {
  const found = scope.find(variable);
  if (found) return found;
  if (checker.depth > DEEPEST) return ANY;
  const { unit } = scope;
  // In a cycle of modules, a definition that needs itself finds this.
  unit.values.set(variable, ANY);
  checker.depth += 8;
  const type = topLevel(checker, variable, unit);
  checker.depth -= 8;
  unit.values.set(variable, type);
  return type;
}

function topLevel(checker: Checker, variable: Core.Variable, unit: Unit): Type {
  const { analysis } = unit;
  const declaration = analysis.signatures.declarations.get(variable);
  if (declaration?.kind === "constructor")
    return checker.written.constructorType(declaration.owner, declaration.variant, analysis);
  if (declaration?.kind === "imported") return imported(checker, declaration.origin, unit);
  const step = (unit.definitions ??= definitionsOf(analysis.module)).get(variable);
  if (!step) return FOREIGN;
  if (unit === checker.main) return ANY;
  const type = aside(
    checker,
    () => (perform(checker, [step], new Scope(unit, null)), unit.values.get(variable) ?? ANY),
  );
  return step.kind === "bind" ? asLeft(checker, type, unit) : type;
}

/** Another module's faults are for its own check. */
function aside(checker: Checker, look: () => Type): Type {
  const { faults, run } = checker;
  [checker.faults, checker.run] = [[], null];
  const type = look();
  [checker.faults, checker.run] = [faults, run];
  return type;
}

/** The steps of another module are not followed, and may have changed its constants. */
function asLeft(checker: Checker, type: Type, unit: Unit): Type {
  const { module, source } = unit.analysis;
  if (libraryName(source.filename)) return type;
  const isExposed =
    module.imports.some(({ from }) => from === "javascript") ||
    checker.changes.mayChange((unit.whole ??= wholeOf(module)));
  return isExposed ? opened(type) : type;
}

function imported(checker: Checker, { file, name }: Origin, importer: Unit): Type {
  const analysis = importer.analysis.imported(file.path);
  if (!analysis) return ANY;
  const unit = checker.unitOf(analysis);
  const { exports, result } = analysis.module;
  const scope = new Scope(unit, null);
  if (name === "*") {
    const isSmall = exports.length < 200;
    return record(
      new Map(isSmall ? exports.map((each) => [each.name, lookUp(checker, each.variable, scope)]) : []),
      "any",
    );
  }
  const variable = (unit.exports ??= new Map(exports.map((each) => [each.name, each.variable]))).get(name);
  if (variable) return lookUp(checker, variable, scope);
  if (name !== "default" || !result || unit === checker.main) return ANY;
  return asLeft(
    checker,
    aside(checker, () => checker.evaluate(result, scope)),
    unit,
  );
}

function definitionsOf({ steps }: Core.Module): Map<Core.Variable, Core.Step> {
  const definitions = new Map<Core.Variable, Core.Step>();
  const note = (pattern: Core.Pattern, step: Core.Step): void => {
    if (pattern.kind === "name" || pattern.kind === "as") definitions.set(pattern.variable, step);
    for (const part of subpatterns(pattern)) note(part, step);
  };
  for (const step of steps) {
    if (step.kind === "bind") note(step.pattern, step);
    else if (step.kind === "functions") for (const { variable } of step.funcs) definitions.set(variable, step);
  }
  return definitions;
}
