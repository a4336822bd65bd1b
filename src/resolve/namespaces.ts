/**
 * Resolves a field of a whole `.nul` module at compile time, as one more named import.
 *
 *     (IMPORT (file "./set") | set <= *) (set.has? s 1)   becomes   (IMPORT (file "./set") | has?) (has? s 1)
 *
 * Such a field is also a plain read of an object, so whatever is wrong with it is only a warning.
 */
import { fieldNotExported } from "../diagnostics/module-problems.ts";
import type * as Ast from "../syntax/ast.ts";
import { wordEnd } from "../syntax/characters.ts";
import type * as Core from "./core.ts";
import type { Known } from "./known.ts";
import type { Resolver } from "./resolver.ts";
import type { Namespace } from "./scope.ts";
import { javascriptName } from "./spelling.ts";

/** Gives `null` if the object is no namespace. */
export function resolveMember(resolver: Resolver, node: Ast.Field, isCalled: boolean): Core.Expression | null {
  const { object, span } = node;
  const binding = object.kind === "name" ? resolver.names.lookup(object.text) : undefined;
  if (object.kind === "name" && !binding && object.text === resolver.itself?.name) return ownMember(resolver, node);
  if (object.kind !== "name" || !binding?.namespace) return null;
  const { namespace } = binding;
  resolver.use(object);
  const { members, rest, dot } = readMembers(resolver, namespace, node);
  resolver.notes.fields.push({ ...node, path: rest, dot });

  const [first] = members;
  const last = rest.length === 0 ? members.at(-1)!.known.kind : "unknown";
  // A JavaScript function that the module passes on may read `this`.
  const ignoresThis = last === "function" || last === "constructor";
  const mayNeedObject = isCalled && node.path.length === 1 && !ignoresThis;
  let holder: Core.Reference = { kind: "reference", span: object.span, variable: binding.variable };
  const path = [...members.map(({ spelling }) => spelling), ...rest];
  // An earlier entry of the REPL has had its imports.
  if (!first || !namespace.bindings || mayNeedObject || binding.variable.id < resolver.firstVariable) {
    namespace.isUsedWhole = true;
  } else {
    let variable = namespace.members.get(first.spelling);
    if (!variable) {
      namespace.members.set(first.spelling, (variable = resolver.variable(first.name)));
      namespace.bindings.push({ variable, name: first.spelling });
      resolver.members.set(variable, first.known);
    }
    holder = { kind: "reference", span: { start: span.start, end: first.end }, variable };
    path.shift();
  }
  if (path.length === 0) return holder;
  const field: Core.Field = { kind: "field", span, object: holder, path };
  // As a method, a function named `map` or `push` would be taken for JavaScript's, and keep its frames on the stack.
  return isCalled && ignoresThis ? { kind: "block", span, steps: [], result: field } : field;
}

function ownMember({ itself }: Resolver, { span, path: [name, ...path] }: Ast.Field): Core.Expression | null {
  const variable = itself!.exports.find((each) => each.name === javascriptName(name!))?.variable;
  if (!variable) return null;
  const object: Core.Reference = { kind: "reference", span, variable };
  return path.length === 0 ? object : { kind: "field", span, object, path };
}

interface Member {
  readonly name: string;
  readonly spelling: string;
  readonly known: Known;
  /** Where it ends in the source. */
  readonly end: number;
}

/** The fields that are exports, each of the module before it, and the plain fields after them, which start at `dot`. */
function readMembers(resolver: Resolver, namespace: Namespace, node: Ast.Field) {
  const members: Member[] = [];
  let { file, origin } = namespace;
  let { dot } = node;
  for (const written of node.path) {
    // A dot with no name after it has had its error.
    if (written === "") break;
    const end = wordEnd(resolver.reporter.source.text, dot + 1);
    const name: Ast.Name = { kind: "name", span: { start: dot + 1, end }, text: written };
    const found = resolver.importer.member(file, written);
    if (!found) {
      const { exports, broken } = file;
      const similar = resolver.suggester.similar(written, exports.keys());
      const isPrivate = file.defines(written) && !exports.has(written);
      if (!broken) resolver.report(name.span, fieldNotExported(written, origin.specifier, isPrivate, similar));
      break;
    }
    resolver.notes.imports.push({ name, origin: { file: origin, name: found.spelling } });
    members.push({ ...found, end: (dot = end) });
    if (!found.module) break;
    file = found.module.file;
    origin = { from: "file", specifier: found.module.specifier, path: file.path };
  }
  return { members, rest: node.path.slice(members.length), dot };
}
