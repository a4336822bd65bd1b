/** Calls of what the checker cannot see into. */
import { opened } from "./changes.ts";
import type { Checker, Site } from "./checker.ts";
import { FOREIGN, Kind, type Type } from "./type.ts";
import { ANY_USE } from "./uses.ts";

const CHANGEABLE = Kind.list | Kind.record;

/** The callee may change its arguments, unless it is known to be `harmless`, and may call those that are functions. */
export function escape(checker: Checker, result: Type, args: readonly Type[], site: Site, isHarmless = false): Type {
  if (result === FOREIGN) checker.javaScriptCalls++;
  args.forEach((type, index) => {
    if (result === FOREIGN) checker.use(site.args[index], ANY_USE, site.scope);
    if (type.kind === "closure" && result === FOREIGN) {
      const given = type.func.parameters.map(() => FOREIGN);
      checker.apply(type, given, {
        scope: site.scope,
        span: site.span,
        args: [],
        isOnly: site.args[index]?.kind === "lambda",
      });
    } else if (!isHarmless && type.kind !== "any" && type.mask & (CHANGEABLE | Kind.data)) {
      if (result === FOREIGN) checker.changes.open(type, true);
      reopen(type, index, site);
    }
  });
  return result;
}

/** From here on, the variable that was passed may hold anything. */
export function reopen(type: Type, index: number, { args, scope }: Site): void {
  const argument = args[index];
  if (argument?.kind === "reference" && type.mask & CHANGEABLE) scope.types.set(argument.variable, opened(type));
}
