let rec tak = (x: int, y, z, k) =>
  if y < x {
    tak(x - 1, y, z, p => tak(y - 1, z, x, q => tak(z - 1, x, y, r => tak(p, q, r, k))))
  } else {
    k(z)
  }

let main = n => tak(n * 3, n * 2, n, v => v)
