type rec chain = End | Link(int, chain)

let rec bump = chain =>
  switch chain {
  | End => End
  | Link(x, more) => Link(x + 1, bump(more))
  }

let main = n => {
  let rec loop = (i, chain) => i == n ? chain : loop(i + 1, bump(chain))
  let start = Array.fromInitializer(~length=10_000, x => x)->Array.reduce(End, (more, x) => Link(x, more))
  switch loop(0, start) {
  | Link(x, _) => x
  | End => 0
  }
}
