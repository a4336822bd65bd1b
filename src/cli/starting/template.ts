/** The package that `nuloop init` writes. No file relies on what another holds, since any of them may be the user's own. */

export function manifestFor(name: string, nuloop: string | undefined): Record<string, unknown> {
  return {
    name,
    version: "0.1.0",
    type: "module",
    exports: { ".": { nuloop: "./src/main.nul", types: "./dist/main.d.mts", default: "./dist/main.mjs" } },
    files: ["dist", "src"],
    scripts: {
      build: "nuloop build --bundle src/main.nul -o dist",
      check: "nuloop check --deny-warnings . && nuloop format --check .",
      test: "nuloop test",
      doc: "nuloop doc src/main.nul -o docs/api",
      prepack: "npm run build",
      prepublishOnly: "npm run check && npm test",
    },
    ...(nuloop && { devDependencies: { nuloop } }),
  };
}

const MAIN = `# Greetings. \`npm run doc\` puts this comment at the top of the module's page.

(FUNCTION listing
| (listing []) "nobody"
| (listing [only]) only
| (listing [@others final]) (++ (join others ", ") " and " final))

# Greets all the names at once.
#     (greet ["Ada" "Bo"])   gives   "Hello, Ada and Bo!"
(FUNCTION greet :: (-> (List Text) Text)
| (greet names) (++ "Hello, " (listing names) "!"))

(EXPORT | greet)

(TEST "lists any number of names"
  (EXPECT (= (listing []) "nobody"))
  (EXPECT (= (listing ["Ada"]) "Ada"))
  (EXPECT (= (listing ["Ada" "Bo" "Cy"]) "Ada, Bo and Cy")))
`;

const readme = (name: string): string => `# ${name}

A package written in Nuloop, for Nuloop, JavaScript and TypeScript.

\`\`\`nul
(IMPORT (package "${name}") | greet)
\`\`\`

\`\`\`js
import { greet } from "${name}";
\`\`\`

## Working on it

- \`npm test\` runs the tests, and the examples in comments.
- \`npm run check\` looks for mistakes, and at the layout.
- \`npm run build\` writes \`dist\`, as \`npm pack\` and \`npm publish\` do first.
- \`npm run doc\` writes \`docs/api\`.

Nuloop's manual starts at \`node_modules/nuloop/README.md\`.
`;

export function filesFor(name: string): Record<string, string> {
  return { "src/main.nul": MAIN, "README.md": readme(name), ".gitignore": "node_modules/\ndist/\n*.tgz\n" };
}
