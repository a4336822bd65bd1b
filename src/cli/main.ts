/** The command line. Each command's code loads only when it is chosen, which keeps a start short. */
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { FileError } from "../node/file-error.ts";
import { DEPTH_RULE, parseDepth } from "../node/settings.ts";
import type { BuildFlags } from "./commands/build.ts";
import type { CheckFlags } from "./commands/check.ts";
import type { CompileFlags } from "./commands/compile.ts";
import type { DocFlags } from "./commands/doc.ts";
import type { ExplainFlags } from "./commands/explain.ts";
import type { FormatFlags } from "./commands/format.ts";
import type { RunFlags } from "./commands/run.ts";
import type { TestFlags } from "./commands/test.ts";
import { fail, internalError, print, printError } from "./terminal.ts";

/** The build fills this in from package.json. */
declare const NULOOP_VERSION: string;

const WRONG_USAGE = 2;
const FILE = "a .nul file, or - for standard input";
const NO_CACHE = "neither read nor write node_modules/.cache/nuloop";
const INFER_TYPES = "declare exports without a signature by their inferred types, in place of any";
const DECLARATIONS = "also write NAME.d.nul.ts beside each source, for TypeScript that imports it directly";

export async function main(args: readonly string[]): Promise<void> {
  try {
    const program = commands();
    if (args[0]?.endsWith(".nul")) program.error(`error: a command must come first, as in \`nuloop run ${args[0]}\``);
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) {
      if (error.exitCode !== 0) process.exitCode = WRONG_USAGE;
    } else if (error instanceof FileError) fail(error.message);
    else fail(internalError(error));
  }
}

