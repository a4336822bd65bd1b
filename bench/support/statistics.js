export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export const geometricMean = (values) => Math.exp(sum(values.map(Math.log)) / values.length);

/** The figure is the median ratio of the pairs, since a change in the computer's speed hits both halves of a pair. */
export function summarize(pairs) {
  return {
    ratio: median(pairs.map(([ours, theirs]) => ours / theirs)),
    ours: median(pairs.map(([ours]) => ours)),
    theirs: median(pairs.map(([, theirs]) => theirs)),
  };
}

/** Runs the two back to back, and swaps their order from one pair to the next. */
export function runPair(index, ours, theirs) {
  return index % 2 === 0 ? [ours(), theirs()] : [theirs(), ours()].reverse();
}
