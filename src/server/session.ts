/** What the server knows of one editor: its workspace and buffers, and the problems that it has been told of. */
import type { Worker } from "node:worker_threads";
import * as Lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Analysis } from "../analyse.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { complete } from "../editor/completion.ts";
import { type Edit, type Location, Project } from "../editor/project.ts";
import { typesOf } from "../editor/types.ts";
import { libraryName } from "../resolve/library.ts";
import { Client } from "./client.ts";
import { Positions, toDiagnostic } from "./convert.ts";
import { Disk } from "./disk.ts";
import { Inspector } from "./inspector.ts";
import type { Outcome } from "./worker.ts";

export class Session {
  readonly disk = new Disk();
  readonly project = new Project(this.disk);
  readonly inspector: Inspector;
  readonly connection: Lsp.Connection;
  client = new Client({});
  #isShutDown = false;
  /** By URI. Each keeps the path that it had when it was opened, whatever becomes of the links on the way. */
  readonly #open = new Map<string, { readonly path: string; readonly document: TextDocument }>();

  constructor(connection: Lsp.Connection, startWorker: () => Worker) {
    this.connection = connection;
    const onOutcome = (path: string, outcome: Outcome): void => {
      try {
        this.#publish(path, outcome);
      } catch (error) {
        this.logFault(error);
      }
    };
    this.inspector = new Inspector({ buffers: this.project.buffers, startWorker, onOutcome });
  }

  open({ uri, languageId, version, text }: Lsp.TextDocumentItem): void {
    if (typeof uri !== "string" || typeof text !== "string") throw new TypeError("a document needs a uri and a text");
    const path = this.disk.pathOf(uri);
    this.#open.set(uri, { path, document: TextDocument.create(uri, languageId, version, text) });
    this.#update(uri, path, text);
    // The first completion would otherwise pay for reading the imports, and for code that has never run.
    if (this.#open.size === 1) setImmediate(() => this.#warmUp(path));
  }

  #warmUp(path: string): void {
    const analysis = this.project.analysis(path);
    if (!analysis) return;
    complete(this.project, analysis, 0);
    typesOf(analysis).at(0);
  }

  change({ textDocument: { uri, version }, contentChanges }: Lsp.DidChangeTextDocumentParams): void {
    const open = this.#open.get(uri);
    if (!open) return;
    if (!contentChanges.every(({ text }) => typeof text === "string")) throw new TypeError("a change needs a text");
    this.#update(uri, open.path, TextDocument.update(open.document, contentChanges, version).getText());
  }

  close(uri: string): void {
    const path = this.#open.get(uri)?.path;
    if (path === undefined) return;
    this.#open.delete(uri);
    // The same file may still be open through a link.
    const other = [...this.#open.values()].find((each) => each.path === path)?.document;
    this.#update(other?.uri ?? uri, path, other?.getText() ?? null);
    void this.connection.sendDiagnostics({ uri, diagnostics: [] });
  }

  #update(uri: string, path: string, text: string | null): void {
    if (text === null) this.disk.uris.delete(path);
    else this.disk.uris.set(path, uri);
    this.project.setBuffer(path, text);
    this.inspector.changed(path);
  }

  /** An inspection that ends after this is not published. */
  shutDown(): void {
    this.#isShutDown = true;
  }

  pathOf(uri: string): string {
    return this.#open.get(uri)?.path ?? this.disk.pathOf(uri);
  }

  positions({ source }: Analysis): Positions {
    return new Positions(source, this.project.buffers.get(source.filename));
  }

  location({ analysis, span }: Location): Lsp.Location {
    return { uri: this.disk.uriOf(analysis.source.filename), range: this.positions(analysis).range(span) };
  }

  workspaceEdit(edits: ReadonlyMap<Analysis, readonly Edit[]>): Lsp.WorkspaceEdit {
    const entries = [...edits].map(([analysis, each]) => {
      const positions = this.positions(analysis);
      return [this.disk.uriOf(analysis.source.filename), each.map((edit) => positions.edit(edit))] as const;
    });
    return { changes: Object.fromEntries(entries) };
  }

  logFault(error: unknown): void {
    this.connection.console.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
  }

  #publish(path: string, outcome: Outcome): void {
    const uri = this.disk.uriOf(path);
    if (this.#isShutDown || libraryName(path)) return;
    this.project.refresh();
    let { diagnostics: found } = outcome;
    if (outcome.fault !== undefined) {
      this.logFault(`The compiler failed on ${path}, which is a fault in nuloop: ${outcome.fault}`);
      found = this.project.analysis(path)!.diagnostics;
    }
    const mark = Number(this.project.buffers.get(path)!.startsWith("\uFEFF"));
    const diagnostics = found
      .filter(({ file }) => file === path)
      .map((each) => toDiagnostic(each, rangeOf(each, mark), this.client));
    const elsewhere = new Map(found.toReversed().map((each) => [each.file, each]));
    elsewhere.delete(path);
    for (const first of elsewhere.values()) diagnostics.push(this.#atImport(this.project.analysis(path)!, first));
    const version = this.client.takesDiagnosticVersion ? this.#open.get(uri)?.document.version : undefined;
    void this.connection.sendDiagnostics({ uri, version, diagnostics });
    if (this.client.refreshesHints) this.connection.languages.inlayHint.refresh().catch(() => {});
  }

  /** An error in an imported file stops this one too, and is shown at the import that leads there. */
  #atImport(analysis: Analysis, diagnostic: Diagnostic): Lsp.Diagnostic {
    const { file, line, column, message } = diagnostic;
    const imports = analysis.syntax.steps.filter((step) => step.kind === "import");
    const step =
      imports.find((each) => analysis.importedBy(each)?.source.filename === file) ??
      imports.find((each) => analysis.importedBy(each)?.dependencies.includes(file));
    const range = this.positions(analysis).range(step?.specifierSpan ?? { start: 0, end: 0 });
    const told = { ...diagnostic, message: `${file.split(/[/\\]/).at(-1)}:${line}:${column}: ${message}` };
    const location = { uri: this.disk.uriOf(file), range: rangeOf(diagnostic, 0) };
    const relatedInformation = this.client.takesRelatedInformation ? [{ location, message }] : undefined;
    return { ...toDiagnostic(told, range, this.client), relatedInformation };
  }
}

/** `mark` is 1 if the editor counts a byte-order mark. */
function rangeOf({ line, column, endLine, endColumn }: Diagnostic, mark: number): Lsp.Range {
  return Lsp.Range.create(
    line - 1,
    column - 1 + (line === 1 ? mark : 0),
    endLine - 1,
    endColumn - 1 + (endLine === 1 ? mark : 0),
  );
}
