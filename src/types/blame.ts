/**
 * Turns faults into warnings, one for each mistake.
 *
 * Where an argument does not suit what a function without a signature does with it, either may be the mistake. The
 * rest of the program decides: the use is to blame if it suits no caller at all, and the value suits another use or
 * comes from several callers. By such signs, the mistake may also be in an imported module.
 */
import type { Problem } from "../diagnostics/problem.ts";
import type { Span } from "../diagnostics/source.ts";
import * as problems from "../diagnostics/type-problems.ts";
import type { Checker, Fault, Unit } from "./checker.ts";
import { exchangesIn } from "./exchanges.ts";
import { isLikelierSlip } from "./field-names.ts";
import { habit } from "./needs.ts";
import { printType } from "./print.ts";
import { placeIn } from "./written.ts";

export interface Finding {
  readonly unit: Unit;
  readonly span: Span;
  readonly problem: Problem;
  readonly call?: Span;
  /** The place in the module being checked that brings the mistake to light. */
  readonly via?: Span;
}

/** From the use outward. */
function chainOf(fault: Fault): Fault[] {
  const chain: Fault[] = [];
  for (let link: Fault | undefined = fault; link; link = link.cause) chain.push(link);
  return chain.reverse();
}

const keyOf = ({ unit, span }: Pick<Fault, "unit" | "span">): string =>
  `${span.start}-${span.end} ${unit.analysis.source.filename}`;
const hasPassed = ({ unit, span }: Fault): boolean => unit.passed.has(span.end);

export function findings(checker: Checker): Finding[] {
  const isCleared = ({ isPartial, suspicion }: Fault): boolean =>
    isPartial === true &&
    suspicion !== undefined &&
    (suspicion.isFaint === true || checker.cleared.has(suspicion.span));
  const chains = checker.faults.filter((fault) => !isCleared(fault)).map(chainOf);
  const choose = chooser(checker, chains);
  const exchanges = exchangesIn(checker);
  const exchanged = new Set(exchanges.map(({ call }) => call));

  const seen = new Set<unknown>();
  const found: Finding[] = [];
  for (const chain of chains) {
    const fault = choose(chain);
    if (!fault || (!exchanged.has(fault.call) && chain.some(({ call }) => exchanged.has(call)))) continue;
    const [use] = chain as [Fault];
    const { unit, span, call, place } = fault;
    const finding = markedValue(checker, use) ??
      misspeltEntry(checker, use, fault) ?? { unit, span, call, problem: word(fault, use) };
    const marks = [
      keyOf(finding),
      call && `call ${keyOf({ unit, span: call })}`,
      use.field
        ? use.field.similar && `field ${use.field.name} ${use.field.similar}`
        : place && `value ${place.root.id}${place.path} ${unit.analysis.source.filename}`,
      fault !== use && `use ${keyOf(use)} ${use.given.hash}`,
      use.suspicion?.span,
    ].filter(Boolean);
    const via = chain.find((link) => link.unit === checker.main);
    if (!marks.some((mark) => seen.has(mark))) found.push({ ...finding, via: via?.call ?? via?.span });
    for (const mark of marks) seen.add(mark);
  }
  for (const { unit, span, call, word } of exchanges) {
    const key = keyOf({ unit, span: call! });
    if (!seen.has(`call ${key}`) && !seen.has(key)) found.push({ unit, span, call, problem: word() });
  }
  return found;
}

