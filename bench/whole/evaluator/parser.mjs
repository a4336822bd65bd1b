import { tokenize } from "./lexer.mjs";
import { andThen, chain, expect, name, parsed, stuck } from "./steps.mjs";

const binary = (sign, left, right) => ({ kind: "binary", sign, left, right });

function term(tokens, at) {
  switch (tokens[at].value) {
    case "let":
      return andThen(name(tokens, at + 1), (name, at) =>
        expect(tokens, at, "=", (at) =>
          andThen(term(tokens, at), (value, at) =>
            expect(tokens, at, "in", (at) =>
              andThen(term(tokens, at), (body, at) => parsed({ kind: "define", name, value, body }, at)),
            ),
          ),
        ),
      );
    case "fun":
      return andThen(name(tokens, at + 1), (parameter, at) =>
        andThen(term(tokens, at), (body, at) => parsed({ kind: "function", parameter, body }, at)),
      );
    case "if":
      return andThen(term(tokens, at + 1), (test, at) =>
        expect(tokens, at, "then", (at) =>
          andThen(term(tokens, at), (yes, at) =>
            expect(tokens, at, "else", (at) =>
              andThen(term(tokens, at), (no, at) => parsed({ kind: "choice", test, yes, no }, at)),
            ),
          ),
        ),
      );
    default:
      return chain(tokens, at, "<=", sum, binary);
  }
}

const sum = (tokens, at) => chain(tokens, at, "+-", product, binary);
const product = (tokens, at) => chain(tokens, at, "*%", calls, binary);
const calls = (tokens, at) => andThen(atom(tokens, at), (callee, at) => args(tokens, callee, at));

function args(tokens, callee, at) {
  if (tokens[at].value !== "(") return parsed(callee, at);
  return andThen(atom(tokens, at), (argument, at) => args(tokens, { kind: "call", callee, argument }, at));
}

function atom(tokens, at) {
  const { kind, value } = tokens[at];
  if (kind === "digits") return parsed({ kind: "number", value }, at + 1);
  if (kind === "word") return parsed({ kind: "variable", name: value }, at + 1);
  if (value !== "(") return stuck(at);
  return andThen(term(tokens, at + 1), (inner, at) => expect(tokens, at, ")", (at) => parsed(inner, at)));
}

export function parse(text) {
  const tokens = tokenize(text);
  const { ok, value, at } = term(tokens, 0);
  if (ok && tokens[at].kind === "end") return value;
  throw new Error(`cannot parse token ${at}`);
}