function commands(): Command {
  const program = new Command("nuloop")
    .description("Write the recursion, get the loop: compiles Nuloop to JavaScript modules.")
    .version(NULOOP_VERSION)
    .enablePositionalOptions()
    .showHelpAfterError("(add --help for usage)")
    .configureOutput({ writeOut: print, writeErr: printError })
    .exitOverride();

  program
    .command("init")
    .description("write a small package that builds, tests and packs, and overwrite nothing")
    .argument("[folder]", "where to write", ".")
    .action(async (folder: string, _flags: unknown, command: Command) => {
      if (folder === "") command.error("error: the folder's name is empty");
      await (await import("./commands/init.ts")).init(folder);
    });

  withRecursionFlags(program.command("run"))
    .description("compile a program and run it")
    .argument("<file>", FILE)
    .argument("[args...]", "the program's own arguments, from process.argv[2] on")
    .option("--vm", "run on the bytecode machine")
    .option("--no-cache", NO_CACHE)
    .passThroughOptions()
    .action(async (file: string, args: string[], flags: RunFlags) =>
      (await import("./commands/run.ts")).run(file, args, flags),
    );

  withRecursionFlags(program.command("compile"))
    .description("print the JavaScript for one file")
    .argument("<file>", FILE)
    .addOption(new Option("--emit <kind>", "what to print").choices(["javascript", "bytecode"]).default("javascript"))
    .action(async (file: string, flags: CompileFlags) =>
      (await import("./commands/compile.ts")).printCompiled(file, flags),
    );

  withRecursionFlags(program.command("build"))
    .description("write NAME.mjs, NAME.mjs.map and NAME.d.mts for files, folders and what they import")
    .argument("<paths...>", ".nul files, and folders to search")
    .requiredOption("-o, --out-dir <folder>", "where to write")
    .option("--bundle", "link each file with all the Nuloop that it imports, into one NAME.mjs")
    .option("-w, --watch", "keep going, and rebuild what each change affects")
    .option("--no-check-types", "give no warnings about types")
    .option("--infer-types", `${INFER_TYPES} (default with --bundle)`)
    .option("--no-infer-types", "declare them as any, even with --bundle")
    .option("--declarations", DECLARATIONS)
    .option("--deny-warnings", "fail if there is any warning")
    .option("--no-cache", NO_CACHE)
    .action(async (paths: string[], flags: BuildFlags & { watch?: boolean }, command: Command) => {
      if (paths.includes("-")) command.error("error: build needs files; `nuloop compile -` reads standard input");
      if (flags.outDir === "") command.error("error: the folder after -o is empty");
      const folder = flags.bundle && paths.find((await import("../node/find-inputs.ts")).isFolder);
      if (folder) command.error(`error: --bundle needs the files that are entries, and ${folder} is a folder`);
      if (flags.watch && flags.denyWarnings) command.error("error: --deny-warnings is for one build, not for --watch");
      if (flags.watch) (await import("./commands/watch.ts")).watch(paths, flags);
      else await (await import("./commands/build.ts")).build(paths, flags);
    });

  program
    .command("check")
    .description("report the errors and warnings in files, folders and what they import")
    .argument("<paths...>", ".nul files, folders to search, or - for standard input")
    .option("--json", "print an array of diagnostics")
    .option("--declarations", DECLARATIONS)
    .option("--infer-types", INFER_TYPES)
    .option("--deny-warnings", "fail if there is any warning")
    .option("--no-cache", NO_CACHE)
    .action(async (paths: string[], flags: CheckFlags) => (await import("./commands/check.ts")).check(paths, flags));

  withRecursionFlags(program.command("test"))
    .description("run each TEST, and the examples in comments")
    .argument("[paths...]", ".nul files, and folders to search (default: this folder)")
    .option("--filter <text>", "run only the tests with this in their names")
    .option("-w, --watch", "keep going, and run them again after each change")
    .option("--coverage", "also show which lines, branches and functions ran")
    .option("--lcov <file>", "as --coverage, and write it to a file for other tools")
    .option("--reporter <name>", "one of node:test's: spec, dot, tap, junit, or a module (default: spec)")
    .option("--no-cache", NO_CACHE)
    .action(async (paths: string[], flags: TestFlags, command: Command) => {
      if (paths.includes("-")) command.error("error: test needs files, and cannot read standard input");
      await (await import("./commands/test.ts")).test(paths, flags);
    });

  withRecursionFlags(program.command("explain"))
    .description("show what became of each tail or recursive call, and why")
    .argument("<file>", FILE)
    .option("--bundle", "explain the file and those that it imports, as `build --bundle` links them")
    .option("--json", "print an array of { line, column, callee, kind, reason }")
    .action(async (file: string, flags: ExplainFlags) =>
      (await import("./commands/explain.ts")).printExplained(file, flags),
    );

  program
    .command("format")
    .description("lay out files in the standard style, and list those that change")
    .argument("<paths...>", ".nul files, folders to search, or - to format standard input to standard output")
    .option("--check", "write nothing, and fail if a file would change")
    .action(async (paths: string[], flags: FormatFlags) =>
      (await import("./commands/format.ts")).formatFiles(paths, flags),
    );

  program
    .command("doc")
    .description("write a page of Markdown for each module, from the types and comments of its exports")
    .argument("<paths...>", ".nul files, and folders to search")
    .requiredOption("-o, --out-dir <folder>", "where to write")
    .option("--no-cache", NO_CACHE)
    .action(async (paths: string[], flags: DocFlags, command: Command) => {
      if (paths.includes("-")) command.error("error: doc needs files, and cannot read standard input");
      if (flags.outDir === "") command.error("error: the folder after -o is empty");
      await (await import("./commands/doc.ts")).doc(paths, flags);
    });

  program
    .command("repl")
    .description("read, evaluate and print")
    .action(async () => (await import("./repl/index.ts")).repl());

  program
    .command("lsp")
    .description("serve an editor by the Language Server Protocol")
    .option("--stdio", "talk over standard input and output, which is the only way")
    // Some clients add this, and the protocol's library reads it.
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .action(async () => (await import("./commands/lsp.ts")).lsp(NULOOP_VERSION));

  return program;
}

function withRecursionFlags(command: Command): Command {
  const count = (text: string): number => {
    const depth = parseDepth(text);
    if (depth === undefined) throw new InvalidArgumentError(DEPTH_RULE);
    return depth;
  };
  return command
    .option("--max-depth <calls>", "how many calls may be pending on the heap (default: 10_000_000)", count)
    .option("--stack-budget <calls>", "how many calls may use JavaScript's stack first (default: 1200)", count)
    .option("--no-heap-frames", "leave deep recursion on JavaScript's stack, for the smallest output");
}