/** Gives a function that picks the link of a chain at which the mistake seems to be. */
function chooser(checker: Checker, chains: readonly Fault[][]): (chain: readonly Fault[]) => Fault | undefined {
  const { main, mentions } = checker;
  /** What is wrong where it stands, with no caller to blame. */
  const outermost = new Set(checker.faults.filter(({ unit }) => unit === main).map(keyOf));
  const callers = new Map<string, Set<string>>();
  for (const chain of chains) {
    chain.slice(1).forEach((caller, index) => {
      const key = keyOf(chain[index]!);
      callers.set(key, (callers.get(key) ?? new Set<string>()).add(keyOf(caller)));
    });
  }
  const isToBlame = (fault: Fault): boolean => {
    const { unit, field, cause } = fault;
    if (outermost.has(keyOf(fault))) return true;
    // No value at all has a method of this name.
    if (!cause && !field && fault.isMisspelt) return true;
    if (field?.similar)
      return (
        !cause &&
        mentions(field.name) === 1 &&
        mentions(field.similar) !== 1 &&
        !unit.fieldNames.written.has(field.name)
      );
    // An imported function may have other callers, which it suits.
    const hasManyCallers = unit === main && (callers.get(keyOf(fault))?.size ?? 0) > 1;
    return !hasPassed(fault) && (fault.isContradicted === true || hasManyCallers);
  };

  return (chain) => {
    if (chain.at(-1)!.unit !== main) return undefined;
    const own = chain.filter(({ unit, cause, expression }) => unit === main || (unit.isOwn && (expression || !cause)));
    // An argument that is passed under its parameter's name is where it belongs, and one that has suited is no slip.
    const doubted = own.filter((link) => link.naming !== "own" && !hasPassed(link));
    const isShared = (link: Fault): boolean => (callers.get(keyOf(link))?.size ?? 0) > 1;
    // Such a swap spoils the values that it is made on, so what they have suited proves nothing.
    if (own[0]!.isLasting && own[0]!.swap)
      return (
        own.find(({ naming }) => naming === "crossed") ??
        own.find(isShared) ??
        own.findLast(({ naming, swap }) => swap && naming !== "own")
      );
    const crossed = own.find(({ naming, swap }) => naming === "crossed" && swap);
    if (crossed) return crossed;
    if (outermost.has(keyOf(own[0]!))) return own[0];
    // Where the value was no argument of the caller's, the trail ends.
    const isLast = (link: Fault): boolean => link.unit !== main && !chain[chain.indexOf(link) + 1]!.expression;
    const fault = doubted.find(({ swap }) => swap) ?? own.find((link) => isToBlame(link) || isLast(link));
    return fault?.naming === "own" && !fault.field && !fault.isContradicted
      ? (doubted.findLast((link) => own.indexOf(link) < own.indexOf(fault)) ?? fault)
      : fault;
  };
}

function markedValue(checker: Checker, use: Fault): Finding | null {
  const { suspicion, span, needs } = use;
  if (!suspicion) return null;
  const unit = checker.unitOf(suspicion.home);
  if (!needs)
    return unit.isOwn && use.given === suspicion.given ? { unit, span: suspicion.span, problem: use.word() } : null;
  if (checker.cleared.has(suspicion.span)) return null;
  if (!unit.isOwn || (use.unit === unit && suspicion.span.start === span.start)) return null;
  return {
    unit,
    span: suspicion.span,
    problem: problems.goesWrongLater(printType(suspicion.given), needs, describe(unit, use, null), suspicion.remedy),
  };
}

/** A name that one record has, and nothing else mentions, is the misspelling, however far the record has gone. */
function misspeltEntry({ ownUnits, mentions }: Checker, use: Fault, fault: Fault): Finding | null {
  if (!use.field?.similar || use.word().code !== "type-mismatch") return null;
  const { name, similar } = use.field;
  const unit = mentions(similar) === 1 ? ownUnits.find(({ fieldNames }) => fieldNames.written.has(similar)) : null;
  if (!unit) return null;
  const { span } = unit.fieldNames.written.get(similar)!;
  if (unit === fault.unit && fault.span.start <= span.start && span.end <= fault.span.end) return null;
  const texts = ownUnits.map(({ analysis }) => analysis.source.text);
  if (use.unit.isOwn && mentions(name) < 2 && !isLikelierSlip(similar, name, texts)) return null;
  return {
    unit,
    span,
    problem: problems.fieldMissing(name, problems.readsField(describe(unit, use, null)), similar, false),
  };
}

/** A use, as it is told in a warning in the module `from`. */
function describe(from: Unit, { unit, span }: Fault, callee: string | null): problems.Use {
  const { source } = unit.analysis;
  const place = placeIn(unit.analysis, span.start);
  const [line] = source.text.slice(span.start, Math.min(span.end, span.start + 200)).split("\n");
  return { callee, text: line!, place: unit === from ? place.slice(source.filename.length + 1) : place };
}

function word(fault: Fault, use: Fault): Problem {
  if (fault === use) return fault.word();
  const where = describe(fault.unit, use, fault.callee ?? null);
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
