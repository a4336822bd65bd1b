/** Colours and indents Nuloop. It goes a line at a time and accepts anything, which the compiler's reader cannot. */
import { StreamLanguage, type StringStream } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import { CLOSE, classOf, HASH, OPEN, QUOTE, startsLikeNumber, WORD, wordEnd } from "../../../src/syntax/characters.ts";
import { isContextual, isKeyword } from "../../../src/syntax/forms.ts";

interface Bracket {
  readonly column: number;
  readonly outer: Bracket | null;
}

interface State {
  commentDepth: number;
  inText: boolean;
  afterFunction: boolean;
  bracket: Bracket | null;
}

export const nuloop = StreamLanguage.define<State>({
  name: "nuloop",
  startState: () => ({ commentDepth: 0, inText: false, afterFunction: false, bracket: null }),
  token,
  tokenTable: { defined: tags.function(tags.definition(tags.variableName)) },
  indent({ bracket, inText, commentDepth }, after, { unit }) {
    if (inText || commentDepth > 0) return null;
    // A bar stands under the bracket that it belongs to.
    return bracket ? bracket.column + (/^[|)\]}]/.test(after) ? 0 : unit) : 0;
  },
  languageData: {
    commentTokens: { line: "#" },
    closeBrackets: { brackets: ["(", "[", "{", '"'] },
    indentOnInput: /^\s*\|$/,
    wordChars: "-?!*",
  },
});

function token(stream: StringStream, state: State): string | null {
  if (state.inText) return text(stream, state);
  if (state.commentDepth > 0 || stream.match("#/", false)) return blockComment(stream, state);
  if (stream.eatSpace()) return null;
  const kind = classOf(stream.string.charCodeAt(stream.pos));
  if (kind === WORD) return word(stream, state);
  stream.next();
  if (kind === QUOTE) return text(stream, state);
  if (kind === HASH) {
    stream.skipToEnd();
    return "comment";
  }
  if (kind === OPEN) state.bracket = { column: stream.column(), outer: state.bracket };
  if (kind === CLOSE) state.bracket = state.bracket?.outer ?? null;
  return "punctuation";
}

function word(stream: StringStream, state: State): string | null {
  const { string: line, pos: start } = stream;
  stream.pos = wordEnd(line, start);
  if (startsLikeNumber(line, start)) {
    if (stream.match(/^\.\d/)) stream.pos = wordEnd(line, stream.pos);
    return "number";
  }
  const name = stream.current();
  const isDefined = state.afterFunction;
  state.afterFunction = name === "FUNCTION";
  if (isKeyword(name) || (isContextual(name) && line[start - 1] === "(")) return "keyword";
  if (isDefined) return "defined";
  if (name === "true" || name === "false" || name === "null") return "atom";
  return name.length > 1 && name.startsWith("*") ? "typeName" : null;
}

function text(stream: StringStream, state: State): string {
  state.inText = true;
  for (let character; state.inText && (character = stream.next());) {
    if (character === "\\") stream.next();
    else if (character === '"') state.inText = false;
  }
  return "string";
}

function blockComment(stream: StringStream, state: State): string {
  do {
    if (stream.match("#/")) state.commentDepth++;
    else if (stream.match("/#")) state.commentDepth--;
    else stream.next();
  } while (state.commentDepth > 0 && !stream.eol());
  return "comment";
}
