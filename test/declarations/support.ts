import { join } from "node:path";
import { expect } from "vitest";
import type { Workspace } from "../support/workspace.ts";
import { TYPESCRIPTS } from "../typescript/support.ts";

/** Each line of `right` must pass `tsc --strict`, and each of `wrong` must fail. The declarations are checked too. */
export async function expectUses(
  space: Workspace,
  imports: string,
  right: readonly string[],
  wrong: readonly string[],
) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "nodenext",
    types: [],
    lib: ["es2022"],
    skipDefaultLibCheck: true,
  };
  const lines = [...right.map((use) => `{ ${use} }`), ...wrong.map((use) => `// @ts-expect-error\n{ ${use} }`)];
  const text = [imports, ...lines].join("\n");
  space.write({ "uses.mts": text, "tsconfig.uses.json": JSON.stringify({ compilerOptions, files: ["uses.mts"] }) });
  for (const typescript of TYPESCRIPTS) {
    const { status, stdout } = await space.node(join(typescript, "bin/tsc"), "-p", "tsconfig.uses.json");
    const quoted = (_: string, line: string): string =>
      text
        .split("\n")
        .slice(Number(line) - 1, Number(line) + 1)
        .join("\n") + "\n";
    expect([stdout.replace(/^uses\.mts\((\d+),\d+\)/gm, quoted), status]).toEqual(["", 0]);
  }
}
