/** What a module offers, as hover describes it. */
import type { Analysis } from "../analyse.ts";
import { describe, type Description } from "../editor/describe.ts";
import { type Meaning, meaningOf, moduleOf } from "../editor/meanings.ts";
import { textOf } from "../editor/project.ts";
import { typesOf } from "../editor/types.ts";
import { libraryName } from "../resolve/library.ts";
import type { Definition, Export } from "../name-index.ts";
import type * as Ast from "../syntax/ast.ts";
import { commentsAbove } from "../syntax/comments.ts";

export interface Entry {
  readonly name: string;
  /** Its signature and a call, or its `TYPE`. It is empty if there is nothing to add to the name. */
  readonly source: string;
  /** Markdown, in which an indented line is source. */
  readonly doc: readonly string[];
}

type Defined = Meaning & { kind: "definition" };

/** An export, under the name by which an importer reaches it. */
interface Offered {
  readonly name: string;
  readonly meaning: Meaning;
}

/** In the order of the `EXPORT`s, and then the types that those mention but that are not exported. */
export function entriesOf(analysis: Analysis): Entry[] {
  const offered = offeredBy(analysis, "", []);
  const names = new Map<Definition, string>();
  for (const { name, meaning } of offered.toReversed())
    if (meaning.kind === "definition") names.set(meaning.definition, name);
  const listed = new Set(offered.flatMap(({ meaning }) => variantsOf(meaning).map(([, definition]) => definition)));

  const entries: Entry[] = [];
  const shown = offered.filter(({ meaning }) => meaning.kind !== "definition" || !listed.has(meaning.definition));
  const mentioned = new Set<Definition>();
  // It grows on the way.
  for (const { name, meaning } of shown) {
    if (meaning.kind !== "definition") {
      entries.push(entryOf(name, describe(name, meaning)));
      continue;
    }
    const entry = typeEntry(name, meaning, names) ?? entryOf(name, describe(name, meaning));
    const { kind, name: own } = meaning.definition;
    const note = mentioned.has(meaning.definition)
      ? ["", "It is not exported."]
      : kind === "type" && own !== name.split(".").at(-1)
        ? ["", `Signatures call it \`${own}\`.`]
        : [];
    entries.push({ ...entry, doc: [...entry.doc, ...note] });
    for (const type of typesNamedIn(entry.source, meaning.analysis)) {
      if (names.has(type.definition) || mentioned.has(type.definition)) continue;
      mentioned.add(type.definition);
      shown.push({ name: type.definition.name, meaning: type });
    }
  }
  return [...entries, ...defaultOf(analysis, entries.length > 0)];
}

export function entryOf(name: string, { heading, type, parameters, doc }: Description): Entry {
  // A constructor may be private, and like a literal it is only the first clause's.
  const names = parameters?.map((each) =>
    /^(?:-?\d|"|(?:true|false|null)$|\[\]$)|(?:^|[\s([])\*\S/.test(each) ? "_" : each,
  );
  const isTelling = names && (type === null || names.some((each) => each !== "_"));
  const lines = [...(type === null ? [] : [heading]), ...(isTelling ? [`(${[name, ...names].join(" ")})`] : [])];
  return { name, source: lines.join("\n"), doc };
}

/** A whole module that is exported again brings its own exports, as `name.export`. */
function offeredBy(analysis: Analysis, prefix: string, around: readonly Analysis[]): Offered[] {
  if (around.some(({ source }) => source.filename === analysis.source.filename)) return [];
  const named = analysis.exports.filter((each) => !isLastExpression(analysis, each));
  return named.flatMap((exported) => {
    const name = prefix + exported.name;
    const meanings = [exported.type, exported.value].flatMap((each) => (each ? meaningOf(analysis, each) : []));
    if (meanings.length === 0) meanings.push({ kind: "export", analysis, export: exported });
    return meanings.flatMap((meaning) => {
      const whole = moduleOf(meaning);
      return [{ name, meaning }, ...(whole ? offeredBy(whole, `${name}.`, [...around, analysis]) : [])];
    });
  });
}

function isLastExpression({ module }: Analysis, { span }: Export): boolean {
  return span === module.result?.span;
}

/** A module that only ends in an expression is a program, unless a comment says what the value is. */
function defaultOf(analysis: Analysis, hasOthers: boolean): Entry[] {
  const { result } = analysis.module;
  if (!result) return [];
  const doc = commentsAbove(analysis.source, analysis.comments)(result.span.start);
  const type = typesOf(analysis).at(result.span.start)?.type ?? "Any";
  if (type === "Null" || (!hasOthers && doc.length === 0)) return [];
  return [{ name: "default", source: `default :: ${type}`, doc }];
}

function writtenType(meaning: Meaning): Ast.TypeDefinition | undefined {
  if (meaning.kind !== "definition" || meaning.definition.kind !== "type") return undefined;
  const { start } = meaning.definition.span;
  return meaning.analysis.syntax.steps.find(
    (step): step is Ast.TypeDefinition => step.kind === "type" && step.name.span.start === start,
  );
}

function variantsOf(meaning: Meaning): (readonly [Ast.Variant, Definition])[] {
  if (meaning.kind !== "definition") return [];
  const { names } = meaning.analysis;
  return (writtenType(meaning)?.variants ?? []).map((each) => [each, names.at(each.name.span.start).definitions[0]!]);
}

/** The `TYPE` as importers see it: under the exported names, and without its private constructors. */
function typeEntry(name: string, meaning: Defined, names: ReadonlyMap<Definition, string>): Entry | null {
  const written = writtenType(meaning);
  if (!written) return null;
  const { analysis, definition } = meaning;
  const applied = (head: string, parts: readonly { span: Ast.Type["span"] }[]): string =>
    parts.length === 0 ? head : `(${head} ${parts.map(({ span }) => textOf(analysis, span)).join(" ")})`;
  const head = `(TYPE ${applied(name, written.parameters)}`;
  if (written.alias) {
    const alias = textOf(analysis, { start: written.alias.span.start, end: written.span.end });
    const margin = /\n *$/.exec(analysis.source.text.slice(written.span.start, written.alias.span.start))?.[0] ?? " ";
    return { name, source: `${head} <=${margin}${alias}`, doc: definition.doc };
  }
  const variants = variantsOf(meaning).filter(([, constructor]) => names.has(constructor));
  const lines = variants.flatMap(([{ fields }, constructor]) => [
    ...constructor.doc.map((line) => `# ${line}`.trimEnd()),
    `| ${applied(names.get(constructor)!, fields)}`,
  ]);
  if (variants.length < written.variants.length) lines.push("| …");
  return { name, source: `${[head, ...lines].join(variants.length === 0 ? " " : "\n")})`, doc: definition.doc };
}

/** Those of the library have their own pages. */
function typesNamedIn(source: string, analysis: Analysis): Defined[] {
  const words = new Set(source.replace(/"(?:[^"\\]|\\.)*"|#.*/g, " ").split(/[\s()[\]{}|]+/));
  return analysis.names.definitions.flatMap((definition) => {
    const meaning = definition.kind === "type" && words.has(definition.name) ? meaningOf(analysis, definition) : null;
    if (meaning?.kind !== "definition" || libraryName(meaning.analysis.source.filename)) return [];
    return writtenType(meaning) ? meaning : [];
  });
}
