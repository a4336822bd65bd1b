/** Where each name is defined and used, and what is in scope where. It is made from the resolver's notes. */
import type { Span } from "./diagnostics/source.ts";
import type * as Ast from "./syntax/ast.ts";
import { wordEnd } from "./syntax/characters.ts";
import { commentsAbove } from "./syntax/comments.ts";
import { isTypeVariable } from "./syntax/parse-types.ts";
import type * as Core from "./resolve/core.ts";
import type { ResolvedModule } from "./resolve/index.ts";
import type { Known } from "./resolve/known.ts";
import { prelude } from "./resolve/prelude.ts";
import type { Binding, Site } from "./resolve/scope.ts";
import {
  builtinTypes,
  type Declaration,
  type DocPlaces,
  type Origin,
  type Type,
  type TypeSymbol,
} from "./resolve/signatures.ts";
import { javascriptName } from "./resolve/spelling.ts";

interface Named {
  readonly name: string;
  /** Of the name alone. */
  readonly span: Span;
}

export interface Definition extends Named {
  /** A `constant` is a variable at the top level. An imported type is a `type` with an `origin`. */
  readonly kind: Site["kind"] | "constant" | "type";
  /** The whole form, binding or clause head. */
  readonly extent: Span;
  /** The offsets at which it can be named, unless it is shadowed. Here `end` counts too. */
  readonly scope: Span;
  /** The lines of the comment above it. */
  readonly doc: readonly string[];
  /** What it imports. */
  readonly origin: Origin | null;
  /** Of a value: its variable in Core, its count of parameters or fields if that is known, and its signature. */
  readonly variable?: Core.Variable;
  readonly known?: Known;
  readonly signature?: Type;
  /** Of a type. */
  readonly symbol?: TypeSymbol;
}

/** One span can be several references: `{ x }` is a field and a value, and `(EXPORT | x)` a value and an export. */
export type Reference = Named &
  (
    | { readonly kind: "value" | "type"; readonly definition: Definition }
    /** The name of another module's export. */
    | { readonly kind: "import"; readonly origin: Origin }
    | { readonly kind: "export" | "field" | "prelude" | "builtin-type" | "type-variable" | "unknown" }
  );

export interface Export extends Named {
  /** As JavaScript spells it. */
  readonly spelling: string;
  /** A value and a type can share a name. A value of the prelude has no definition. */
  readonly value: Definition | null;
  readonly type: Definition | null;
  readonly declaration: Declaration | null;
}

export class NameIndex {
  /** Both are in the order of the source. */
  readonly definitions: readonly Definition[];
  readonly references: readonly Reference[];
  /** The names in `EXPORT`s, and `default` for a last expression. */
  readonly exports: readonly Export[];
  readonly missingCases: ResolvedModule["notes"]["missingCases"];
  readonly #exported = new Map<string, Export>();
  readonly #defined: ReadonlyMap<Core.Variable | TypeSymbol, Definition>;

