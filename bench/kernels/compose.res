let compose = (f, g) => x => f(g(x))

let steps = [
  compose(x => x + 1, x => x * 2),
  compose(x => x - 1, x => Int.bitwiseXor(x, 5)),
  compose(x => Int.bitwiseAnd(x, 1023), x => x + 7),
]

let main = n => {
  let rec loop = (i, x) =>
    if i == n {
      x
    } else {
      let step = steps->Array.getUnsafe(mod(i, 3))
      loop(i + 1, Int.bitwiseAnd(step(x), 65535))
    }
  loop(0, 0)
}
