// The VS Code extension: starts a language server for each folder of the workspace, when a Nuloop file in it opens.
const { dirname } = require("node:path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { findServer } = require("./find-server.js");

/** By the URI of their folder, or "" for a workspace of one folder, and for unsaved files. `null` where there is no server. */
const clients = new Map();

/** A folder inside another is served with it. */
function folderOf(uri) {
  const holds = ({ uri: { path, scheme } }) => scheme === uri.scheme && uri.path.startsWith(path.replace(/\/?$/, "/"));
  return (vscode.workspace.workspaceFolders ?? [])
    .filter(holds)
    .sort((a, b) => a.uri.path.length - b.uri.path.length)[0];
}

function serve(context, { languageId, uri }) {
  if (languageId !== "nuloop" || !vscode.workspace.isTrusted || !["file", "untitled"].includes(uri.scheme)) return;
  const folder = folderOf(uri);
  // One server takes a whole workspace of one folder, with its unsaved files and those that it imports from outside.
  const folders = vscode.workspace.workspaceFolders ?? [];
  const own = folders.length > 1 ? folder : undefined;
  if (folders.length > 1 && !own && uri.scheme === "file") return;
  const key = own?.uri.toString() ?? "";
  if (clients.has(key)) return;

  const workspace = (folder ?? folders[0])?.uri.fsPath;
  const script = findServer({
    setting: vscode.workspace.getConfiguration("nuloop", uri).get("path"),
    // Trust is given to the workspace, so the surroundings of a stray file are not searched for a program to run.
    folder: folder ? dirname(uri.fsPath) : workspace,
    workspace,
    extension: context.extensionPath,
  });
  if (script === null) {
    clients.set(key, null);
    vscode.window.showWarningMessage("Nuloop found no language server. Run `npm install nuloop`, or set nuloop.path.");
    return;
  }
  const untitled = { language: "nuloop", scheme: "untitled" };
  const files = { language: "nuloop", scheme: "file" };
  const inFolder = own && { ...files, pattern: { baseUri: own.uri.toString(), pattern: "**/*" } };
  const client = new LanguageClient(
    "nuloop",
    "Nuloop",
    // The editor's own Node runs it, so that none need be on PATH.
    {
      command: process.execPath,
      args: [script, "lsp", "--stdio"],
      options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } },
    },
    { documentSelector: own ? [inFolder] : folders.length > 1 ? [untitled] : [files, untitled], workspaceFolder: own },
  );
  clients.set(key, client);
  // The client shows its own failure.
  client.start().catch(() => {});
}

async function stopAll() {
  const running = [...clients.values()];
  clients.clear();
  await Promise.allSettled(running.map((client) => client?.stop()));
}

exports.activate = function activate(context) {
  const { workspace, commands } = vscode;
  const serveAll = () => workspace.textDocuments.forEach((document) => serve(context, document));
  const restart = () => stopAll().then(serveAll);
  context.subscriptions.push(
    workspace.onDidOpenTextDocument((document) => serve(context, document)),
    workspace.onDidGrantWorkspaceTrust(serveAll),
    workspace.onDidChangeWorkspaceFolders(restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("nuloop.path") && restart()),
    commands.registerCommand("nuloop.restart", restart),
  );
  serveAll();
};

exports.deactivate = stopAll;
