/** What an editor has said that it understands. It is sent nothing else. */
import * as Lsp from "vscode-languageserver/node";

export class Client {
  readonly hoverFormat: Lsp.MarkupKind;
  readonly completionFormat: Lsp.MarkupKind;
  readonly signatureFormat: Lsp.MarkupKind;
  /** Without this, it knows the kinds of completion only up to `Reference`. */
  readonly takesAnyCompletionKind: boolean;
  readonly takesInsertAndReplace: boolean;
  readonly takesLabelOffsets: boolean;
  readonly takesSymbolTree: boolean;
  readonly takesActionLiterals: boolean;
  readonly takesUnnecessaryTag: boolean;
  readonly takesRelatedInformation: boolean;
  readonly takesDiagnosticVersion: boolean;
  readonly preparesRename: boolean;
  readonly appliesEdits: boolean;
  readonly watchesFiles: boolean;
  readonly refreshesHints: boolean;

  constructor({ textDocument, workspace }: Lsp.ClientCapabilities) {
    const { completion, publishDiagnostics: diagnostics } = textDocument ?? {};
    const signature = textDocument?.signatureHelp?.signatureInformation;
    this.hoverFormat = preferred(textDocument?.hover?.contentFormat);
    this.completionFormat = preferred(completion?.completionItem?.documentationFormat);
    this.signatureFormat = preferred(signature?.documentationFormat);
    this.takesAnyCompletionKind = !!completion?.completionItemKind?.valueSet;
    this.takesInsertAndReplace = !!completion?.completionItem?.insertReplaceSupport;
    this.takesLabelOffsets = !!signature?.parameterInformation?.labelOffsetSupport;
    this.takesSymbolTree = !!textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
    this.takesActionLiterals = !!textDocument?.codeAction?.codeActionLiteralSupport;
    this.takesUnnecessaryTag = listed(diagnostics?.tagSupport?.valueSet).includes(Lsp.DiagnosticTag.Unnecessary);
    this.takesRelatedInformation = !!diagnostics?.relatedInformation;
    this.takesDiagnosticVersion = !!diagnostics?.versionSupport;
    this.preparesRename = !!textDocument?.rename?.prepareSupport;
    this.appliesEdits = !!workspace?.applyEdit;
    this.watchesFiles = !!workspace?.didChangeWatchedFiles?.dynamicRegistration;
    this.refreshesHints = !!workspace?.inlayHint?.refreshSupport;
  }
}

function preferred(formats: readonly Lsp.MarkupKind[] | undefined): Lsp.MarkupKind {
  return listed(formats).find(Lsp.MarkupKind.is) ?? "plaintext";
}

/** An editor that is written in Lua may send an empty list as an object. */
function listed<Item>(items: readonly Item[] | undefined): readonly Item[] {
  return Array.isArray(items) ? items : [];
}
