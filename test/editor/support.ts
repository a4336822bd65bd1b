import { applyEdits, type Edit, Project } from "../../src/editor/project.ts";
import { resolveRelative } from "../../src/program/paths.ts";

/** A project in memory. One file has a `‸` where the cursor is. */
export function projectOf(written: Record<string, string> | string) {
  const files = new Map<string, string>();
  let [path, offset] = ["", 0];
  for (const [name, text] of Object.entries(typeof written === "string" ? { "main.nul": written } : written)) {
    if (text.includes("‸")) [path, offset] = [name, text.indexOf("‸")];
    files.set(name, text.replace("‸", ""));
  }
  const project = new Project({
    readFile(file) {
      if (!files.has(file)) throw new Error("there is no such file");
      return files.get(file)!;
    },
    resolveFile: resolveRelative,
    stampOf: (file) => `${files.get(file)}`,
    listFiles: () => [...files.keys()].filter((file) => !file.startsWith("node_modules")),
    listFolder: () => [...files.keys()].map((file) => file.replace(/\/.*/, "/")),
  });
  const analysis = project.analysis(path)!;
  const edited = (edits: readonly Edit[]) => applyEdits(analysis.source.text, edits);
  return { project, analysis, offset, files, edited };
}
