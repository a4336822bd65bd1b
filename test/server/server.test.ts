import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { frame, LanguageClient } from "../support/language-client.js";
import { COMMAND, type Files, ROOT, Workspace } from "../support/workspace.ts";

const range = (line: number, from: number, to: number, endLine = line) => ({
  start: { line, character: from },
  end: { line: endLine, character: to },
});

const FORMATS = ["markdown", "plaintext"];
const MODERN = {
  textDocument: {
    hover: { contentFormat: FORMATS },
    completion: {
      completionItem: { documentationFormat: FORMATS, insertReplaceSupport: true },
      completionItemKind: { valueSet: [21] },
    },
    signatureHelp: { signatureInformation: { documentationFormat: FORMATS } },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
    publishDiagnostics: { relatedInformation: true, tagSupport: { valueSet: [1] } },
    rename: { prepareSupport: true },
  },
};

async function start(files: Files, root: string | null = ".", capabilities: object = MODERN) {
  const workspace = new Workspace(files).link("linked", ".");
  const running = workspace.start(process.execPath, [COMMAND, "lsp", "--stdio"]);
  const client = new LanguageClient(running.child);
  const initialized = root === null ? null : await client.initialize(workspace.path(root), capabilities);
  const uri = (name: string) => pathToFileURL(workspace.path(name)).href;
  const codes = (name: string) =>
    expect.poll(() => client.diagnostics.get(uri(name))?.map(({ code }: any) => code), {
      timeout: 20_000,
      interval: 20,
    });
  return { workspace, running, client, uri, codes, offered: initialized?.capabilities };
}

const LIBRARY = "# Twice.\n(FUNCTION twice | (twice n) (* n 2))\n(EXPORT | twice)\n";
const MAIN = '(IMPORT (file "./my lib") | twice)\n(twice 1)\n';

test("an unsaved edit reaches the files that import it, and so does a change on disk", async () => {
  const { workspace, client, uri, codes } = await start({ "my lib.nul": LIBRARY });
  client.open(uri("main.nul"), MAIN);
  await codes("main.nul").toEqual([]);
  client.open(uri("my lib.nul"), LIBRARY);
  client.change(uri("my lib.nul"), " m", range(1, 26, 26));
  await codes("main.nul").toEqual(["argument-count"]);
  client.change(uri("my lib.nul"), "(FUNCTION");
  await codes("main.nul").toEqual(["bracket-unclosed"]);
  expect(client.diagnostics.get(uri("main.nul"))[0].range).toEqual(range(0, 14, 24));
  client.notify("textDocument/didClose", { textDocument: { uri: uri("my lib.nul") } });
  await codes("main.nul").toEqual([]);
  await codes("my lib.nul").toEqual([]);
  // The server is not told of these.
  const symbols = () => client.request("workspace/symbol", { query: "twice" });
  expect(await symbols()).toHaveLength(1);
  workspace.write({ "new/other.nul": LIBRARY });
  expect(await symbols()).toHaveLength(2);
  rmSync(workspace.path("my lib.nul"));
  await codes("main.nul").toEqual(["import-unreadable"]);
  workspace.save("my lib.nul", LIBRARY.replace("Twice", "Double"));
  expect((await client.ask("hover", uri("main.nul"), 1, 2)).contents.value).toContain("Double.");
  client.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: uri("my lib.nul"), type: 1 }] });
  await codes("main.nul").toEqual([]);
});

test("it starts from the cache that `check` has left, and writes nothing to it", async () => {
  const main = MAIN.replace("1", '"one"');
  const { workspace, client, uri, codes } = await start({
    "package.json": "{}",
    "my lib.nul": LIBRARY,
    "main.nul": main,
  });
  await workspace.nuloop("check", "main.nul");
  const cache = () => workspace.list("node_modules").map((name) => workspace.read(`node_modules/${name}`));
  const before = cache();
  expect(before).not.toEqual([]);
  client.open("untitled:one", '(IMPORT (nuloop "set") | size)\n(size 1)');
  client.open(uri("main.nul"), main);
  await codes("main.nul").toEqual(["type-mismatch"]);
  client.open(uri("my lib.nul"), LIBRARY.replace("(* n 2)", "[n n]"));
  await codes("main.nul").toEqual([]);
  expect(client.diagnostics.get("untitled:one")).toMatchObject([{ code: "type-mismatch" }]);
  expect(cache()).toEqual(before);
});

test("a package is checked like a file, and leads to its definitions", async () => {
  const { workspace, client, uri, codes } = await start({
    "node_modules/maths/package.json": '{ "name": "maths", "exports": { "./twice": { "nuloop": "./twice.nul" } } }',
    "node_modules/maths/twice.nul": `${LIBRARY}(log (* 2 "warns"))\n`,
  });
  client.open(uri("main.nul"), '(IMPORT (package "maths/twice") | twice)\n(twice "one")\n');
  await codes("main.nul").toEqual(["type-mismatch"]);
  const found = await client.ask("definition", uri("main.nul"), 1, 2);
  expect([found].flat()).toEqual([{ uri: uri("node_modules/maths/twice.nul"), range: range(1, 10, 15) }]);
  workspace.write({ "node_modules/maths/twice.nul": LIBRARY.replace("(* n 2)", "[n n]") });
  await codes("main.nul").toEqual([]);
});

