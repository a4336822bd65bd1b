/** Problems of imports, exports, types and signatures. */
import { didYouMean, error, plural, type Problem, quote, warning } from "./problem.ts";

const reasons: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

export function importUnreadable(specifier: string, cause: unknown): Problem {
  const { code, message } = Object(cause) as { code?: string; message?: string };
  return error(
    "import-unreadable",
    `cannot read ${quote(specifier)}: ${reasons[code ?? ""] ?? message ?? String(cause)}`,
    /^node:|\.[cm]?[jt]s$/.test(specifier)
      ? "Import JavaScript with (javascript …) in place of (file …)."
      : 'The path is relative to this file, and ".nul" is optional.',
  );
}

export const importNeedsReader = (specifier: string): Problem =>
  error(
    "import-unreadable",
    `cannot read ${quote(specifier)}: there are no files here`,
    "Outside Node, give the compiler a `readFile` option.",
  );

/** Why a package has no module of Nuloop to give. */
export type PackageFault = "missing" | "javascript" | "not-exported" | "invalid";

export function packageUnusable(specifier: string, fault: PackageFault): Problem {
  const name = /^(?:@[^/]*\/)?[^/]*/.exec(specifier)![0];
  const path = `.${specifier.slice(name.length)}`;
  const [message, hint] = {
    missing: [`the package ${quote(name)} is not installed`, `Install it, as with \`npm install ${name}\`.`],
    javascript: [
      `${quote(specifier)} holds no Nuloop`,
      `Import its JavaScript with (javascript ${JSON.stringify(specifier)}).`,
    ],
    "not-exported": [
      `the package ${quote(name)} does not export ${quote(path)} to Nuloop`,
      'The `exports` of its package.json must lead there, with the condition "nuloop", to a .nul file.',
    ],
    invalid: [`${quote(specifier)} is not the name of a package`, "Import a path with (file …)."],
  }[fault] as [string, string];
  return error("import-unreadable", message, hint);
}

export const libraryModuleUnknown = (name: string, modules: readonly string[]): Problem =>
  error(
    "import-unreadable",
    `the library has no module ${quote(name)}`,
    `Its modules are ${modules.map((each) => quote(each)).join(", ")}. The functions of lists and text need no import.`,
  );

/** `defined` says that the file has such a definition, and only does not export it. */
export function importNotExported(name: string, specifier: string, defined: boolean, similar: string | null): Problem {
  const list = specifier.startsWith("nuloop:") ? "the manual's page on the library" : "that file's EXPORT";
  let hint = similar ? didYouMean(similar) : `Check the names in ${list}.`;
  if (name === "default") hint = "A module has a default export only when it ends in an expression.";
  if (defined) hint = `Add ${quote(`(EXPORT | ${name})`)} to that file, after the definition.`;
  return error("import-not-exported", `${quote(specifier)} does not export ${quote(name)}`, hint);
}

export function fieldNotExported(name: string, specifier: string, defined: boolean, similar: string | null): Problem {
  const { hint } = importNotExported(name, specifier, defined, similar);
  return warning("field-not-exported", `${quote(specifier)} exports no value ${quote(name)}`, hint!);
}

export const importCircular = (name: string): Problem =>
  error(
    "import-circular",
    `${quote(name)} is passed round a cycle of modules, and none of them defines it`,
    "Define it in one of them.",
  );

export const wholeModuleUnnamed = (): Problem =>
  error("form-malformed", "the whole module needs a name", "Write `all <= *`, and then `all.name` for each export.");

export const notAConstructor = (target: string): Problem =>
  error(
    "not-a-constructor",
    `${quote(target)} is a constructor's name, but its value comes from no TYPE`,
    "Choose a name without the star. To match JavaScript's values with constructors, define a TYPE with their tags.",
  );

export const exportClash = (name: string, other: string, spelling: string): Problem =>
  error(
    "export-clash",
    name === other
      ? `${quote(name)} is exported twice`
      : `${quote(name)} and ${quote(other)} are both ${quote(spelling)} to JavaScript`,
    "Remove one, or export it under another name: (EXPORT | outer <= inner).",
  );

export const exportClashesWithResult = (name: string): Problem =>
  error(
    "export-clash",
    `${quote(name)} is the default export, but so is the module's last expression`,
    "Export it under another name, or end the module with the EXPORT.",
  );

export const exportThen = (name: string): Problem =>
  error(
    "export-then",
    "a module cannot export `then`, since `import()` would take it for a promise",
    `Export it under another name: ${quote(`(EXPORT | and-then <= ${name})`)}.`,
  );

export const typeUnknown = (name: string, similar: string | null): Problem =>
  error(
    "type-unknown",
    `there is no type ${quote(name)}`,
    similar
      ? didYouMean(similar)
      : "Use Integer, Number, BigInt, Text, Boolean, Null, Any, Unknown, List, Table, Iterable or Promise, or define or IMPORT a TYPE.",
  );

export const typeArgumentCount = (name: string, wanted: number, given: number): Problem =>
  error(
    "type-argument-count",
    `the type ${quote(name)} takes ${plural(wanted, "argument")}, but has ${given || "none"} here`,
    `Write ${quote(wanted === 0 ? name : `(${name}${" Any".repeat(wanted)})`)}${wanted === 0 ? " alone" : ", with the types you mean"}.`,
  );

export const typeVariableUnbound = (name: string, type: string): Problem =>
  warning(
    "type-variable-unbound",
    `${quote(name)} is not a parameter of ${quote(type)}, so it counts as Any`,
    `Fields are listed by type, not by name. For a generic type, write ${quote(`(TYPE (${type} ${name}) …)`)}.`,
  );

/** `signed` is `null` when the signature is no function type at all. */
export const signatureMismatch = (name: string, signed: number | null, actual: number): Problem =>
  error(
    "signature-mismatch",
    `the signature ${signed === null ? "is not a function's" : `has ${plural(signed, "parameter")}`}, ` +
      `but ${quote(name)} has ${plural(actual, "parameter")}`,
    `List a type for each parameter, and then the result's: ${quote(`(->${" Any".repeat(actual + 1)})`)}.`,
  );

export const signatureUnused = (name: string, repeated: boolean): Problem =>
  error(
    "signature-unused",
    repeated ? `${quote(name)} already has a signature` : `this CONSTANT does not bind ${quote(name)}`,
    repeated ? "Remove one of them." : `Add ${quote(`| ${name} <= value`)}, or correct the name.`,
  );
