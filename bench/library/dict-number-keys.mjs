import { Map } from "immutable";

const keys = Array.from({ length: 50_000 }, (_, i) => (i * 7919) % 1_000_003);

export function main(n) {
  const seen = [];
  for (let i = 0; i < n; i++) seen.push(keys[(i * 14) % keys.length]);
  let counts = Map();
  for (const key of seen) counts = counts.update(key, (count) => (count || 0) + 1);
  let found = 0;
  for (const key of keys) found += counts.get(key, 0);
  let rest = counts;
  for (const key of keys) rest = rest.set(key, 1);
  for (const key of seen) rest = rest.remove(key);
  return found + rest.size;
}
