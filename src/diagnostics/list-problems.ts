/** Copies of a list that make a loop or a recursion quadratic. */
import { type Problem, quote, warning } from "./problem.ts";

/** Why a list has to be a plain array at some place. */
export type Escape =
  | { readonly kind: "call" | "result" | "import" | "copier" | "callback"; readonly name: string }
  | { readonly kind: "lambda" | "item" | "accumulated" | "nested" | "compare" | "spread" | "stored" | "other" };

/** The function or form whose steps make the copies. It has a `file` if that is not the copy's own. */
export interface Loop {
  readonly name: string;
  readonly line: number;
  readonly file: string | null;
}

function explained(reason: Escape): readonly [why: string, remedy: string] {
  switch (reason.kind) {
    case "call":
      return [
        `it goes to ${quote(reason.name)}, whose code is not known here`,
        reason.name === "at"
          ? "Use `get`, or a pattern such as `[@_ last]`."
          : "Hand over only the items that are needed, or the whole list and an index. Or call a function of this module by its name.",
      ];
    case "callback":
      return [
        `it passes through ${quote(reason.name)}, which is not inlined here`,
        "Take this result apart with `MATCH`, and end with the clause `| failure failure`.",
      ];
    case "import":
      return [
        `${quote(reason.name)} makes it longer or shorter in another module`,
        `Define ${quote(reason.name)} in the module of the loop, or let it use a constructor such as \`(*link item rest)\`, which shares its rest.`,
      ];
    case "copier":
      return [
        `${quote(reason.name)} makes a new array`,
        reason.name === "slice"
          ? "Use `drop`, or a pattern such as `[first @rest]` or `[@others last]`."
          : "Write a list with spreads, such as `[@items item]` or `[@items @more]`.",
      ];
    case "stored":
      return [
        "it is taken from a dictionary or an object, and put back",
        "Gather the items with `group-by`, keep the list in a parameter of the loop, or build it from a constructor such as `(*link item rest)`.",
      ];
    case "result":
      return [
        `it is returned by ${quote(reason.name)}, whose result may go straight to unknown code`,
        `Call ${quote(reason.name)} by its name only, and let it be neither ASYNC nor end in a call of a function value.`,
      ];
    case "lambda":
      return [
        "it is returned by a function that is called as a value",
        "Use the prelude's `fold` or a loop, whose body is no function value, and call helpers by name. A parser can pass an index in place of the rest.",
      ];
    case "item":
      return [
        "it is kept in another list",
        "Keep an index in its place, or build it from a constructor such as `(*link item rest)`, which shares its rest.",
      ];
    case "accumulated":
      return [
        "it is part of a result that a recursion accumulates",
        "Pass the result so far as a parameter, or give this list back from a function that builds nothing around its own call.",
      ];
    case "nested":
      return [
        "it is kept in a recursive or deeply nested value",
        "Keep it in a parameter of the loop, or build it from a constructor such as `(*link item rest)`, which shares its rest.",
      ];
    case "compare":
      return ["it is compared as a whole", "Match it against a pattern, or compare its `size` first."];
    case "spread":
    case "other":
      return ["it is needed as a whole array", "Use only the items that are needed, or wait until the loop has ended."];
  }
}

export function listCopied(name: string | null, reason: Escape, loop?: Loop | null): Problem {
  const [why, remedy] = explained(reason);
  const of = loop ? ` of ${quote(loop.name)} on line ${loop.line}${loop.file ? ` of ${loop.file}` : ""}` : "";
  const list = name === null ? "this list" : quote(name);
  return warning("list-copied", `each step${of} copies ${list}, since ${why}`, remedy);
}
