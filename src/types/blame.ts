/**
 * Turns faults into warnings, one for each mistake.
 *
 * Where an argument does not suit what a function without a signature does with it, either may be the mistake. The
 * rest of the program decides: the use is to blame if it suits no caller at all, and the value suits
 * another use or comes from several callers.
 */
import type { Problem } from "../diagnostics/problem.ts";
import type { Span } from "../diagnostics/source.ts";
import * as problems from "../diagnostics/type-problems.ts";
import type { Checker, Fault } from "./checker.ts";
import { habit } from "./needs.ts";
import { printType } from "./print.ts";
import { placeIn } from "./written.ts";

export interface Finding {
  readonly span: Span;
  readonly problem: Problem;
  readonly call?: Span;
}

/** From the use outward. */
function chainOf(fault: Fault): Fault[] {
  const chain: Fault[] = [];
  for (let link: Fault | undefined = fault; link; link = link.cause) chain.push(link);
  return chain.reverse();
}

const keyOf = ({ start, end }: Span): string => `${start}-${end}`;

export function findings(checker: Checker): Finding[] {
  const { main } = checker;
  const isCleared = ({ isPartial, suspicion }: Fault): boolean =>
    isPartial === true && suspicion !== undefined && checker.cleared.has(suspicion.span);
  const chains = checker.faults.filter((fault) => !isCleared(fault)).map(chainOf);
  /** What is wrong where it stands, with no caller to blame. */
  const outermost = new Set(checker.faults.filter(({ unit }) => unit === main).map(({ span }) => keyOf(span)));
  const callers = new Map<string, Set<string>>();
  for (const chain of chains) {
    chain.slice(1).forEach((caller, index) => {
      const key = keyOf(chain[index]!.span);
      callers.set(key, (callers.get(key) ?? new Set<string>()).add(keyOf(caller.span)));
    });
  }
  const isToBlame = (fault: Fault): boolean => {
    const { unit, span, field, cause } = fault;
    if (unit !== main) return false;
    if (outermost.has(keyOf(span))) return true;
    // No value at all has a method of this name.
    if (!cause && !field && fault.isMisspelt) return true;
    if (field?.similar) {
      const { all, written } = main.fieldNames;
      return !cause && !written.has(field.name) && all.get(field.name) === 1 && all.get(field.similar) !== 1;
    }
    return (
      !checker.passed.has(span.end) && (fault.isContradicted === true || (callers.get(keyOf(span))?.size ?? 0) > 1)
    );
  };

  const choose = (chain: readonly Fault[]): Fault | undefined => {
    const own = chain.filter(({ unit }) => unit === main);
    const [use] = own;
    if (!use || outermost.has(keyOf(use.span))) return use;
    // An argument that is passed under its parameter's name is where it belongs, and one that has suited is no slip.
    const doubted = own.filter(({ naming, span }) => naming !== "own" && !checker.passed.has(span.end));
    const swapped =
      doubted.find(({ naming, swap }) => naming === "crossed" && swap) ?? doubted.find(({ swap }) => swap);
    const fault = swapped ?? own.find(isToBlame);
    return fault?.naming === "own" && !fault.field && !fault.isContradicted
      ? (doubted.findLast((link) => own.indexOf(link) < own.indexOf(fault)) ?? fault)
      : fault;
  };

  const seen = new Set<unknown>();
  const found: Finding[] = [];
  for (const chain of chains) {
    const fault = choose(chain);
    if (!fault) continue;
    const use = chain[0]!;
    const finding = markedValue(checker, use) ??
      misspeltEntry(checker, use, fault) ?? {
        span: fault.span,
        call: fault.call,
        problem: word(checker, fault, use),
      };
    const marks = [
      keyOf(finding.span),
      fault.call && `call ${keyOf(fault.call)}`,
      use.field
        ? use.field.similar
          ? `field ${use.field.name} ${use.field.similar}`
          : null
        : fault.place && `value ${fault.place.root.id}${fault.place.path}`,
      ...(fault === use ? [] : [`use ${keyOf(use.span)} ${use.given.hash}`]),
    ].filter(Boolean);
    if (!marks.some((mark) => seen.has(mark))) found.push(finding);
    for (const mark of marks) seen.add(mark);
  }
  return found;
}

function markedValue({ main, cleared }: Checker, use: Fault): Finding | null {
  const { suspicion, span, needs } = use;
  if (
    suspicion?.home !== main.analysis ||
    !needs ||
    cleared.has(suspicion.span) ||
    (use.unit === main && suspicion.span.start === span.start)
  )
    return null;
  return {
    span: suspicion.span,
    problem: problems.goesWrongLater(printType(suspicion.given), needs, describe(main, use, null), suspicion.remedy),
  };
}

/** A name that one record has, and nothing else mentions, is the misspelling, however far the record has gone. */
function misspeltEntry({ main }: Checker, use: Fault, fault: Fault): Finding | null {
  if (!use.field?.similar || use.word().code !== "type-mismatch") return null;
  const { name, similar } = use.field;
  const { all, written } = main.fieldNames;
  const entry = all.get(similar) === 1 ? written.get(similar) : undefined;
  const isInside = entry && fault.span.start <= entry.span.start && entry.span.end <= fault.span.end;
  if (!entry || isInside) return null;
  // With one mention of each as a field, the names of variables and the comments decide.
  const mentions = (word: string): number =>
    main.analysis.source.text.split(/[^\p{L}\d_?!-]+/u).filter((each) => each === word).length;
  if (use.unit === main && (all.get(name) ?? 0) < 2 && mentions(name) <= mentions(similar)) return null;
  return {
    span: entry.span,
    problem: problems.fieldMissing(name, problems.readsField(describe(main, use, null)), similar, false),
  };
}

function describe(main: Checker["main"], { unit, span }: Fault, callee: string | null): problems.Use {
  const { source } = unit.analysis;
  const place = placeIn(unit.analysis, span.start);
  const [line] = source.text.slice(span.start, Math.min(span.end, span.start + 200)).split("\n");
  return { callee, text: line!, place: unit === main ? place.slice(source.filename.length + 1) : place };
}

function word({ main }: Checker, fault: Fault, use: Fault): Problem {
  if (fault === use) return fault.word();
  const where = describe(main, use, fault.callee ?? null);
  if (!fault.expression || (!use.needs && !use.field)) return problems.failsInside(use.word(), where);
  if (use.field) return problems.fieldMissing(use.field.name, problems.readsField(where), use.field.similar, false);
  const { given, isPartial } = use;
  const remedy = use.wanted ? habit({ given, wanted: use.wanted, path: [], isPartial }, fault.expression, false) : null;
  return problems.wrongArgument(
    printType(given),
    use.needs!,
    given.hash === fault.given.hash,
    where,
    fault.swap ?? remedy,
  );
}
