/** What the optimiser takes JavaScript's own methods to do, by their names. A wrong guess never changes a result. */

export interface Method {
  /** The most arguments that it takes. A call with more, such as `(monad.map m f)`, is of a record's function. */
  readonly most?: number;
  /** It calls a function at once, and this is what to write in its place. */
  readonly instead?: string;
  /** It goes through a whole list, so that a copy of that costs no more than it does. */
  readonly scans?: true;
  /** It gives a longer or shorter copy of a list. */
  readonly copies?: true;
  /** It changes nothing. */
  readonly isQuiet?: true;
}

const [scans, copies, isQuiet] = [true, true, true] as const;

/** Words that records often have too, such as `get`, `next`, `bind` and `then`, are left out. */
const TABLE: Readonly<Record<string, Method>> = {
  "entries getTime pop reverse shift": { most: 0 },
  "toISOString toLowerCase toUpperCase trim trimEnd trimStart": { most: 0, isQuiet },
  toReversed: { most: 0, scans, isQuiet },
  "at charAt charCodeAt codePointAt repeat toFixed toPrecision": { most: 1, isQuiet },
  "catch finally flat hasOwnProperty matchAll": { most: 1 },
  join: { most: 1, scans, isQuiet },
  map: { most: 1, instead: "map", scans },
  filter: { most: 1, instead: "filter", scans },
  flatMap: { most: 1, instead: "flat-map", scans },
  forEach: { most: 1, instead: "FOR", scans },
  some: { most: 1, instead: "any?" },
  every: { most: 1, instead: "all?" },
  "find findLast": { most: 1, instead: "find" },
  "findIndex findLastIndex": { most: 1, instead: "find-index" },
  sort: { most: 1, instead: "sort-with" },
  toSorted: { most: 1, instead: "sort-with", scans, isQuiet },
  from: { most: 2, instead: "map" },
  reduce: { most: 2, instead: "fold" },
  reduceRight: { most: 2, instead: "fold-right" },
  "includes indexOf lastIndexOf": { most: 2, scans, isQuiet },
  "endsWith padEnd padStart split startsWith": { most: 2, isQuiet },
  "replace replaceAll subarray substring": { most: 2 },
  slice: { most: 2, copies, isQuiet },
  "copyWithin fill localeCompare": { most: 3 },
  toString: { most: 3, isQuiet },
  concat: { most: Infinity, copies, isQuiet },
  toSpliced: { most: Infinity, isQuiet },
  "push splice unshift": { most: Infinity },
  stringify: { scans },
};

const METHODS = new Map(
  Object.entries(TABLE).flatMap(([names, method]) => names.split(" ").map((name) => [name, method])),
);

const UNKNOWN: Method = {};

export const methodNamed = (name: string): Method => METHODS.get(name) ?? UNKNOWN;