test("positions are right with emoji, CRLF, a byte-order mark and a linked folder", async () => {
  const library = `\uFEFF"😀" ${LIBRARY.slice(9).replaceAll("\n", "\r\n")}`;
  const { client, uri, codes } = await start({ "my lib.nul": library }, "linked");
  const [main, other] = [uri("linked/é 😀.nul"), uri("linked/my lib.nul")];
  client.open(main, '\uFEFF(IMPORT (file "./my lib") | twice)\r\n\r\n(log "😀" (twice 1) twise)\r\n');
  await codes("linked/é 😀.nul").toEqual(["name-unknown"]);
  expect(client.diagnostics.get(main)[0].range).toEqual(range(2, 20, 25));
  expect(await client.ask("definition", main, 2, 11)).toEqual({ uri: other, range: range(0, 15, 20) });
  const { changes } = await client.ask("rename", main, 2, 11, { newName: "double" });
  expect(changes[main].map((edit: any) => edit.range)).toEqual([range(0, 29, 34), range(2, 11, 16)]);
  expect(changes[other].map((edit: any) => edit.range)).toEqual([range(0, 15, 20), range(0, 24, 29), range(1, 10, 15)]);
  await expect(client.ask("rename", main, 2, 11, { newName: "log" })).rejects.toThrow(/capture the `log`/);
  const [fix] = await client.ask("codeAction", main, 0, 0, { range: range(2, 21, 21), context: { diagnostics: [] } });
  expect(fix.edit.changes[main]).toEqual([{ range: range(2, 20, 25), newText: "twice" }]);
  const [first] = await client.ask("completion", main, 2, 22);
  expect(first.textEdit).toEqual({ insert: range(2, 20, 22), replace: range(2, 20, 25), newText: "twice" });
  client.open(uri("untidy.nul"), '"😀"  "é"\r\n');
  expect(await client.ask("formatting", uri("untidy.nul"), 0, 0)).toEqual([{ range: range(0, 4, 6), newText: "\r\n" }]);
  expect(await client.request("workspace/symbol", { query: "tw" })).toMatchObject([{ location: { uri: other } }]);
});

test("hints say what became of each call and list, in a buffer with no file too", async () => {
  const { client } = await start({});
  const uri = "untitled:Untitled-1";
  client.open(
    uri,
    `(FUNCTION a | (a 0) 0 | (a n) (a (- n 1)))
(FUNCTION b | (b 0) 0 | (b n) (- 1 (b (- n 1))))
(FUNCTION c | (c xs) (+ 1 (size (xs.map -> x (+ 1 (c x))))))
(FUNCTION d | (d []) 0 | (d [_ @rest]) (DO (js.console.log rest) (d rest)))
(IMPORT (nuloop "dict") | from-list)
(EXPORT | a | b | c | d)`,
  );
  const hints = await client.ask("inlayHint", uri, 0, 0, { range: range(0, 0, 0, 9) });
  const labels = hints.map(({ position, label }: any) => `${position.line} ${label}`);
  expect(labels).toEqual(expect.arrayContaining(["0 loop", "1 heap", "2 stack", "3 copy"]));
  expect(hints[1]).toMatchObject({
    position: { character: 35 },
    tooltip: { value: expect.stringMatching(/`-` is waiting/) },
  });
  const place = await client.ask("definition", uri, 4, 28);
  expect(readFileSync(fileURLToPath(place.uri), "utf8").split("\n")[place.range.start.line]).toMatch(
    "(FUNCTION from-list",
  );
});

