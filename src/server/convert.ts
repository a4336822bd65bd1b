/** From the services' offsets and words to the protocol's. Both count a column in UTF-16 units. */
import * as Lsp from "vscode-languageserver/node";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Source, Span } from "../diagnostics/source.ts";
import type { Candidate, NameKind } from "../editor/completion.ts";
import type { Description } from "../editor/describe.ts";
import { docBlocks, fenced } from "../editor/doc-blocks.ts";
import type { Edit } from "../editor/project.ts";
import type { CallReport, CopyReport } from "../optimize/explain.ts";
import type { Client } from "./client.ts";

/** The compiler's text, and the buffer's if the file is open. Only a buffer can have a byte-order mark as a column. */
export class Positions {
  readonly #source: Source;
  readonly #mark: number;
  readonly #lineEnd: string;

  constructor(source: Source, buffer: string | undefined) {
    this.#source = source;
    this.#mark = Number(buffer?.startsWith("\uFEFF") ?? false);
    this.#lineEnd = /\r\n?|\n/.exec(buffer ?? "")?.[0] ?? "\n";
  }

  /** A position past the end of a line or of the text means that end. */
  offset({ line, character }: Lsp.Position): number {
    const { text } = this.#source;
    let start = 0;
    for (let count = 0; count < line; count++) if ((start = text.indexOf("\n", start) + 1) === 0) return text.length;
    const end = text.indexOf("\n", start);
    return Math.min(start + Math.max(0, character - (start === 0 ? this.#mark : 0)), end < 0 ? text.length : end);
  }

  position(offset: number): Lsp.Position {
    const { line, column } = this.#source.position(offset);
    return { line: line - 1, character: column - 1 + (line === 1 ? this.#mark : 0) };
  }

  range({ start, end }: Span): Lsp.Range {
    return { start: this.position(start), end: this.position(end) };
  }

  edit(edit: Edit): Lsp.TextEdit {
    return { range: this.range(edit), newText: edit.text.replaceAll("\n", this.#lineEnd) };
  }
}

export function toDiagnostic(
  { severity, code, message, hint }: Diagnostic,
  range: Lsp.Range,
  client: Client,
): Lsp.Diagnostic {
  return {
    range,
    severity: severity === "error" ? Lsp.DiagnosticSeverity.Error : Lsp.DiagnosticSeverity.Warning,
    code,
    source: "nuloop",
    message: hint === undefined ? message : `${message}\n${hint}`,
    ...(code === "clause-unreachable" && client.takesUnnecessaryTag ? { tags: [Lsp.DiagnosticTag.Unnecessary] } : {}),
  };
}

export function markup(kind: Lsp.MarkupKind, doc: readonly string[], heading?: string): Lsp.MarkupContent {
  const blocks = [...(heading === undefined ? [] : [{ isCode: true, text: heading }]), ...docBlocks(doc)];
  const texts = blocks.map(({ isCode, text }) => (isCode && kind === "markdown" ? fenced(text, "nuloop") : text));
  return { kind, value: texts.join("\n\n") };
}

/** A client that names no format may know only a plain string here. */
export function toDocumentation(kind: Lsp.MarkupKind, doc: readonly string[]): Lsp.MarkupContent | string {
  const content = markup(kind, doc);
  return kind === "markdown" ? content : content.value;
}

export function toHover(
  kind: Lsp.MarkupKind,
  name: string,
  { heading, parameters, doc }: Description,
): Lsp.MarkupContent {
  return markup(kind, doc, parameters ? `${heading}\n(${[name, ...parameters].join(" ")})` : heading);
}

const HINT_LABELS: Readonly<Record<(CallReport | CopyReport)["kind"], string>> = {
  jump: "loop",
  accumulate: "accumulating loop",
  "tail-call": "tail call",
  heap: "heap",
  stack: "stack",
  copy: "copy",
};

export function toHint(
  { kind, reason }: CallReport | CopyReport,
  position: Lsp.Position,
  format: Lsp.MarkupKind,
): Lsp.InlayHint {
  const value = `${reason.replace(/^[a-z]/, (letter) => letter.toUpperCase())}.`;
  // A jump to a label that is not its own goes round nothing.
  const label = kind === "jump" && reason.includes("is a label") ? "jump" : HINT_LABELS[kind];
  return { position, label, tooltip: { kind: format, value }, paddingRight: true };
}

export function toCompletionKind(kind: Candidate["kind"], client: Client): Lsp.CompletionItemKind {
  const wanted = completionKinds[kind];
  if (client.takesAnyCompletionKind || wanted <= Lsp.CompletionItemKind.Reference) return wanted;
  return kind === "folder" ? Lsp.CompletionItemKind.File : Lsp.CompletionItemKind.Variable;
}

const completionKinds: Readonly<Record<Candidate["kind"], Lsp.CompletionItemKind>> = {
  function: Lsp.CompletionItemKind.Function,
  constructor: Lsp.CompletionItemKind.Constructor,
  constant: Lsp.CompletionItemKind.Constant,
  variable: Lsp.CompletionItemKind.Variable,
  type: Lsp.CompletionItemKind.Enum,
  module: Lsp.CompletionItemKind.Module,
  field: Lsp.CompletionItemKind.Field,
  method: Lsp.CompletionItemKind.Method,
  keyword: Lsp.CompletionItemKind.Keyword,
  file: Lsp.CompletionItemKind.File,
  folder: Lsp.CompletionItemKind.Folder,
};

export const symbolKinds: Readonly<Record<NameKind, Lsp.SymbolKind>> = {
  function: Lsp.SymbolKind.Function,
  constructor: Lsp.SymbolKind.Constructor,
  constant: Lsp.SymbolKind.Constant,
  variable: Lsp.SymbolKind.Variable,
  type: Lsp.SymbolKind.Enum,
  module: Lsp.SymbolKind.Module,
};
