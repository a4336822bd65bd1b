// Turns library/ into a table of texts, so that the compiler has them without a disk.
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";

const OUTPUT = "src/resolve/library.generated.ts";

export default function generateLibrary() {
  const files = readdirSync("library").filter((file) => file.endsWith(".nul"));
  const texts = files.sort().map((file) => [file.slice(0, -4), readFileSync(`library/${file}`, "utf8")]);
  const text = `// Generated from library/ by scripts/library.js.
export const library = ${JSON.stringify(Object.fromEntries(texts), null, 2).replaceAll("\\r\\n", "\\n")};
`;
  if (!existsSync(OUTPUT) || readFileSync(OUTPUT, "utf8") !== text) writeFileSync(OUTPUT, text);
}
