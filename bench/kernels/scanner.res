type token = Number(int) | Name(string) | Symbol(int)

let isDigit = code => code >= 48 && code <= 57
let isLetter = code => code >= 97 && code <= 122

let rec skipLetters = (text, i) =>
  i < String.length(text) && isLetter(text->String.charCodeAtUnsafe(i)) ? skipLetters(text, i + 1) : i

let rec digits = (text, i, value) =>
  if i < String.length(text) && isDigit(text->String.charCodeAtUnsafe(i)) {
    digits(text, i + 1, value * 10 + text->String.charCodeAtUnsafe(i) - 48)
  } else {
    (i, value)
  }

let rec scan = (text, i, tokens) =>
  if i >= String.length(text) {
    tokens
  } else {
    switch text->String.charCodeAtUnsafe(i) {
    | 32 | 10 => scan(text, i + 1, tokens)
    | code if isDigit(code) =>
      let (end, value) = digits(text, i, 0)
      tokens->Array.push(Number(value))
      scan(text, end, tokens)
    | code if isLetter(code) =>
      let end = skipLetters(text, i)
      tokens->Array.push(Name(text->String.slice(~start=i, ~end)))
      scan(text, end, tokens)
    | code =>
      tokens->Array.push(Symbol(code))
      scan(text, i + 1, tokens)
    }
  }

let weight = token =>
  switch token {
  | Number(value) => value
  | Name(name) => String.length(name)
  | Symbol(code) => code
  }

let page = "let total = (price + 125) * count - 7;\n"->String.repeat(50)

let main = n => {
  let rec loop = (i, sum) =>
    i == n ? sum : loop(i + 1, scan(page, 0, [])->Array.reduce(sum, (sum, token) => sum + weight(token)))
  loop(0, 0)
}
