const numbers = Array.from({ length: 10_000 }, (_, i) => i);

const score = (offset) =>
  numbers
    .map((x) => ({ id: x, weight: (x * 7919 + offset) % 1009 }))
    .filter((item) => item.weight % 3 !== 0)
    .sort((a, b) => a.weight - b.weight)
    .slice(0, 1_000)
    .flatMap((item) => [item.id, item.weight])
    .reduce((sum, x) => sum + x, 0);

export function main(n) {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += score(i);
  return sum;
}
