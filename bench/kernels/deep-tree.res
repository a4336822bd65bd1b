type rec term = Number(int) | Minus(term, term)

let rec value = term =>
  switch term {
  | Number(x) => x
  | Minus(l, r) => value(l) - value(r)
  }

let term =
  Array.fromInitializer(~length=500_000, i => i)->Array.reduce(Number(1), (l, i) => Minus(l, Number(Int.bitwiseAnd(i, 7))))

let main = n => n + value(term)
