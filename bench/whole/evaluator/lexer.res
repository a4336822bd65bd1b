type token = Digits(int) | Word(string) | Sign(string) | End

@send external codeAt: (string, int) => int = "charCodeAt"
@val external number: string => int = "Number"

let isDigit = code => code >= 48 && code <= 57
let isLetter = code => code >= 97 && code <= 122

let rec span = (text, at, test) => at < String.length(text) && test(text->codeAt(at)) ? span(text, at + 1, test) : at

let tokenize = text => {
  let tokens = []
  let rec next = at =>
    if at >= String.length(text) {
      tokens->Array.push(End)
    } else {
      switch text->codeAt(at) {
      | 10 | 32 => next(at + 1)
      | code if isDigit(code) =>
        let end = span(text, at, isDigit)
        tokens->Array.push(Digits(number(text->String.slice(~start=at, ~end))))
        next(end)
      | code if isLetter(code) =>
        let end = span(text, at, isLetter)
        tokens->Array.push(Word(text->String.slice(~start=at, ~end)))
        next(end)
      | _ =>
        tokens->Array.push(Sign(text->String.getUnsafe(at)))
        next(at + 1)
      }
    }
  next(0)
  tokens
}
