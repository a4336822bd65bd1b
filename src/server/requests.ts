/** Each request, handed to the service that answers it. */
import * as Lsp from "vscode-languageserver/node";
import type { Analysis } from "../analyse.ts";
import { type Candidate, complete } from "../editor/completion.ts";
import { fixesIn } from "../editor/fixes.ts";
import { formattingEdits } from "../editor/formatting.ts";
import { hover, signatureHelp } from "../editor/hover.ts";
import { moveEdits } from "../editor/move.ts";
import { flatOutline, type FoundSymbol, outline, type OutlineItem, searchSymbols } from "../editor/outline.ts";
import { textOf } from "../editor/project.ts";
import { definitionAt, highlightsAt, referencesAt } from "../editor/references.ts";
import { Refusal, rename, renameTarget } from "../editor/rename.ts";
import type { Client } from "./client.ts";
import {
  type Positions,
  symbolKinds,
  toCompletionKind,
  toDiagnostic,
  toDocumentation,
  toHint,
  toHover,
} from "./convert.ts";
import type { Session } from "./session.ts";

/** Carries a quick fix for a client that takes commands, and no code action literals. */
const APPLY_FIX = "nuloop.applyFix";

export const capabilitiesFor = (client: Client): Lsp.ServerCapabilities => ({
  positionEncoding: "utf-16",
  textDocumentSync: { openClose: true, change: Lsp.TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  signatureHelpProvider: { triggerCharacters: [" "], retriggerCharacters: [")"] },
  completionProvider: { triggerCharacters: [".", "(", "*", '"', "/"], resolveProvider: true },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: client.preparesRename ? { prepareProvider: true } : true,
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  ...(client.takesActionLiterals
    ? { codeActionProvider: { codeActionKinds: [Lsp.CodeActionKind.QuickFix] } }
    : { codeActionProvider: client.appliesEdits, executeCommandProvider: { commands: [APPLY_FIX] } }),
  documentFormattingProvider: true,
  inlayHintProvider: true,
  workspace: {
    workspaceFolders: { supported: true, changeNotifications: true },
    // Any file, since a module may import JavaScript, and any folder.
    fileOperations: { willRename: { filters: [{ scheme: "file", pattern: { glob: "**/*" } }] } },
  },
});

interface InDocument {
  readonly textDocument: Lsp.TextDocumentIdentifier;
  readonly position?: Lsp.Position;
  readonly range?: Lsp.Range;
}

interface Asked {
  readonly analysis: Analysis;
  readonly positions: Positions;
  readonly offset: number;
}

export function answerRequests(session: Session): void {
  const { connection, project } = session;

  /** A fault fails its own request, and no other. */
  const guarded =
    <Params, Result>(answer: (params: Params) => Result | Promise<Result>) =>
    async (params: Params): Promise<Result> => {
      try {
        project.refresh();
        return await answer(params);
      } catch (error) {
        if (error instanceof Lsp.ResponseError) throw error;
        if (error instanceof Refusal) throw new Lsp.ResponseError(Lsp.LSPErrorCodes.RequestFailed, error.message);
        session.logFault(error);
        throw new Lsp.ResponseError(Lsp.ErrorCodes.InternalError, `nuloop could not answer: ${String(error)}`);
      }
    };

  const inDocument = <Params extends InDocument, Result>(
    needs: "position" | "range" | null,
    answer: (asked: Asked, params: Params) => Result | Promise<Result>,
  ) =>
    guarded<Params, Result | null>((params) => {
      check(typeof params?.textDocument?.uri === "string", "textDocument.uri");
      if (needs) check((needs === "range" ? Lsp.Range : Lsp.Position).is(params[needs]), needs);
      const analysis = project.analysis(session.pathOf(params.textDocument.uri));
      if (!analysis) return null;
      const positions = session.positions(analysis);
      return answer(
        { analysis, positions, offset: needs === "position" ? positions.offset(params.position!) : 0 },
        params,
      );
    });

  connection.onHover(
    inDocument("position", ({ analysis, positions, offset }) => {
      const found = hover(analysis, offset);
      return (
        found && {
          contents: toHover(session.client.hoverFormat, textOf(analysis, found.span), found.description),
          range: positions.range(found.span),
        }
      );
    }),
  );

  connection.onSignatureHelp(
    inDocument("position", ({ analysis, offset }) => {
      const help = signatureHelp(analysis, offset);
      if (!help) return null;
      const { label, active, doc } = help;
      const { takesLabelOffsets, signatureFormat } = session.client;
      const parameters = help.parameters.map(({ start, end }): Lsp.ParameterInformation => ({
        label: takesLabelOffsets ? [start, end] : label.slice(start, end),
      }));
      return {
        signatures: [{ label, parameters, documentation: toDocumentation(signatureFormat, doc) }],
        activeSignature: 0,
        activeParameter: active,
      };
    }),
  );

  /** Those of the last completion, which the editor asks about one at a time. */
  let candidates: readonly Candidate[] = [];
  connection.onCompletion(
    inDocument("position", ({ analysis, positions, offset }, { context }: Lsp.CompletionParams) => {
      const completion = complete(project, analysis, offset);
      ({ candidates } = completion);
      // These are also division and a closing quote, after which a list would be in the way.
      const isPath = candidates.every(({ kind }) => kind === "file" || kind === "folder" || kind === "module");
      if (/^["/]$/.test(context?.triggerCharacter ?? "") && !isPath) candidates = [];
      const insert = positions.range(completion.span);
      const replace = { ...insert, end: positions.position(completion.end) };
      const ranges = session.client.takesInsertAndReplace ? { insert, replace } : { range: replace };
      return candidates.map(({ label, kind }, index) => ({
        label,
        kind: toCompletionKind(kind, session.client),
        sortText: String(index).padStart(6, "0"),
        textEdit: { ...ranges, newText: label },
      }));
    }),
  );
  connection.onCompletionResolve(
    guarded((item: Lsp.CompletionItem) => {
      check(typeof item?.label === "string", "label");
      const description = candidates.find(({ label }) => label === item.label)?.describe?.();
      if (!description) return item;
      const documentation = toDocumentation(session.client.completionFormat, description.doc);
      return { ...item, detail: description.type ?? description.heading, documentation };
    }),
  );

  connection.onDefinition(
    inDocument("position", ({ analysis, offset }) => {
      const place = definitionAt(analysis, offset);
      return place && session.location(place);
    }),
  );
  connection.onReferences(
    inDocument("position", ({ analysis, offset }, { context }: Lsp.ReferenceParams) =>
      referencesAt(project, analysis, offset, context?.includeDeclaration ?? true).map((each) =>
        session.location(each),
      ),
    ),
  );
  connection.onDocumentHighlight(
    inDocument("position", ({ analysis, positions, offset }) =>
      highlightsAt(analysis, offset).map(({ span }) => ({ range: positions.range(span) })),
    ),
  );

  connection.onPrepareRename(
    inDocument("position", ({ analysis, positions, offset }) => {
      const { name, span } = renameTarget(analysis, offset);
      return { range: positions.range(span), placeholder: name };
    }),
  );
  connection.onRenameRequest(
    inDocument("position", ({ analysis, offset }, { newName }: Lsp.RenameParams) => {
      check(typeof newName === "string", "newName");
      return session.workspaceEdit(rename(project, analysis, offset, newName));
    }),
  );

  connection.workspace.onWillRenameFiles(
    guarded((params: Lsp.RenameFilesParams) => {
      const isMove = (file: Lsp.FileRename): boolean =>
        typeof file?.oldUri === "string" && typeof file.newUri === "string";
      check(Array.isArray(params?.files) && params.files.every(isMove), "files");
      const { disk } = session;
      const moves = params.files.map(({ oldUri, newUri }) => ({
        from: disk.entryOf(oldUri),
        to: disk.entryOf(newUri),
      }));
      const edits = moveEdits(project, moves);
      return edits.size > 0 ? session.workspaceEdit(edits) : null;
    }),
  );

  const toSymbol = (found: FoundSymbol): Lsp.SymbolInformation => ({
    name: found.name,
    kind: symbolKinds[found.kind],
    location: session.location(found),
    containerName: found.container,
  });
  connection.onDocumentSymbol(
    inDocument(null, ({ analysis, positions }): Lsp.DocumentSymbol[] | Lsp.SymbolInformation[] => {
      const toNode = ({ name, kind, span, extent, children }: OutlineItem): Lsp.DocumentSymbol => ({
        name,
        kind: symbolKinds[kind],
        range: positions.range(extent),
        selectionRange: positions.range(span),
        children: children.map(toNode),
      });
      return session.client.takesSymbolTree ? outline(analysis).map(toNode) : flatOutline(analysis).map(toSymbol);
    }),
  );
  connection.onWorkspaceSymbol(
    guarded((params: Lsp.WorkspaceSymbolParams) => {
      check(typeof params?.query === "string", "query");
      return searchSymbols(project, params.query).map(toSymbol);
    }),
  );

  connection.onCodeAction(
    inDocument("range", ({ analysis, positions }, { range, context }: Lsp.CodeActionParams) => {
      const kind = Lsp.CodeActionKind.QuickFix;
      const { client } = session;
      if (context?.only && !context.only.includes(kind)) return [];
      if (!client.takesActionLiterals && !client.appliesEdits) return [];
      const span = { start: positions.offset(range.start), end: positions.offset(range.end) };
      return fixesIn(project, analysis, span).map(({ title, diagnostic, edits }): Lsp.CodeAction | Lsp.Command => {
        const edit = session.workspaceEdit(new Map([[analysis, edits]]));
        if (!client.takesActionLiterals) return { title, command: APPLY_FIX, arguments: [edit] };
        const diagnostics = diagnostic ? [toDiagnostic(diagnostic, positions.range(diagnostic), client)] : [];
        return { title, kind, diagnostics, edit };
      });
    }),
  );
  connection.onExecuteCommand(
    guarded(async (params: Lsp.ExecuteCommandParams) => {
      const edit: unknown = params?.arguments?.[0];
      check(params?.command === APPLY_FIX && session.client.appliesEdits, "command");
      check(Lsp.WorkspaceEdit.is(edit), "arguments");
      await connection.workspace.applyEdit(edit as Lsp.WorkspaceEdit);
      return null;
    }),
  );

  connection.onDocumentFormatting(
    inDocument(
      null,
      ({ analysis, positions }) => formattingEdits(analysis.source)?.map((edit) => positions.edit(edit)) ?? null,
    ),
  );

  connection.languages.inlayHint.on(
    inDocument("range", async ({ analysis, positions }, { range }: Lsp.InlayHintParams) => {
      const { filename } = analysis.source;
      if (!project.buffers.has(filename)) return null;
      const outcome = await session.inspector.outcome(filename);
      if (!outcome) throw new Lsp.ResponseError(Lsp.LSPErrorCodes.ContentModified, "The text has changed.");
      const [from, to] = [positions.offset(range.start), positions.offset(range.end)];
      return outcome.reports
        .filter(({ start }) => from <= start && start <= to)
        .map((report) => toHint(report, positions.position(report.start), session.client.hoverFormat));
    }),
  );
}

function check(isRight: boolean, parameter: string): void {
  if (!isRight)
    throw new Lsp.ResponseError(Lsp.ErrorCodes.InvalidParams, `The parameter ${parameter} is missing or wrong.`);
}
