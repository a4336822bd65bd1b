let mix = (total, k) => Int.bitwiseAnd(total * 31 + k, 65535)

let rec byDepth = (stack, n, total) =>
  switch stack {
  | list{} => total
  | list{k, ...stack} => byDepth(k < n ? list{k * 2, k * 2 + 1, ...stack} : stack, n, mix(total, k))
  }

// A queue of two linked lists, since adding to the end of one copies it.
let rec byBreadth = (front, back, n, total) =>
  switch (front, back) {
  | (list{}, list{}) => total
  | (list{}, _) => byBreadth(List.reverse(back), list{}, n, total)
  | (list{k, ...front}, _) => byBreadth(front, k < n ? list{k * 2 + 1, k * 2, ...back} : back, n, mix(total, k))
  }

let main = n => byDepth(list{1}, n, 0) + byBreadth(list{1}, list{}, n, 0)
