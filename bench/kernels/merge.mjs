function merge(xs, ys) {
  const merged = [];
  let i = 0;
  let j = 0;
  while (i < xs.length && j < ys.length) merged.push(xs[i] <= ys[j] ? xs[i++] : ys[j++]);
  while (i < xs.length) merged.push(xs[i++]);
  while (j < ys.length) merged.push(ys[j++]);
  return merged;
}
const threes = Array.from({ length: 2_000 }, (_, i) => i * 3);
const fives = Array.from({ length: 2_000 }, (_, i) => i * 5);
export function main(n) {
  let hash = 0;
  for (let i = 0; i < n; i++) {
    const merged = merge(threes, fives);
    for (let j = 0; j < merged.length; j++) hash = (hash * 31 + merged[j]) & 65535;
  }
  return hash;
}
