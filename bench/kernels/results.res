type outcome = Good(int) | Bad(int)

let andThen = (outcome, f) =>
  switch outcome {
  | Good(x) => f(x)
  | bad => bad
  }

let orElse = (outcome, f) =>
  switch outcome {
  | Good(x) => x
  | Bad(code) => f(code)
  }

let halve = n => mod(n, 2) == 0 ? Good(n / 2) : Bad(1)
let third = n => mod(n, 3) == 0 ? Good(n / 3) : Bad(2)
let score = n => halve(n)->andThen(a => third(a)->andThen(b => Good(a + b)))->orElse(code => code + n)

let main = n => {
  let rec next = (i, total) => i == n ? total : next(i + 1, Int.bitwiseAnd(total + score(i), 65535))
  next(0, 0)
}
