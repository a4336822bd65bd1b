import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";

const SHIPPED = /^(docs|examples|grammar|README|CHANGELOG|LICENSE)\b/;

const proseOf = (path: string): string => readFileSync(path, "utf8").replace(/^```.*\n[^]*?^```$/gm, "");

function anchorsOf(path: string): string[] {
  return Array.from(proseOf(path).matchAll(/^#+ (.*)/gm), ({ 1: title }) =>
    title!
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

/** The links of the manual, in a clone or in the installed package, to a file or a heading that the package lacks. */
export function brokenLinks(root: string): string[] {
  const manual = readdirSync(join(root, "docs"), { recursive: true, encoding: "utf8" }).map((name) => `docs/${name}`);
  return ["README.md", "CHANGELOG.md", "examples/README.md", ...manual.filter((name) => name.endsWith(".md"))].flatMap(
    (page) => {
      const path = join(root, page);
      const links = proseOf(path)
        .replace(/`[^`\n]*`/g, "")
        .matchAll(/\]\((?!https?:)([^#)]*)#?([^)]*)\)/g);
      const broken = [...links].filter(({ 1: file, 2: anchor }) => {
        const target = file ? join(dirname(path), file) : path;
        return (
          !SHIPPED.test(relative(root, target)) ||
          !existsSync(target) ||
          (anchor && !anchorsOf(target).includes(anchor))
        );
      });
      return broken.map(([link]) => `${page}: ${link}`);
    },
  );
}
