/** Wires the parts of the page together. */
import { undo } from "@codemirror/commands";
import type { Analysis } from "./compiler/analyse.ts";
import { Compiler } from "./compiler/compiler.ts";
import { matchCode, matchSource, ownCodeStart } from "./compiler/correspondence.ts";
import { Documents } from "./documents.ts";
import { byId } from "./dom.ts";
import { formatSource } from "./editor/assistance.ts";
import { CodeViewer } from "./editor/code-viewer.ts";
import { markMatch } from "./editor/match-marks.ts";
import { SourceEditor } from "./editor/source-editor.ts";
import { showCompiled, showCompiling } from "./panels/compile-status.ts";
import { copyOnClick } from "./panels/copy-button.ts";
import { Findings } from "./panels/findings.ts";
import { showLegend } from "./panels/legend.ts";
import { hideNotice, hideOutdatedNotice } from "./panels/notice.ts";
import { Runner } from "./runner/runner.ts";

/** Of the source as it is now. `null` from an edit until the compiler answers. */
let analysis: Analysis | null = null;

const editor = new SourceEditor(edited, followSource);
const viewer = new CodeViewer(followCode);
const findings = new Findings((offset) => editor.goTo(offset));
const runner = new Runner();
const compiler = new Compiler({ source: () => editor.source, onSlow: showCompiling, onAnalysis: analysed });
const documents = new Documents(editor, opened);

function opened(): void {
  analysis = null;
  runner.reset();
  viewer.clear();
  findings.clear();
  showCompiling();
  compiler.now();
}

function edited(whole: boolean): void {
  analysis = null;
  // Run was for the source as it stood.
  if (runner.isWaiting) runner.stop();
  hideOutdatedNotice();
  documents.edited(whole);
  compiler.soon();
}

function analysed(result: Analysis): void {
  analysis = result;
  editor.show(result);
  findings.show(result);
  showCompiled(result);
  if (result.module) viewer.show(result.module.code, ownCodeStart(result.module.pairs));
  else viewer.showOutdated();
  if (editor.view.hasFocus) followSource(editor.view.state.selection.main.head);
  if (runner.isWaiting) runner.run(result.module, editor.source);
  else if (result.module && !result.module.missingImport) runner.forgetRefusal();
}

function followSource(offset: number): void {
  if (!analysis) return;
  const match = analysis.module && matchSource(analysis.module.pairs, offset);
  markMatch(editor.view, []);
  markMatch(viewer.view, match?.pieces ?? []);
  findings.follow(offset);
}

function followCode(offset: number): void {
  const match = analysis?.module && matchCode(analysis.module.pairs, offset);
  markMatch(viewer.view, []);
  markMatch(editor.view, match ? [match.form] : []);
  findings.follow(match?.form.start ?? -1);
}

function run(): void {
  // A program that takes all the memory takes the page with it.
  documents.save();
  runner.wait();
  if (analysis?.module) runner.run(analysis.module, editor.source);
  else compiler.now();
  byId("output-pane").scrollIntoView({ block: "nearest" });
}

byId("run").addEventListener("click", run);
for (const [id, act] of Object.entries({ format: formatSource, undo })) {
  byId(id).addEventListener("click", (event) => {
    // Ctrl+Z must reach the editor next, but a finger's tap should not raise the phone's keyboard.
    if (event.pointerType !== "touch") editor.view.focus();
    void act(editor.view);
  });
}
addEventListener("keydown", (event) => {
  if (event.code !== "KeyF" || !event.shiftKey || !event.altKey) return;
  event.preventDefault();
  editor.view.focus();
  void formatSource(editor.view);
});
byId("delete").addEventListener("click", () => {
  documents.deleteDraft();
  byId("menu").focus();
});
byId("stop").addEventListener("click", () => runner.stop());
byId("notice-close").addEventListener("click", () => {
  hideNotice();
  byId("menu").focus();
});
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || (event.key !== "Enter" && event.key !== ".")) return;
  event.preventDefault();
  if (event.key === "Enter") run();
  else runner.stop();
});
if (/Mac|iPad/.test(navigator.userAgent)) byId("run-keys").textContent = "⌘ Enter";
copyOnClick(byId("share"), () => documents.link(), "The link is in the address bar.");
copyOnClick(byId("copy"), () => viewer.code, "Select the JavaScript and copy it from there.");
showLegend();
void documents.start();
