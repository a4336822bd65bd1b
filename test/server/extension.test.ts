/** VS Code itself cannot run here. The client runs against stand-ins, and the server that it chooses really runs. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { LanguageClient } from "../support/language-client.js";
import { ROOT, Workspace } from "../support/workspace.ts";

const CLIENT = join(ROOT, "grammar/client.js");

/** Opens the file, and gives the command line of each server that the extension starts. */
function activate(workspace: Workspace, extensionPath: string, { isTrusted = true, setting = "" } = {}): string[][] {
  const started: string[][] = [];
  const uri = (path: string) => ({ scheme: "file", path, fsPath: path });
  const listen = () => ({});
  const modules: Record<string, unknown> = {
    vscode: {
      commands: { registerCommand: listen },
      workspace: {
        isTrusted,
        workspaceFolders: [{ uri: uri(workspace.path("project")) }],
        textDocuments: ["a", "b"].map((name) => ({
          languageId: "nuloop",
          uri: uri(workspace.path(`project/src/${name}.nul`)),
        })),
        getConfiguration: () => ({ get: () => setting }),
        onDidOpenTextDocument: listen,
        onDidGrantWorkspaceTrust: listen,
        onDidChangeWorkspaceFolders: listen,
        onDidChangeConfiguration: listen,
      },
    },
    "vscode-languageclient/node": {
      LanguageClient: function (_id: string, _name: string, { args }: { args: string[] }) {
        return { start: async () => started.push(args) };
      },
    },
  };
  const exports: any = {};
  new Function("require", "exports", readFileSync(CLIENT, "utf8"))(
    (name: string) => modules[name] ?? createRequire(CLIENT)(name),
    exports,
  );
  exports.activate({ subscriptions: [], extensionPath });
  return started;
}

test("the packed extension serves by itself, and prefers the project's own nuloop", async () => {
  const workspace = new Workspace();
  expect(await workspace.node(join(ROOT, "scripts/pack-extension.js"), "packed.vsix")).toMatchObject({
    status: 0,
    stderr: "",
  });
  workspace.write(unzipSync(readFileSync(workspace.path("packed.vsix"))));
  const { main, contributes } = JSON.parse(workspace.read("extension/package.json"));
  for (const path of [main, contributes.grammars[0].path, contributes.languages[0].configuration]) {
    expect(workspace.list("extension")).toContain(join(path));
  }
  expect(contributes.breakpoints).toEqual([{ language: contributes.languages[0].id }]);
  expect(workspace.read("extension.vsixmanifest")).toContain('Id="nuloop-syntax"');

  const extension = workspace.path("extension");
  const [packed, ...more] = activate(workspace, extension);
  expect([packed, more]).toEqual([[join(extension, "nuloop/bin/nuloop.js"), "lsp", "--stdio"], []]);
  const client = new LanguageClient(workspace.start(process.execPath, packed!).child);
  await client.initialize(null);
  client.open("untitled:1", '(JS "1 +")');
  await expect
    .poll(() => client.diagnostics.get("untitled:1"), { timeout: 20_000 })
    .toMatchObject([{ code: "js-invalid" }]);

  expect(activate(workspace, join(ROOT, "grammar"))[0]![0]).toBe(join(ROOT, "bin/nuloop.js"));
  workspace.link("project/node_modules/nuloop", ROOT);
  expect(activate(workspace, extension)[0]![0]).toBe(workspace.path("project/node_modules/nuloop/bin/nuloop.js"));
  expect(activate(workspace, extension, { setting: "my.js" })[0]![0]).toBe(workspace.path("project/my.js"));
  expect(activate(workspace, extension, { isTrusted: false })).toEqual([]);
});
