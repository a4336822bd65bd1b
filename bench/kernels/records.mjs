function move(ball) {
  const { x, y, dx, dy } = ball;
  if (x + dx < 0 || x + dx > 640) return { ...ball, dx: -dx };
  if (y + dy < 0 || y + dy > 480) return { ...ball, dy: -dy };
  return { x: x + dx, y: y + dy, dx, dy };
}
const start = Array.from({ length: 200 }, (_, i) => ({ x: i * 3, y: i * 2, dx: 1 + (i & 7), dy: 1 + (i & 3) }));
export function main(n) {
  let balls = start;
  for (let i = 0; i < n; i++) balls = balls.map(move);
  return balls.reduce((sum, ball) => sum + ball.x + 7 * ball.y, 0);
}
