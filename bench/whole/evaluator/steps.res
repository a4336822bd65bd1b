open Lexer

type step<'a> = Parsed('a, int) | Stuck(int)

let andThen = (step, next) =>
  switch step {
  | Parsed(value, at) => next(value, at)
  | Stuck(at) => Stuck(at)
  }

let expect = (tokens, at, wanted, next) =>
  switch tokens->Array.getUnsafe(at) {
  | Sign(text) | Word(text) if text == wanted => next(at + 1)
  | _ => Stuck(at)
  }

let name = (tokens, at) =>
  switch tokens->Array.getUnsafe(at) {
  | Word(text) => Parsed(text, at + 1)
  | _ => Stuck(at)
  }

let chain = (tokens, from, signs, operand, join) => {
  let rec more = step =>
    switch step {
    | Parsed(left, at) =>
      switch tokens->Array.getUnsafe(at) {
      | Sign(sign) if signs->String.includes(sign) =>
        more(operand(tokens, at + 1)->andThen((right, after) => Parsed(join(sign, left, right), after)))
      | _ => step
      }
    | Stuck(_) => step
    }
  more(operand(tokens, from))
}
