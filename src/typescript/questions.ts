/** What can be asked of TypeScript, and the groups in which the answers are kept. */
import type * as Crypto from "node:crypto";
import { builtinModules, createRequire } from "node:module";
import { join } from "node:path";
import type { ForeignDefinition, ForeignShape, ForeignValue } from "../foreign.ts";

export type Question =
  | readonly [kind: "value" | "type", specifier: string | null, ...path: string[]]
  | readonly [kind: "shape", id: string]
  | readonly [kind: "member", id: string, name: string];

export type Answer = ForeignValue | ForeignDefinition | ForeignShape | "absent" | null;

/**
 * One module as one project sees it. Each gets a program of its own, so that an answer never depends on what else has
 * been asked, and a change to one package leaves the answers about the others.
 */
export interface Subject {
  /** The folder of the `typescript` package. */
  readonly typescript: string;
  /** The folder that packages are looked up from. */
  readonly home: string;
  readonly config: string | null;
  /** A package, or a path from `home`. `null` stands for the globals together with Node's modules. */
  readonly specifier: string | null;
}

export function nodeModules(): string[] {
  return builtinModules.map((name) => name.replace(/^(node:)?/, "node:"));
}

/** A file from which the subject's specifier leads to it. It need not exist. */
export function importerIn({ home }: Subject): string {
  return join(home, "package.nul");
}

let crypto: typeof Crypto | undefined;

export function hashOf(text: string): string {
  // Loading it would slow the commands that ask nothing.
  crypto ??= createRequire(import.meta.url)("node:crypto") as typeof Crypto;
  return crypto.createHash("sha256").update(text).digest("base64url").slice(0, 16);
}
