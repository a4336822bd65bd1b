const compose = (f, g) => (x) => f(g(x));
const steps = [
  compose(
    (x) => x + 1,
    (x) => x * 2,
  ),
  compose(
    (x) => x - 1,
    (x) => x ^ 5,
  ),
  compose(
    (x) => x & 1023,
    (x) => x + 7,
  ),
];
export function main(n) {
  let x = 0;
  for (let i = 0; i !== n; i++) {
    const step = steps[i % 3];
    x = step(x) & 65535;
  }
  return x;
}
