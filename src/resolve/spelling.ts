/** How JavaScript spells a Nuloop name. Other programs depend on this, so it must never change. */

const symbolNames: Readonly<Record<string, string>> = {
  "+": "plus",
  "-": "minus",
  "*": "star",
  "/": "slash",
  "\\": "backslash",
  "<": "less",
  ">": "greater",
  "=": "equal",
  "?": "question",
  "!": "bang",
  "%": "percent",
  "^": "caret",
  ":": "colon",
};

/** An identifier name in ASCII. */
export function isPlainIdentifier(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name);
}

/** Most names come up in many passes and modules. An editor meets new ones without end. */
const spellings = new Map<string, string>();
const MOST_REMEMBERED = 2000;

/** Always an identifier name, though perhaps a reserved word. An identifier name stays as it is. */
export function javascriptName(name: string): string {
  let spelling = spellings.get(name);
  if (spelling === undefined) {
    if (spellings.size >= MOST_REMEMBERED) spellings.clear();
    spellings.set(name, (spelling = isPlainIdentifier(name) ? name : spell(name)));
  }
  return spelling;
}

function spell(name: string): string {
  const isConstructor = name.length > 1 && name.startsWith("*");
  let words = isConstructor ? name.slice(1) : name;
  // The last mark is a convention only after a word: `!` and `<?` are operators.
  if (/[^-+*/\\<>=?!%^:][?!]$/.test(words)) words = (words.endsWith("?") ? "is-" : "") + words.slice(0, -1);
  const spelt = /^[A-Za-z][A-Za-z\d]*(?:-[A-Za-z\d]+)*$/.test(words)
    ? words.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())
    : spellAnyWords(words);
  return isConstructor ? spelt.replace(/^./u, (letter) => letter.toUpperCase()) : spelt;
}

/** Apart from the common case above, since Unicode classes are slow to compile. */
function spellAnyWords(words: string): string {
  const spelt = words
    .replace(/(?<=[\p{L}\p{M}\p{Nd}])->(?=[\p{L}\p{Nd}])/gu, "-to-")
    .replace(/(?<=[\p{L}\p{M}\p{Nd}])-([\p{L}\p{Nd}])/gu, (_, letter: string) => letter.toUpperCase())
    .replace(
      // The joiners and middle dots joined the class only lately, so engines disagree about them.
      /[^\p{ID_Continue}$]|\u200c|\u200d|\u30fb|\uff65/gu,
      (symbol) => `$${symbolNames[symbol] ?? `u${symbol.codePointAt(0)!.toString(16).toUpperCase()}`}`,
    );
  return /^[\p{ID_Start}$_]/u.test(spelt) ? spelt : `_${spelt}`;
}
