let main = n => {
  let rec loop = (i, hash) => i == n ? hash : loop(i + 1, Int.bitwiseXor(Math.Int.imul(hash, 31), i))
  loop(0, 7)
}
