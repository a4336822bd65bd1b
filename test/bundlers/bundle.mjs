// A user's build script: `node bundle.mjs BUNDLER [--watch] [OPTIONS]` makes `out/main.mjs` of `src/main.js`.
// `@` is an alias of `src`. It prints each build's errors and warnings as a line of JSON.
import { resolve } from "node:path";

const [name, ...args] = process.argv.slice(2);
const isWatching = args.includes("--watch");
const options = JSON.parse(args.find((each) => each.startsWith("{")) ?? "{}");
const report = (errors, warnings) => console.log(JSON.stringify({ errors, warnings }));

async function esbuild() {
  const { context } = await import("esbuild");
  const { default: nuloop } = await import("nuloop/esbuild");
  const text = ({ location, text }) => `${location?.file}:${location?.line}:${location?.column + 1}: ${text}`;
  const setup = (build) => build.onEnd(({ errors, warnings }) => report(errors.map(text), warnings.map(text)));
  const builder = await context({
    entryPoints: ["src/main.js"],
    outfile: "out/main.mjs",
    bundle: true,
    format: "esm",
    sourcemap: true,
    alias: { "@": resolve("src") },
    logLevel: "silent",
    plugins: [nuloop(options), { name: "report", setup }],
  });
  if (isWatching) return builder.watch();
  await builder.rebuild().catch(() => {});
  await builder.dispose();
}

async function rollup() {
  const { watch, [name]: bundle } = await import(name);
  const { default: nuloop } = await import("nuloop/rollup");
  const text = ({ loc, message }) => `${loc?.file}:${loc?.line}:${loc?.column + 1}: ${message}`;
  const warnings = [];
  const finish = (error) => report(error ? (error.errors ?? [error]).map(text) : [], warnings.splice(0));
  const config = {
    input: "src/main.js",
    output: { file: "out/main.mjs", sourcemap: true },
    external: (id) => /^[a-z]/.test(id) && !/^(src|nuloop)\//.test(id),
    onwarn: (warning) => warning.plugin === "nuloop" && warnings.push(text(warning)),
    plugins: [
      { name: "alias", resolveId: (id) => (id.startsWith("@/") ? resolve("src", id.slice(2)) : null) },
      nuloop(options),
    ],
  };
  if (isWatching)
    return watch(config).on("event", ({ code, error }) => /^(BUNDLE_END|ERROR)$/.test(code) && finish(error));
  await bundle(config)
    .then((built) => built.write(config.output))
    .then(() => finish(), finish);
}

async function webpack() {
  const { default: run } = await import("webpack");
  const config = {
    mode: isWatching ? "development" : "production",
    entry: "./src/main.js",
    output: { path: resolve("out"), filename: "main.mjs" },
    devtool: "source-map",
    optimization: { minimize: false, emitOnErrors: false },
    resolve: { alias: { "@": resolve("src") } },
    module: { rules: [{ test: /\.nul$/, loader: "nuloop/webpack", options }] },
    watch: isWatching,
  };
  run(config, (error, stats) => {
    if (error) throw error;
    const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
    report(...[errors, warnings].map((all) => all.map(({ message }) => message)));
  });
}

await { esbuild, rollup, rolldown: rollup, webpack }[name]();
