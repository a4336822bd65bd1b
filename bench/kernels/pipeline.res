let numbers = Array.fromInitializer(~length=5_000, i => i)

let score = offset =>
  numbers
  ->Array.map(x => x * 3 + offset)
  ->Array.filter(x => mod(x, 5) != 0)
  ->Array.map(x => Int.bitwiseAnd(x, 255))
  ->Array.reduce(0, (sum, x) => sum + x)

let main = n => Array.fromInitializer(~length=n, i => i)->Array.reduce(0, (sum, i) => sum + score(i))
