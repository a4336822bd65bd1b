const grow = (depth) =>
  depth === 0 ? { weight: 1, children: [] } : { weight: depth, children: [0, 1, 2].map(() => grow(depth - 1)) };
const tree = grow(10);
function sumBy(items, f) {
  let total = 0;
  for (const item of items) total += f(item);
  return total;
}
const weigh = (node) => node.weight + sumBy(node.children, weigh);
const count = (node) => 1 + sumBy(node.children, count);

export function main(n) {
  let total = 0;
  for (let left = n; left !== 0; left--) total = total + weigh(tree) + count(tree);
  return total;
}