test("no bad message ends it, and `exit` does", async () => {
  const { client, running, uri, codes } = await start({});
  const main = uri("main.nul");
  client.open(main, "(size [])");
  const junk = ["{", "null", "[]", "", '{"id":"x"}', '{"method":"$/cancelRequest"}', '{"id":77,"result":1}'].map(frame);
  running.child.stdin!.write(`${junk.join("")}hello\r\n\r\nContent-Length: many\r\n\r\nContent-Length: 9\r\n\r\n{}`);
  for (const method of ["didOpen", "didChange", "didClose"])
    client.notify(`textDocument/${method}`, { textDocument: 1 });
  client.change(main, 5);
  await expect(client.request("textDocument/hover", {})).rejects.toMatchObject({ code: -32602 });
  await expect(client.request("no/such", {})).rejects.toMatchObject({ code: -32601 });
  expect(await client.ask("hover", uri("absent.nul"), 0, 0)).toBeNull();
  expect(await client.ask("hover", main, 99, 99)).toBeNull();
  expect((await client.ask("hover", main, 0, 2)).contents.value).toContain("size :: ");
  expect(client.others).toContainEqual(
    expect.objectContaining({ id: null, error: expect.objectContaining({ code: -32700 }) }),
  );
  client.change(main, "(".repeat(5000));
  await codes("main.nul").toContain("nesting-too-deep");
  await client.request("shutdown");
  client.notify("exit");
  expect(await running.finished).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  ["all", MODERN],
  ["nothing", { workspace: { applyEdit: true } }],
])("a client that says it understands %s gets just that", async (_, capabilities) => {
  const isModern = capabilities === MODERN;
  const { client, uri, codes, offered } = await start({ "bad.nul": "(" }, ".", capabilities);
  const [main, importer] = [uri("main.nul"), uri("importer.nul")];
  client.open(main, "one <= 1\n(log (sise []) (MATCH one | _ 1 | 2 3))");
  client.open(importer, '(IMPORT (file "./bad") | a)');
  await codes("main.nul").toEqual(["name-unknown", "clause-unreachable"]);
  await codes("importer.nul").toEqual(["bracket-unclosed"]);
  expect("tags" in client.diagnostics.get(main)[1]).toBe(isModern);
  expect("relatedInformation" in client.diagnostics.get(importer)[0]).toBe(isModern);
  expect(offered.renameProvider).toEqual(isModern ? { prepareProvider: true } : true);

  const { contents } = await client.ask("hover", main, 1, 2);
  expect([contents.kind, contents.value.includes("```")]).toEqual([FORMATS[Number(!isModern)], isModern]);
  const items = await client.ask("completion", main, 1, 8);
  expect(items[0]).toMatchObject({ label: "one", kind: isModern ? 21 : 6 });
  expect(items[0].textEdit[isModern ? "replace" : "range"]).toEqual(range(1, 6, 10));
  const resolved = await client.request("completionItem/resolve", { label: "size" });
  const { signatures } = await client.ask("signatureHelp", main, 1, 5);
  for (const { documentation } of [resolved, signatures[0]])
    expect(documentation).toEqual(isModern ? expect.objectContaining({ kind: "markdown" }) : expect.any(String));

  const [fix] = await client.ask("codeAction", main, 0, 0, { range: range(1, 7, 7), context: { diagnostics: [] } });
  const edit = { changes: { [main]: [{ range: range(1, 6, 10), newText: "size" }] } };
  if (isModern) return expect(fix).toMatchObject({ kind: "quickfix", edit });
  expect(Object.keys(fix)).toEqual(["title", "command", "arguments"]);
  expect(offered.executeCommandProvider.commands).toEqual([fix.command]);
  const executed = client.request("workspace/executeCommand", fix);
  const asked = () => client.others.find(({ method }) => method === "workspace/applyEdit");
  await expect.poll(() => asked()?.params).toEqual({ edit });
  client.child.stdin.write(frame(JSON.stringify({ jsonrpc: "2.0", id: asked().id, result: { applied: true } })));
  expect(await executed).toBeNull();
});

test("it answers only between `initialize` and `shutdown`", async () => {
  const { client, running } = await start({}, null);
  const hover = () => client.ask("hover", "untitled:1", 0, 1);
  client.open("untitled:1", "size");
  await expect(hover()).rejects.toMatchObject({ code: -32002 });
  await expect(client.request("shutdown")).rejects.toMatchObject({ code: -32002 });
  await expect(client.request("initialize")).rejects.toMatchObject({ code: -32602 });
  expect((await client.initialize(null)).capabilities.codeActionProvider).toBe(false);
  expect(await hover()).toBeNull();
  await expect(client.initialize(null)).rejects.toMatchObject({ code: -32600 });
  expect(await client.request("shutdown")).toBeNull();
  await expect(hover()).rejects.toMatchObject({ code: -32600 });
  client.notify("exit");
  expect(await running.finished).toMatchObject({ status: 0, stderr: "" });
});

test("moving a file updates its importers, in a linked folder too", async () => {
  const { client, uri, offered } = await start({ "my lib.nul": LIBRARY, "main.nul": MAIN }, "linked");
  expect(offered.workspace.fileOperations.willRename.filters).toHaveLength(1);
  const move = (from: string, to: string) =>
    client.request("workspace/willRenameFiles", { files: [{ oldUri: uri(from), newUri: uri(to) }] });
  expect(await move("linked/my lib.nul", "linked/new/é.nul")).toEqual({
    changes: { [uri("linked/main.nul")]: [{ range: range(0, 14, 24), newText: '"./new/é"' }] },
  });
  expect(await move("linked/main.nul", "linked/start.nul")).toBeNull();
  await expect(client.request("workspace/willRenameFiles", { files: [1] })).rejects.toMatchObject({ code: -32602 });
});

test("it ends when the editor goes", async () => {
  const { running } = await start({});
  running.child.stdin!.end();
  expect(await running.finished).toMatchObject({ status: 1, stderr: "" });
});

test("no other command carries the server", () => {
  expect(readFileSync(join(ROOT, "dist/command.cjs"), "utf8")).not.toContain("textDocument/");
  expect(readFileSync(join(ROOT, "dist/server.cjs"), "utf8")).toContain("textDocument/");
});
