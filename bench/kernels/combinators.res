type step = Parsed(int, int) | Failed
type parser = (string, int) => step

@send external codeAt: (string, int) => int = "charCodeAt"

let satisfy = (test): parser =>
  (text, at) => {
    let c = text->codeAt(at)
    test(c) ? Parsed(c, at + 1) : Failed
  }

let convert = (p: parser, f): parser =>
  (text, at) =>
    switch p(text, at) {
    | Parsed(value, after) => Parsed(f(value), after)
    | Failed => Failed
    }

let both = (p: parser, q: parser, f): parser =>
  (text, at) =>
    switch p(text, at) {
    | Parsed(a, middle) =>
      switch q(text, middle) {
      | Parsed(b, after) => Parsed(f(a, b), after)
      | Failed => Failed
      }
    | Failed => Failed
    }

let either = (p: parser, q: parser): parser =>
  (text, at) =>
    switch p(text, at) {
    | Failed => q(text, at)
    | found => found
    }

let repeated = (p: parser, start, f): parser =>
  (text, from) => {
    let rec more = (total, at) =>
      switch p(text, at) {
      | Parsed(value, after) => more(f(total, value), after)
      | Failed => Parsed(total, at)
      }
    more(start, from)
  }

let knot = make => {
  let cell = ref((_, _) => Failed)
  cell := make((text, at) => cell.contents(text, at))
  cell.contents
}

let sign = code => satisfy(c => c == code)

let digit = convert(satisfy(c => c >= 48 && c <= 57), c => c - 48)
let items = knot(inner =>
  repeated(either(digit, both(sign(40), both(inner, sign(41), (a, _) => a), (_, a) => a * 2)), 0, (a, b) =>
    Int.bitwiseAnd(a + b, 65535)
  )
)

let main = n =>
  switch items("12(3(45)6)(7(8(9)))"->String.repeat(n) ++ ".", 0) {
  | Parsed(value, _) => value
  | Failed => -1
  }
