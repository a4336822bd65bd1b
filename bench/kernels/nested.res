let rec walk = (x, steps) =>
  switch (x, Int.bitwiseAnd(x, 1)) {
  | (1, _) => steps
  | (_, 0) => walk(Int.shiftRight(x, 1), steps + 1)
  | _ => walk(x * 3 + 1, steps + 1)
  }

let main = n => {
  let rec next = (start, longest) => start > n ? longest : next(start + 1, Math.Int.max(longest, walk(start, 0)))
  next(1, 0)
}
