type colour = Red | Black
type rec tree = Leaf | Node(colour, tree, int, tree)

let balance = (colour, left, key, right) =>
  switch (colour, left, key, right) {
  | (Black, Node(Red, Node(Red, a, x, b), y, c), z, d)
  | (Black, Node(Red, a, x, Node(Red, b, y, c)), z, d)
  | (Black, a, x, Node(Red, Node(Red, b, y, c), z, d))
  | (Black, a, x, Node(Red, b, y, Node(Red, c, z, d))) =>
    Node(Red, Node(Black, a, x, b), y, Node(Black, c, z, d))
  | _ => Node(colour, left, key, right)
  }

let rec add = (tree, key) =>
  switch tree {
  | Leaf => Node(Red, Leaf, key, Leaf)
  | Node(colour, left, here, right) if key < here => balance(colour, add(left, key), here, right)
  | Node(colour, left, here, right) if key > here => balance(colour, left, here, add(right, key))
  | _ => tree
  }

let insert = (tree, key) =>
  switch add(tree, key) {
  | Node(_, left, here, right) => Node(Black, left, here, right)
  | Leaf => Leaf
  }

let rec depths = (tree, depth) =>
  switch tree {
  | Leaf => 0
  | Node(_, left, _, right) => depth + depths(left, depth + 1) + depths(right, depth + 1)
  }

let main = n => {
  let rec loop = (i, tree) => i == n ? depths(tree, 1) : loop(i + 1, insert(tree, Int.bitwiseAnd(i * 7919, 65535)))
  loop(0, Leaf)
}
