let rec odds = xs =>
  switch xs {
  | list{} => list{}
  | list{x, ...rest} => Int.bitwiseAnd(x, 1) == 1 ? list{x, ...odds(rest)} : odds(rest)
  }

let rec total = (xs, sum) =>
  switch xs {
  | list{} => sum
  | list{x, ...rest} => total(rest, sum + x)
  }

let numbers = List.fromInitializer(~length=20_000, i => i)

let main = n => {
  let rec loop = (i, sum) => i == n ? sum : loop(i + 1, sum +. Int.toFloat(total(odds(numbers), 0)))
  loop(0, 0.)
}
