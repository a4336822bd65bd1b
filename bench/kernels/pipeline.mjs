const numbers = Array.from({ length: 5_000 }, (_, i) => i);
const score = (offset) =>
  numbers
    .map((x) => x * 3 + offset)
    .filter((x) => x % 5 !== 0)
    .map((x) => x & 255)
    .reduce((sum, x) => sum + x, 0);
export function main(n) {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += score(i);
  return sum;
}
