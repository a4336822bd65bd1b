import { join } from "node:path";
import { onTestFinished } from "vitest";
import { typeScriptTypes } from "../../src/node/host.ts";
import type * as F from "../../src/foreign.ts";
import { type Files, ROOT, Workspace } from "../support/workspace.ts";

/** The folders of the `typescript` packages to try. `.ci/run` adds version 7. */
export const TYPESCRIPTS = [
  join(ROOT, "node_modules/typescript"),
  ...(process.env.NULOOP_OTHER_TYPESCRIPTS?.split(":") ?? []),
];

/** Without the DOM, a program is several times quicker to make. */
export const SMALL = { "tsconfig.json": JSON.stringify({ compilerOptions: { lib: ["es5"] } }) };

export function project(typescript: string, files: Files, packages: readonly string[] = []): Workspace {
  const workspace = new Workspace({ "package.json": '{ "type": "module" }', ...files });
  for (const name of packages) workspace.link(`node_modules/${name}`, join(ROOT, "node_modules", name));
  return workspace.link("node_modules/typescript", typescript);
}

/** Takes a name as `node:fs readFileSync`, or as `js Math.sqrt`. */
export function asking(workspace: Workspace, options?: { cache: boolean }) {
  const foreign = typeScriptTypes(options);
  onTestFinished(() => foreign.close());
  function named(text: string): F.ForeignName {
    const [specifier, path] = text.split(" ") as [string, string?];
    return {
      importer: workspace.path("main.nul"),
      specifier: specifier === "js" ? null : specifier,
      path: path?.split(".") ?? [],
    };
  }
  const idOf = (answer: Answer): string => ((answer as F.ForeignValue).type as F.ForeignObject).id;
  return {
    foreign,
    named,
    value: (text: string) => shown(foreign.value(named(text))),
    type: (text: string) => shown(foreign.type(named(text))),
    member: (type: string, name: string) => shown(foreign.member(idOf(foreign.type(named(type))), name)),
    shapeOfValue: (text: string) => foreign.shape(idOf(foreign.value(named(text))))!,
    shapeOfType: (text: string) => foreign.shape(idOf(foreign.type(named(text))))!,
  };
}

type Answer = F.ForeignValue | "absent" | null;

function shown(answer: Answer): string | null {
  return answer === null || answer === "absent" ? answer : show(answer.type);
}

/** Much as TypeScript writes it. The versions order a union differently, so its members are sorted. */
export function show(type: F.ForeignType): string {
  switch (type.kind) {
    case "literal":
      return JSON.stringify(type.value);
    case "variable":
      return type.name;
    case "list":
    case "promise":
    case "iterable":
      return `${type.kind}<${show(type.item)}>`;
    case "tuple":
      return `[${type.members.map(show).join(", ")}]`;
    case "union":
      return type.members.map(show).sort().join(" | ");
    case "function":
      return type.overloads.map(showSignature).join(" & ");
    case "lookup":
      return `${show(type.table)}[${type.key}]`;
    case "object":
      return type.label + (type.args.length > 0 ? `<${type.args.map(show).join(", ")}>` : "");
    default:
      return type.kind;
  }
}

export function showSignature({ variables, parameters, rest, result }: F.ForeignSignature): string {
  const list = parameters.map(({ name, optional, type }) => `${name}${optional ? "?" : ""}: ${show(type)}`);
  const generics = variables.length > 0 ? `<${variables.map(({ name }) => name).join(", ")}>` : "";
  return `${generics}(${[...list, ...(rest ? [`...${show(rest.type)}`] : [])].join(", ")}) => ${show(result)}`;
}
