/** Whether one name of a field is another, with a slip of the fingers. */

const SHORTEST_SWAP = 4;
const SHORTEST_GAP = 6;

const folded = (name: string): string => name.toLowerCase().replace(/[-_]/g, "");
const single = (name: string): string => name.replace(/(\D)\1/g, "$1");

/** They differ in case or dashes, or by a typo. */
export function isSlip(name: string, other: string): boolean {
  if (name === other || Math.abs(name.length - other.length) > 2) return false;
  return isTypo(name, other) || (name[0]?.toLowerCase() === other[0]?.toLowerCase() && folded(name) === folded(other));
}

/** They differ by a doubled letter, by two neighbours that change places, or by one inner letter. */
export function isTypo(name: string, other: string): boolean {
  if (name === other || Math.abs(name.length - other.length) > 1 || (name[0] !== other[0] && name[0] !== other[1]))
    return false;
  if (single(name) === single(other)) return true;
  const [short, long] = name.length < other.length ? [name, other] : [other, name];
  let at = 0;
  while (short[at] === long[at]) at++;
  if (/\d/.test(long.slice(at, at + 2))) return false;
  if (short.length < long.length)
    return long.length >= SHORTEST_GAP && at > 0 && at < short.length && short.slice(at) === long.slice(at + 1);
  const isSwapped = short[at] === long[at + 1] && short[at + 1] === long[at];
  return short.length >= SHORTEST_SWAP && isSwapped && short.slice(at + 2) === long.slice(at + 2);
}
