/** Finds the imports and the types that JavaScript's declarations do not have. */
import type { Analysis } from "../../analysis.ts";
import { exportMissing, foreignTypeMissing, onlyAType } from "../../diagnostics/type-problems.ts";
import type { ForeignName } from "../../foreign.ts";
import { Suggester } from "../../resolve/suggest.ts";
import type { ForeignTypes } from "../stated/foreign.ts";
import type { Finding } from "./checker.ts";

const isCapital = (name: string): boolean => /^\p{Lu}/u.test(name);

export function absentNames(analysis: Analysis, foreign: ForeignTypes): Finding[] {
  const { module, signatures, source } = analysis;
  const findings: Finding[] = [];
  const similarTo = (name: ForeignName): string | null => {
    const beside = foreign.namesIn({ ...name, path: name.path.slice(0, -1) });
    const last = name.path.at(-1)!;
    return new Suggester().similar(
      last,
      beside.filter((each) => each !== last && isCapital(each) === isCapital(last)),
    );
  };
  for (const { from, specifier, bindings, span } of module.imports) {
    for (const { variable, name: exported } of from === "javascript" ? bindings : []) {
      const name = { importer: source.filename, specifier, path: [exported] };
      if (exported === "*" || foreign.value(name)) continue;
      const problem = foreign.hasType(name)
        ? onlyAType(specifier, exported)
        : exportMissing(specifier, exported, similarTo(name));
      findings.push({
        span: analysis.names.definitions.find((each) => each.variable === variable)?.span ?? span,
        problem,
      });
    }
  }
  for (const { name, span } of signatures.foreignTypes) {
    const isThere = foreign.hasType(name);
    const isUndeclared = isThere === null && name.specifier === null && name.path.length === 1;
    const similar = isThere === false || isUndeclared ? similarTo(name) : null;
    // A global that is not declared may be the host's own, unless it is much like one that is.
    if (isThere === false || (similar && foreign.hasType({ ...name, path: [similar] })))
      findings.push({ span, problem: foreignTypeMissing(name.specifier ?? "js", name.path.join("."), similar) });
  }
  return findings;
}
