function byDepth(n) {
  let total = 0;
  for (const stack = [1]; stack.length > 0;) {
    const k = stack.pop();
    if (k < n) stack.push(k * 2 + 1, k * 2);
    total = (total * 31 + k) & 65535;
  }
  return total;
}
function byBreadth(n) {
  let total = 0;
  for (let queue = [1], at = 0; at < queue.length; at++) {
    const k = queue[at];
    if (k < n) queue.push(k * 2, k * 2 + 1);
    total = (total * 31 + k) & 65535;
  }
  return total;
}
export const main = (n) => byDepth(n) + byBreadth(n);
