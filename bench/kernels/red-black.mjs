const node = (red, left, key, right) => ({ red, left, key, right });
const isRed = (tree) => tree !== null && tree.red;
const rotated = (a, x, b, y, c, z, d) => node(true, node(false, a, x, b), y, node(false, c, z, d));
function balance(red, left, key, right) {
  if (red) return node(red, left, key, right);
  if (isRed(left)) {
    const { left: outer, right: inner } = left;
    if (isRed(outer)) return rotated(outer.left, outer.key, outer.right, left.key, inner, key, right);
    if (isRed(inner)) return rotated(outer, left.key, inner.left, inner.key, inner.right, key, right);
  }
  if (isRed(right)) {
    const { left: inner, right: outer } = right;
    if (isRed(inner)) return rotated(left, key, inner.left, inner.key, inner.right, right.key, outer);
    if (isRed(outer)) return rotated(left, key, inner, right.key, outer.left, outer.key, outer.right);
  }
  return node(red, left, key, right);
}
function add(tree, key) {
  if (tree === null) return node(true, null, key, null);
  if (key < tree.key) return balance(tree.red, add(tree.left, key), tree.key, tree.right);
  if (key > tree.key) return balance(tree.red, tree.left, tree.key, add(tree.right, key));
  return tree;
}
function insert(tree, key) {
  const root = add(tree, key);
  return node(false, root.left, root.key, root.right);
}
const depths = (tree, depth) =>
  tree === null ? 0 : depth + depths(tree.left, depth + 1) + depths(tree.right, depth + 1);
export function main(n) {
  let tree = null;
  for (let i = 0; i < n; i++) tree = insert(tree, (i * 7919) & 65535);
  return depths(tree, 1);
}
