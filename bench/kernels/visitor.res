type rec node = {weight: int, children: array<node>}

let rec grow = depth =>
  depth == 0 ? {weight: 1, children: []} : {weight: depth, children: [0, 1, 2]->Array.map(_ => grow(depth - 1))}

let tree = grow(10)
let sumBy = (items, f) => items->Array.reduce(0, (total, item) => total + f(item))
let rec weigh = node => node.weight + sumBy(node.children, weigh)
let rec count = node => 1 + sumBy(node.children, count)

let main = n => {
  let rec again = (left, total) => left == 0 ? total : again(left - 1, total + weigh(tree) + count(tree))
  again(n, 0)
}
