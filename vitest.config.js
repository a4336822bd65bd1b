import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Every program that a test compiles also goes through src/optimize/verify.
    env: { NULOOP_VERIFY: "1" },
    // The default leaves a core idle, which on two cores runs the files one by one.
    maxWorkers: "100%",
    // Many tests start processes. These limits only catch a hang: no test measures time.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000 } },
    // Node loads the built package itself, as it does for a user.
    server: { deps: { external: [/\/dist\/.*\.js$/] } },
  },
});
