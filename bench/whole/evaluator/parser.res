open Lexer
open Steps

type rec term =
  | Number(int)
  | Variable(string)
  | Binary(string, term, term)
  | Choice(term, term, term)
  | Function(string, term)
  | Call(term, term)
  | Define(string, term, term)

let binary = (sign, left, right) => Binary(sign, left, right)

let rec term = (tokens, at) =>
  switch tokens->Array.getUnsafe(at) {
  | Word("let") =>
    name(tokens, at + 1)->andThen((defined, at) =>
      expect(tokens, at, "=", at =>
        term(tokens, at)->andThen((value, at) =>
          expect(tokens, at, "in", at => term(tokens, at)->andThen((body, at) => Parsed(Define(defined, value, body), at)))
        )
      )
    )
  | Word("fun") =>
    name(tokens, at + 1)->andThen((parameter, at) =>
      term(tokens, at)->andThen((body, at) => Parsed(Function(parameter, body), at))
    )
  | Word("if") =>
    term(tokens, at + 1)->andThen((test, at) =>
      expect(tokens, at, "then", at =>
        term(tokens, at)->andThen((yes, at) =>
          expect(tokens, at, "else", at => term(tokens, at)->andThen((no, at) => Parsed(Choice(test, yes, no), at)))
        )
      )
    )
  | _ => chain(tokens, at, "<=", sum, binary)
  }
and sum = (tokens, at) => chain(tokens, at, "+-", product, binary)
and product = (tokens, at) => chain(tokens, at, "*%", calls, binary)
and calls = (tokens, at) => atom(tokens, at)->andThen((callee, at) => arguments(tokens, callee, at))
and arguments = (tokens, callee, at) =>
  switch tokens->Array.getUnsafe(at) {
  | Sign("(") => atom(tokens, at)->andThen((argument, at) => arguments(tokens, Call(callee, argument), at))
  | _ => Parsed(callee, at)
  }
and atom = (tokens, at) =>
  switch tokens->Array.getUnsafe(at) {
  | Digits(value) => Parsed(Number(value), at + 1)
  | Word(text) => Parsed(Variable(text), at + 1)
  | Sign("(") => term(tokens, at + 1)->andThen((inner, at) => expect(tokens, at, ")", at => Parsed(inner, at)))
  | _ => Stuck(at)
  }

let parse = text => {
  let tokens = tokenize(text)
  switch term(tokens, 0) {
  | Parsed(whole, at) if tokens->Array.getUnsafe(at) === End => whole
  | Parsed(_, at) | Stuck(at) => panic(`cannot parse token ${Int.toString(at)}`)
  }
}