  constructor(resolved: ResolvedModule) {
    const { notes, signatures, module } = resolved;
    const defined = (this.#defined = definitionsOf(resolved));
    const find = (key: Core.Variable | TypeSymbol | undefined): Definition | null => (key && defined.get(key)) ?? null;
    const exported = (name: string, span: Span, value: Definition | null, type: Definition | null): Export => {
      const spelling = javascriptName(name);
      const declaration = (value || !type ? signatures.exportedValues.get(spelling) : null) ?? null;
      return { name, span, spelling, value, type, declaration };
    };
    this.missingCases = notes.missingCases;
    this.definitions = [...defined.values()].sort(byPlace);
    this.references = referencesOf(resolved, find).sort(byPlace);
    this.exports = notes.exports
      .map(({ name, binding, symbol }) => exported(name.text, name.span, find(binding?.variable), find(symbol)))
      .concat(module.result ? exported("default", module.result.span, null, null) : []);
    for (const item of this.exports) {
      if (item.declaration) this.#exported.set(`value ${item.spelling}`, item);
      if (item.type) this.#exported.set(`type ${item.spelling}`, item);
    }
  }

  exported(spelling: string, space: "value" | "type"): Export | undefined {
    return this.#exported.get(`${space} ${spelling}`);
  }

  definitionOf(key: Core.Variable | TypeSymbol): Definition | undefined {
    return this.#defined.get(key);
  }

  /** What is written at an offset, or ends there. */
  at(offset: number): { definitions: Definition[]; references: Reference[] } {
    const isHere = ({ span }: Named): boolean => span.start <= offset && offset <= span.end;
    return { definitions: this.definitions.filter(isHere), references: this.references.filter(isHere) };
  }

  referencesTo(definition: Definition): Reference[] {
    return this.references.filter((reference) => "definition" in reference && reference.definition === definition);
  }

  /** The module's own values and types that a name at this offset could mean. The prelude lies behind them. */
  visibleAt(offset: number): Definition[] {
    const visible = new Map<string, Definition>();
    for (const definition of this.definitions) {
      const { name, kind, scope, span } = definition;
      const key = kind === "type" ? ` ${name}` : name;
      // A type can be named above its definition, but does not shadow another there.
      const isEarly = kind === "type" && span.start > offset && visible.has(key);
      if (scope.start <= offset && offset <= scope.end && !isEarly) visible.set(key, definition);
    }
    return [...visible.values()];
  }
}

function byPlace(a: Named, b: Named): number {
  return a.span.start - b.span.start;
}

function definitionsOf({
  notes,
  signatures,
  module,
  reporter,
}: ResolvedModule): Map<Core.Variable | TypeSymbol, Definition> {
  const { length } = module.source.text;
  const above = commentsAbove(module.source, signatures.comments);
  const docAt = (places: DocPlaces): string[] => places.map(above).find((lines) => lines.some(Boolean)) ?? [];

  const ofValue = ({ variable, known, span, site, end }: Binding): Definition => {
    const declaration = signatures.declarations.get(variable);
    const hasDoc = site.kind !== "import" && site.kind !== "parameter" && site.kind !== "loop";
    // A form that the end of the file cuts off has no bracket for its scope to stop before.
    const isCutOff = end >= length && reporter.isHushed(length - 1);
    // At the very end of a binding, it is still that binding which is being typed.
    const isTyping = site.from > span.start && /[\s)\]}|]/.test(module.source.text[site.from] ?? " ");
    return {
      name: variable.name,
      span,
      kind: site.kind === "variable" && end === Infinity ? "constant" : site.kind,
      extent: site.extent,
      scope: { start: site.from + Number(isTyping), end: isCutOff ? length : Math.min(end - 1, length) },
      doc: hasDoc ? docAt(declaration?.kind === "value" ? declaration.doc : [site.extent.start]) : [],
      origin: site.origin ?? null,
      variable,
      known,
      signature: signatures.written.get(variable)?.type,
    };
  };

  const defined = new Map<Core.Variable | TypeSymbol, Definition>();
  for (const binding of notes.bindings) defined.set(binding.variable, ofValue(binding));
  const scope = { start: 0, end: length };
  for (const { name, symbol, extent } of notes.types) {
    const { origin } = symbol;
    const doc = origin ? [] : docAt([extent.start]);
    defined.set(symbol, { name: name.text, span: name.span, kind: "type", extent, scope, doc, origin, symbol });
  }
  return defined;
}

function referencesOf(
  { notes, module }: ResolvedModule,
  find: (key: Core.Variable | TypeSymbol | undefined) => Definition | null,
): Reference[] {
  const references = notes.uses.map(({ text: name, span }, index): Reference => {
    const definition = find(notes.meanings[index]?.variable);
    if (definition) return { kind: "value", name, span, definition };
    return { kind: prelude.has(name) || name === "js" ? "prelude" : "unknown", name, span };
  });
  for (const {
    name: { text: name, span },
    symbol,
  } of notes.typeUses) {
    const definition = find(symbol);
    const kind = Object.hasOwn(builtinTypes, name)
      ? "builtin-type"
      : isTypeVariable(name)
        ? "type-variable"
        : "unknown";
    references.push(definition ? { kind: "type", name, span, definition } : { kind, name, span });
  }
  for (const { name, origin } of notes.javascriptTypeUses) {
    const definition = find(notes.bindings.find(({ site }) => site.origin === origin)?.variable);
    if (definition) references.push({ kind: "value", name: name.text, span: name.span, definition });
  }
  for (const { name, origin } of notes.imports)
    references.push({ kind: "import", name: name.text, span: name.span, origin });
  for (const { name } of notes.exports) references.push({ kind: "export", name: name.text, span: name.span });
  for (const node of notes.fields) {
    if (node.kind === "entry") references.push({ kind: "field", name: node.key, span: node.keySpan });
    else for (const field of fieldsOf(node, module.source.text)) references.push({ kind: "field", ...field });
  }
  return references;
}

function fieldsOf({ dot, path }: Ast.Field, text: string): Named[] {
  let end = dot;
  return path.map((name) => ({ name, span: { start: end + 1, end: (end = wordEnd(text, end + 1)) } }));
}
