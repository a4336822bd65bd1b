type rec term = Digit(int) | Plus(term, term) | Times(term, term)

let rec parseSum = (text, start) => {
  let rec more = (left, i) =>
    if text->String.charCodeAtUnsafe(i) == 43 {
      let (right, end) = parseProduct(text, i + 1)
      more(Plus(left, right), end)
    } else {
      (left, i)
    }
  let (left, i) = parseProduct(text, start)
  more(left, i)
}
and parseProduct = (text, start) => {
  let (left, i) = parseAtom(text, start)
  if text->String.charCodeAtUnsafe(i) == 42 {
    let (right, end) = parseProduct(text, i + 1)
    (Times(left, right), end)
  } else {
    (left, i)
  }
}
and parseAtom = (text, i) =>
  switch text->String.charCodeAtUnsafe(i) {
  | 40 =>
    let (inner, end) = parseSum(text, i + 1)
    text->String.charCodeAtUnsafe(end) == 41 ? (inner, end + 1) : JsError.throwWithMessage("Expected )")
  | code if code >= 48 && code <= 57 => (Digit(code - 48), i + 1)
  | _ => JsError.throwWithMessage("Expected a digit")
  }

let rec value = term =>
  switch term {
  | Digit(x) => x
  | Plus(l, r) => value(l) + value(r)
  | Times(l, r) => value(l) * value(r)
  }

let source = "(1+2*(3+4))*5+6*(7+(8*9+1)*2)+"->String.repeat(20) ++ "0;"

let main = n => {
  let rec loop = (i, sum) =>
    if i == n {
      sum
    } else {
      let (term, _) = parseSum(source, 0)
      loop(i + 1, sum + value(term))
    }
  loop(0, 0)
}
