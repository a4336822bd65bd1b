let rec merge = (xs: list<int>, ys) =>
  switch (xs, ys) {
  | (list{}, rest) | (rest, list{}) => rest
  | (list{x, ...moreXs}, list{y, ...moreYs}) =>
    x <= y ? list{x, ...merge(moreXs, ys)} : list{y, ...merge(xs, moreYs)}
  }

let threes = List.fromInitializer(~length=2_000, i => i * 3)
let fives = List.fromInitializer(~length=2_000, i => i * 5)

let main = n => {
  let rec loop = (i, hash) =>
    if i == n {
      hash
    } else {
      loop(i + 1, merge(threes, fives)->List.reduce(hash, (hash, x) => Int.bitwiseAnd(hash * 31 + x, 65535)))
    }
  loop(0, 0)
}
