// The page holds other people's code, so it carries their notices. Vite's own `build.license` misses the workers' share.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** `collect` makes a plugin for a worker's build, and `write` is the plugin for the page's, which ends last. */
export function licences() {
  const folders = new Set();
  const gather = (bundle) => {
    for (const id of Object.values(bundle).flatMap((chunk) => chunk.moduleIds ?? [])) {
      const [folder] = /^[^\0]*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id.replaceAll("\\", "/")) ?? [];
      if (folder) folders.add(folder);
    }
  };
  return {
    collect: () => ({ name: "collect-licences", generateBundle: (_options, bundle) => gather(bundle) }),
    write: {
      name: "write-licences",
      generateBundle(_options, bundle) {
        gather(bundle);
        const source = [join(import.meta.dirname, ".."), ...[...folders].sort()].map(noticeOf).join("\n\n");
        this.emitFile({ type: "asset", fileName: "LICENSES.txt", source });
      },
    },
  };
}

function noticeOf(folder) {
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const { name, license } = JSON.parse(read("package.json"));
  const texts = readdirSync(folder).filter((entry) => /^licen[cs]e/i.test(entry));
  return [`${name} (${license})`, ...texts.map(read)].join("\n\n");
}
