type ball = {x: int, y: int, dx: int, dy: int}

let move = ball =>
  switch ball {
  | {x, dx} if x + dx < 0 || x + dx > 640 => {...ball, dx: -dx}
  | {y, dy} if y + dy < 0 || y + dy > 480 => {...ball, dy: -dy}
  | {x, y, dx, dy} => {x: x + dx, y: y + dy, dx, dy}
  }

let start = Array.fromInitializer(~length=200, i => {
  x: i * 3,
  y: i * 2,
  dx: 1 + Int.bitwiseAnd(i, 7),
  dy: 1 + Int.bitwiseAnd(i, 3),
})

let main = n => {
  let rec loop = (i, balls) => i == n ? balls : loop(i + 1, balls->Array.map(move))
  loop(0, start)->Array.reduce(0, (sum, ball) => sum + ball.x + 7 * ball.y)
}
