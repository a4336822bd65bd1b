// Each kind of recursion goes n deep, and gives n.
type rec chain = End | Link(chain)
type rec tree = Leaf | Fork(tree, tree)

let rec count = (n, total) => n == 0 ? total : count(n - 1, total + 1)
let selfTail = n => count(n, 0)

let rec ping = (n, total) => n == 0 ? total : pong(n - 1, total + 1)
and pong = (n, total) => n == 0 ? total : ping(n - 1, total + 1)
let mutualTail = n => ping(n, 0)

let rec countThen = (n, k) => n == 0 ? k(0) : countThen(n - 1, total => k(total + 1))
let continuations = n => countThen(n, total => total)

let rec serve = (n, total) => n == 0 ? total : Bounce.bounce(serve, n - 1, total + 1)
let acrossModules = n => serve(n, 0)

let rec chain = n => n == 0 ? End : Link(chain(n - 1))
let rec links = (chain, total) =>
  switch chain {
  | End => total
  | Link(more) => links(more, total + 1)
  }
let underConstructor = n => links(chain(n), 0)

let rec sum = n => n == 0 ? 0 : 1 + sum(n - 1)

let rec grow = (n, tree) => n == 0 ? tree : grow(n - 1, Fork(tree, Leaf))
let rec forks = tree =>
  switch tree {
  | Leaf => 0
  | Fork(left, right) => forks(left) + 1 + forks(right)
  }
let deepTree = n => forks(grow(n, Leaf))

let rec wrap = (n, inner) => n == 0 ? inner : wrap(n - 1, () => 1 + inner())
let functionValues = n => wrap(n, () => 0)()

let rec sumAcross = n => n == 0 ? 0 : Bounce.oneMore(sumAcross, n - 1)

let rec sumAsync = async n => n == 0 ? 0 : 1 + (await sumAsync(n - 1))
