let main = n => {
  let crossed = Uint8Array.fromLength(n)
  let primes = ref(0)
  for i in 2 to n - 1 {
    switch crossed->TypedArray.get(i) {
    | Some(1) => ()
    | _ =>
      let j = ref(i * 2)
      while j.contents < n {
        crossed->TypedArray.set(j.contents, 1)
        j := j.contents + i
      }
      primes := primes.contents + 1
    }
  }
  primes.contents
}
