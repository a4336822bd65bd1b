/** The types in a module's interface, which checking the module makes. */
import type { Analysis } from "../analysis.ts";
import { checkerFault } from "../diagnostics/internal-fault.ts";
import type { Source, Span } from "../diagnostics/source.ts";
import { typeWarnings } from "../diagnostics/type-problems.ts";
import { libraryName } from "../resolve/library.ts";
import type { Finding } from "./infer/checker.ts";
import { Definitions, type Interfaces, type TypeInterface } from "./infer/definitions.ts";
import { checkModule } from "./infer/module.ts";
import type { Places } from "./report/words.ts";
import { jsonPart } from "./stated/part.ts";

const LONGEST_QUOTE = 60;

/** The resolver has its own warnings for a few slips, such as `map` with its function first. */
const SAME_SLIPS = new Set([
  "argument-order",
  "callback-parameters",
  "not-a-function",
  "argument-count",
  "infix-operator",
  "list-as-index",
  "field-not-exported",
]);

/** A line, a column, and the source there. */
type Quotation = readonly [line: number, column: number, text: string];

interface Outcome {
  readonly types: TypeInterface;
  readonly places: readonly Span[];
  /** `null` if the module was not checked. */
  readonly findings: readonly Finding[] | null;
}

function quotationOf(source: Source, span: Span): Quotation {
  const { line, column } = source.position(span.start);
  const text = source.text.slice(span.start, Math.min(span.end, span.start + 4 * LONGEST_QUOTE)).replace(/\s+/g, " ");
  return [line, column, text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 1)}…` : text];
}

export function placesOf({ source, program }: Analysis): Places {
  return {
    module: source.filename,
    textOf: (span) => quotationOf(source, span)[2],
    locate({ module, span, number }) {
      const [line, column, text] = span
        ? quotationOf(source, span)
        : (program.read(PLACES, module)?.[number!] ?? [0, 0, "…"]);
      return { place: span ? `${line}:${column}` : line > 0 ? `${module}:${line}:${column}` : module, text };
    },
  };
}

/** A small stack, such as a worker's, costs the warnings and not the compilation. */
export function withinStack<Result>(run: () => Result): Result | null {
  try {
    return run();
  } catch (error) {
    if (error instanceof Error && /call stack size|too much recursion/.test(error.message)) return null;
    throw error;
  }
}

const outcomes = new WeakMap<Analysis, Outcome>();

/** In a cycle, each module sees only what the others state, so that the order among them does not matter. */
function checkGroup(group: readonly Analysis[]): Outcome[] {
  if (group.every((analysis) => outcomes.has(analysis))) return group.map((analysis) => outcomes.get(analysis)!);
  const stated = new Map<string, TypeInterface>();
  const members = group.map((analysis) => {
    const interfaces: Interfaces = (path) => stated.get(path) ?? analysis.program.read(TYPES, path);
    const definitions = new Definitions(analysis, interfaces);
    if (group.length > 1) stated.set(analysis.source.filename, definitions.toInterface(null));
    return { analysis, definitions };
  });
  return members.map(({ analysis, definitions }) => {
    const known = outcomes.get(analysis);
    if (known) return known;
    let findings: readonly Finding[] | null = null;
    try {
      // Each export of the library has a signature, and its tests hold it to that.
      if (!libraryName(analysis.source.filename))
        findings = withinStack(() => checkModule(analysis, definitions, placesOf(analysis)).checker.findings);
    } catch (error) {
      // A fault of the checker's own must not stop a program from compiling.
      findings = [
        { span: { start: 0, end: 0 }, problem: checkerFault(error instanceof Error ? error.message : String(error)) },
      ];
    }
    const places: Span[] = [];
    return outcomes.set(analysis, { types: definitions.toInterface(places), places, findings }).get(analysis)!;
  });
}

function warn({ reporter, source }: Analysis, findings: readonly Finding[] | null): void {
  if (!findings || reporter.hasChecked(typeWarnings[0]!)) return;
  const marked =
    findings.length > 0
      ? reporter.diagnostics.filter(({ file, code }) => file === source.filename && SAME_SLIPS.has(code))
      : [];
  const starts = new Set<number>();
  for (const { span, call = span, problem } of findings) {
    const isMarked = marked.some(({ start, end }) => start < call.end && call.start < end);
    if (!isMarked && starts.size < starts.add(span.start).size) reporter.report(span, problem);
  }
  reporter.checked(typeWarnings);
}

export const TYPES = jsonPart<TypeInterface>("types", (group) =>
  checkGroup(group).map(({ types, findings }, index) => (warn(group[index]!, findings), types)),
);

/** Only a warning reads these, so that a comment or a new line leaves a module's importers alone. */
export const PLACES = jsonPart<readonly Quotation[]>("places", (group) =>
  checkGroup(group).map(({ places }, index) => places.map((span) => quotationOf(group[index]!.source, span))),
);

/** Adds the warnings to the analysis's diagnostics. It does nothing the second time. */
export function checkTypes(analysis: Analysis): void {
  analysis.program.run(TYPES);
}
