let compose = (f, g) => x => f(g(x))

let main = n => {
  let rec build = (i, soFar) => i == n ? soFar : build(i + 1, compose(x => Int.bitwiseAnd(x * 31 + i, 65535), soFar))
  build(0, x => x)(1)
}
