/** `nuloop repl`: the prompt, the line editor and the commands. */
import { createInterface } from "node:readline";
import { classOf, CLOSE, HASH, OPEN, QUOTE, WORD } from "../../syntax/characters.ts";
import { commentEnd } from "../../syntax/comments.ts";
import { contextualWords, keywords } from "../../syntax/forms.ts";
import { textEnd } from "../../syntax/literals.ts";
import { HISTORY_SIZE, readHistory, remember } from "./history.ts";
import { Session } from "./session.ts";
import { prepareForProgram, print, printError } from "../terminal.ts";

const COMMANDS = [":js", ":type", ":help", ":quit"];

const HELP = `Type an expression, a binding such as x <= 1, or a definition. An open bracket continues on the next line.
  :js FORM    show the JavaScript for a form or a defined name, without running it
  :type FORM  show the type of an expression, without running it
  :help       show this
  :quit       leave, as Ctrl-D does
Tab completes a name. Ctrl-C stops what is running, or drops what was typed.
`;

export async function repl(): Promise<void> {
  const terminal = Boolean(process.stdin.isTTY && process.stdout.isTTY);
  prepareForProgram();
  const session = new Session();
  await session.open();
  const editor = createInterface({
    input: process.stdin,
    output: process.stdout,
    terminal,
    history: terminal ? readHistory() : [],
    historySize: HISTORY_SIZE,
    completer: (line: string) => complete(line, session.names()),
  });
  let entry = "";
  let showsPrompt = terminal;
  const prompt = (): void => {
    editor.setPrompt(entry ? "   ...> " : "nuloop> ");
    if (showsPrompt) editor.prompt();
  };
  editor.on("close", () => (showsPrompt = false));
  editor.on("SIGINT", () => {
    if (session.isBusy) return session.interrupt();
    const hadText = entry !== "" || editor.line !== "";
    entry = "";
    editor.write(null, { ctrl: true, name: "e" });
    editor.write(null, { ctrl: true, name: "u" });
    print(hadText ? "^C\n" : "\nTo leave, press Ctrl-D or type :quit.\n");
    prompt();
  });

  if (terminal) print("Nuloop. Type :help for help.\n");
  prompt();
  for await (const line of editor) {
    if (terminal) remember(line);
    entry += `${line}\n`;
    if (!isUnfinished(entry)) {
      const text = entry.trimEnd();
      entry = "";
      if (text.trim() === ":quit") break;
      await perform(text, session);
    }
    prompt();
  }
  // Input that ends inside a bracket gets its error.
  if (entry) await perform(entry, session);
  editor.close();
  await session.close();
  // Someone who leaves does not want to wait for a timer or a server.
  if (terminal) process.exit(void print("\n"));
}

async function perform(text: string, session: Session): Promise<void> {
  const [head, command] = /^\s*(:[a-z]+)(?:\s|$)/i.exec(text) ?? [];
  const leaving = /^\s*\(?(exit|quit)\)?$/.exec(text)?.[1];
  if (leaving && !session.names().includes(leaving)) return printError("To leave, press Ctrl-D or type :quit.\n");
  if (head === undefined) return session.evaluate(text);
  const form = text.slice(head.length);
  if (command === ":help") print(HELP);
  else if (command !== ":js" && command !== ":type")
    printError(`There is no command ${command}. The commands are ${COMMANDS.join(", ")}.\n`);
  else if (!form.trim()) printError(`Put a form after ${command}, as in ${command} (+ 1 2).\n`);
  else if (command === ":js") await session.printJavaScript(form);
  else await session.printType(form);
}

/** Whether more lines could finish it. A bracket of the wrong kind ends the entry, so that its error shows at once. */
export function isUnfinished(text: string): boolean {
  const closers: string[] = [];
  for (let at = 0; at < text.length;) {
    const kind = classOf(text.charCodeAt(at));
    if (kind === OPEN) closers.push(")]}"["([{".indexOf(text[at]!)]!);
    if (kind === CLOSE && closers.pop() !== text[at]) return false;
    at = kind === QUOTE ? textEnd(text, at) : kind === HASH ? commentEnd(text, at) : at + 1;
    if (at < 0) return true;
  }
  return closers.length > 0;
}

export function complete(line: string, names: Iterable<string>): [completions: string[], word: string] {
  let start = line.length;
  while (start > 0 && classOf(line.charCodeAt(start - 1)) === WORD) start--;
  const word = line.slice(start);
  if (line[start - 1] === ".") return [[], word];
  const choices =
    start === 0 && word.startsWith(":")
      ? COMMANDS
      : [...names, ...keywords, ...contextualWords, "true", "false", "null"];
  return [[...new Set(choices)].filter((choice) => choice.startsWith(word)).sort(), word];
}
