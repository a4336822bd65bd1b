/** Writes the clauses that a match lacks, and imports their constructors from the type's own module. */
import type { Analysis } from "../analyse.ts";
import type { KnownConstructor } from "../resolve/known.ts";
import type { Definition } from "../name-index.ts";
import { groupsAround, headOf } from "./brackets.ts";
import { addImports, insertion, modulesInReach } from "./import-edits.ts";
import { meaningOf, meaningOfExport } from "./meanings.ts";
import { type Edit, moved, type Project } from "./project.ts";

/** Each clause costs an analysis. Past this many, the fix can be used again. */
const MOST_CLAUSES = 40;
const PLACEHOLDER = '(crash "to do")';

interface Spelling {
  readonly name: string;
  /** What has to be imported for the name to mean the constructor. */
  readonly import?: { readonly specifier: string; readonly item: string };
}

/** `warned` is where the warning starts. The compiler finds one missing case at a time, so this adds it and asks again. */
export function missingClauses(
  project: Project,
  analysis: Analysis,
  warned: number,
): { count: number; edits: Edit[] } | null {
  const { text, filename } = analysis.source;
  const group = groupsAround(analysis, warned + 1)[0];
  const bar = group?.items.findLast(({ kind }) => kind === "bar");
  if (!group || !bar || !/^(MATCH|MATCHES|FUNCTION)$/.test(headOf(group) ?? "")) return null;
  const indent = text.slice(text.lastIndexOf("\n", bar.span.start) + 1, bar.span.start);
  const separator = indent.trim() === "" ? `\n${indent}` : " ";

  const cases: string[] = [];
  const imports = new Map<string, string[]>();
  const edits = (): Edit[] => [
    ...[...imports].map(([specifier, items]) => addImports(analysis, specifier, items, group.span.start)),
    insertion(group.items.at(-1)!.span.end, cases.map((each) => `${separator}| ${each} ${PLACEHOLDER}`).join("")),
  ];
  for (let trial = project; cases.length < MOST_CLAUSES; trial = project.trying(new Map([[analysis, edits()]]))) {
    const tried = trial.analysis(filename)!;
    const start = moved(warned + 1, edits()) - 1;
    const spellings = new Spellings(trial, tried, start);
    const example = tried.names.missingCases.get(start)?.((constructor) => spellings.of(constructor)?.name ?? null);
    if (!example || cases.includes(example)) break;
    cases.push(example);
    for (const { specifier, item } of spellings.importsFor(example))
      imports.set(specifier, [...(imports.get(specifier) ?? []), item]);
  }
  return cases.length === 0 ? null : { count: cases.length, edits: edits() };
}

/** How each constructor can be written at one place. */
class Spellings {
  readonly #project: Project;
  readonly #analysis: Analysis;
  readonly #offset: number;
  readonly #found = new Map<KnownConstructor, Spelling | null>();

  constructor(project: Project, analysis: Analysis, offset: number) {
    this.#project = project;
    this.#analysis = analysis;
    this.#offset = offset;
  }

  /** Gives `null` for one that is private to its module, or hidden. */
  of(constructor: KnownConstructor): Spelling | null {
    if (!this.#found.has(constructor)) {
      const visible = this.#analysis.names.visibleAt(this.#offset).find(({ known }) => known === constructor);
      this.#found.set(constructor, visible ? { name: visible.name } : this.#imported(constructor));
    }
    return this.#found.get(constructor)!;
  }

  importsFor(pattern: string): NonNullable<Spelling["import"]>[] {
    const words = pattern.split(/[\s()[\]{}]+/);
    return [...this.#found.values()].flatMap((each) => (each?.import && words.includes(each.name) ? each.import : []));
  }

  #imported({ family, tag }: KnownConstructor): Spelling | null {
    const analysis = this.#analysis;
    // The match names another constructor of the type, which leads to the `TYPE`.
    const sibling = analysis.names.definitions.find((each) => constructorOf(each)?.family === family);
    const home = sibling && meaningOf(analysis, sibling);
    if (home?.kind !== "definition" || home.analysis === analysis) return null;
    const wanted = constructorOf(home.definition)?.family.members.find((member) => member.tag === tag);
    for (const [module, specifier] of modulesInReach(this.#project, analysis, [home.analysis])) {
      const exported = module.exports.find((each) => {
        const meaning = meaningOfExport(module, each);
        return wanted && meaning.kind === "definition" && meaning.definition.known === wanted;
      });
      if (!exported) continue;
      const name = this.#freeName(exported.name);
      return { name, import: { specifier, item: name === exported.name ? name : `${name} <= ${exported.name}` } };
    }
    return null;
  }

  #freeName(wanted: string): string {
    const taken = new Set([...this.#analysis.names.definitions, ...this.#found.values()].map((each) => each?.name));
    let name = wanted;
    for (let number = 2; taken.has(name); number++) name = `${wanted}-${number}`;
    return name;
  }
}

function constructorOf({ known }: Definition): KnownConstructor | null {
  return known?.kind === "constructor" ? known : null;
}
