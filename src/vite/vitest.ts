/** What the plugin adds under vitest: the tests of `.nul` files, and their coverage. */
import { relative, sep } from "node:path";
import { readIfPossible } from "../node/disk.ts";
import { findInputs } from "../node/find-inputs.ts";
import type { TestingOptions } from "../options.ts";
import type { Input } from "../program/host.ts";
import { parseFile } from "../syntax/index.ts";
import { hasTests } from "../testing/harness.ts";
import { COUNTERS } from "./probes.ts";

/** The part of vitest's own type that is used, so that the package needs no vitest. */
export interface VitestContext {
  readonly project: { readonly config: { readonly root: string; readonly dir?: string; include: string[] } };
  readonly vitest: { readonly config: { readonly coverage: { readonly enabled?: boolean } } };
}

const holdsTests = (input: Input, path: string): boolean => hasTests(parseFile(input, path).syntax);

/** A pattern would also take the files without tests, and vitest fails those. */
export function includeTests({ project: { config } }: VitestContext): void {
  const root = config.dir ?? config.root;
  const tested = findInputs([root]).files.filter((path) => holdsTests(readIfPossible(path) ?? "", path));
  const patterns = tested.map((path) =>
    relative(root, path)
      .replaceAll(sep, "/")
      .replace(/[()[\]{}*?!+@|\\]/g, "\\$&"),
  );
  config.include = [...config.include, ...patterns];
}

export function testingOf({ vitest }: VitestContext, path: string, input: Input): TestingOptions | undefined {
  const runner = holdsTests(input, path) ? "import.meta.vitest" : undefined;
  const counters = vitest.config.coverage.enabled ? COUNTERS : undefined;
  return (runner ?? counters) ? { runner, counters } : undefined;
}
