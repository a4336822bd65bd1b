function isSafe(placed, column) {
  for (let distance = 1; placed !== null; placed = placed.more, distance++) {
    if (placed.column === column || Math.abs(placed.column - column) === distance) return false;
  }
  return true;
}
function solutions(n, row, placed) {
  if (row === n) return 1;
  let found = 0;
  for (let column = 0; column < n; column++) {
    if (isSafe(placed, column)) found += solutions(n, row + 1, { column, more: placed });
  }
  return found;
}
export const main = (n) => solutions(n, 0, null);
