/** Generated source as a tree of text, which knows enough about itself to be printed and made smaller. */

export interface Tree {
  readonly pieces: readonly (string | Tree)[];
  /** Of an expression that can stand in for another of its type. */
  readonly type?: unknown;
  readonly isOptional?: boolean;
}

type Part = string | number | Tree | readonly Part[] | null | false;

/** A template for source. An array's items are parted by spaces, and `null` and `false` leave nothing. */
export function nul(texts: TemplateStringsArray, ...parts: Part[]): Tree {
  const pieces = [];
  const add = (part): void => {
    if (Array.isArray(part)) part.filter((item) => item !== null && item !== false).forEach(addItem);
    else if (part !== null && part !== false) pieces.push(typeof part === "object" ? part : String(part));
  };
  const addItem = (item, index): void => {
    if (index > 0) pieces.push(" ");
    add(item);
  };
  texts.forEach((text, index) => {
    if (text) pieces.push(text);
    if (index < parts.length) add(parts[index]);
  });
  return { pieces };
}

export const typed = (type, part: Part): Tree => ({ ...nul`${part}`, type });

export const optional = (part: Part): Tree => ({ ...nul`${part}`, isOptional: true });

export function flat(tree: string | Tree): string {
  if (typeof tree === "string") return tree;
  let text = "";
  for (const piece of tree.pieces) text += flat(piece);
  return text;
}

/** A form that is too long has its parts on lines of their own. */
export function print(tree: string | Tree, indent = ""): string {
  const line = flat(tree);
  if (typeof tree === "string" || indent.length + line.length <= 100) return line.replace(/ +(?=[ )\]])/g, "");
  const inner = tree.pieces.length > 1 ? `${indent}  ` : indent;
  return tree.pieces.reduce<string>((text, piece) => {
    if (typeof piece === "string") return text + piece.replace(/^ \| /, `\n${inner}| `);
    const breaks = /^[^|] $/.test(text.slice(-2)) && flat(piece) !== "";
    return `${breaks ? `${text.trimEnd()}\n${inner}` : text}${print(piece, inner)}`;
  }, "");
}

const SIMPLEST = {
  number: "0",
  text: '""',
  boolean: "true",
  list: "[]",
  tree: "*leaf",
  record: "{}",
  bigint: "0n",
  any: "0",
};

/** Any plain data may stand for other plain data, but what has the type `any` could be a function or a BigInt. */
function canStandFor(inner, outer): boolean {
  if (typeof inner !== "string" || typeof outer !== "string") return inner === outer;
  return inner === outer || outer === "any" || [inner, outer].every((type) => type !== "any" && type !== "bigint");
}

function* subtrees(tree: Tree): Generator<Tree> {
  for (const piece of tree.pieces) {
    if (typeof piece === "string") continue;
    yield piece;
    yield* subtrees(piece);
  }
}

function replace(tree: Tree, target: Tree, replacement: Tree): Tree {
  if (tree === target) return replacement;
  const pieces = tree.pieces.map((piece) => (typeof piece === "string" ? piece : replace(piece, target, replacement)));
  return { ...tree, pieces };
}

function* replacements(tree: Tree): Generator<Tree> {
  if (tree.isOptional) yield nul``;
  if (tree.type === undefined) return;
  const simplest = typeof tree.type === "string" ? SIMPLEST[tree.type] : undefined;
  if (simplest && flat(tree).length > simplest.length) yield typed(tree.type, simplest);
  const inner = [...subtrees(tree)].filter(({ type }) => canStandFor(type, tree.type));
  yield* inner.slice(0, 12);
}

/**
 * Smaller trees, each with the place that was changed. They may not compile or may not end, which the caller finds out.
 * It starts at the place `from` and goes round, so that what could not be shrunk a moment ago is tried last.
 */
export function* shrinks(tree: Tree, from: number): Generator<[Tree, number]> {
  const all = [...subtrees(tree)];
  for (let count = 0; count < all.length; count++) {
    const place = (from + count) % all.length;
    for (const replacement of replacements(all[place])) yield [replace(tree, all[place], replacement), place];
  }
}
