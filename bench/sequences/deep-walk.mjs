export function prepare(n) {
  let tree = null;
  for (; n > 0; n--) tree = { left: tree, x: n, right: null };
  return tree;
}
function walk(tree) {
  const stack = [];
  return {
    next() {
      for (; tree !== null; tree = tree.left) stack.push(tree);
      if (stack.length === 0) return { value: undefined, done: true };
      const node = stack.pop();
      tree = node.right;
      return { value: node.x, done: false };
    },
    [Symbol.iterator]() {
      return this;
    },
  };
}
export function use(tree) {
  let total = 0;
  for (const x of walk(tree)) total += x;
  return total;
}
export const main = (n) => use(prepare(n));
