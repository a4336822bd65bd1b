let rec isSafe = (placed, column, distance) =>
  switch placed {
  | list{} => true
  | list{other, ...more} =>
    other != column && Math.Int.abs(other - column) != distance && isSafe(more, column, distance + 1)
  }

let rec solutions = (n, row, placed) =>
  if row == n {
    1
  } else {
    let found = ref(0)
    for column in 0 to n - 1 {
      if isSafe(placed, column, 1) {
        found := found.contents + solutions(n, row + 1, list{column, ...placed})
      }
    }
    found.contents
  }

let main = n => solutions(n, 0, list{})
