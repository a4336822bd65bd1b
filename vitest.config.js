import { defineConfig } from "vitest/config";
import { nativeSource } from "./test/support/native-source.js";

/** These replace modules, which only vitest's own loader can do. */
const MOCKING = ["test/program/driver.test.ts", "test/cli/two-drives.test.ts"];

/** These have a process each: they look at its stack, its heap or what its modules share, or are long and must start early. */
const ALONE = [
  "test/{runtime,playground}/*.test.ts",
  "test/**/{limits,package}.test.ts",
  "test/optimize/{chains,memory,small-stacks}.test.ts",
];

const EVERYWHERE = {
  // Every program that a test compiles also goes through src/optimize/verify.
  env: { NULOOP_VERIFY: "1" },
  restoreMocks: true,
  // Many tests start processes. These limits only catch a hang: no test measures time.
  testTimeout: 60_000,
  hookTimeout: 60_000,
  expect: { poll: { timeout: 20_000 } },
  // Node loads the built package itself, as it does for a user.
  server: { deps: { external: [/\/dist\/.*\.js$/, /\/native-import\.js$/] } },
};

const project = (name, plugins, test) => ({ plugins, test: { ...EVERYWHERE, name, ...test } });

export default defineConfig({
  test: {
    // The default leaves a core idle, which on two cores runs the files one by one.
    maxWorkers: "100%",
    projects: [
      project("alone", [nativeSource], { include: ALONE }),
      project("mocking", [], { include: MOCKING }),
      // The rest take turns in a few processes, so that the compiler is loaded and warmed up only once in each.
      project("together", [nativeSource], {
        include: ["test/**/*.test.ts"],
        exclude: [...ALONE, ...MOCKING],
        isolate: false,
        setupFiles: ["test/support/fresh-state.ts"],
        // With every core busy, V8's optimiser and collector took two fifths of the time.
        execArgv: ["--no-turbo-inlining", "--min-semi-space-size=32", "--max-semi-space-size=32"],
      }),
    ],
  },
});
