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
import type { Resolver } from "./resolver.ts";

/** Gives `null` if the object is no namespace. */
export function resolveMember(resolver: Resolver, node: Ast.Field, isCalled: boolean): Core.Expression | null {
  const { object, path, span } = node;
  const binding = object.kind === "name" ? resolver.names.lookup(object.text) : undefined;
  if (object.kind !== "name" || !binding?.namespace) return null;
  const { namespace } = binding;
  const { file } = binding.site.origin!;
  const [written, ...rest] = path as [string, ...string[]];
  const dot = wordEnd(resolver.reporter.source.text, node.dot + 1);
  const name: Ast.Name = { kind: "name", span: { start: node.dot + 1, end: dot }, text: written };
  const found = resolver.importer.member(namespace.file, written);
  const readWhole = (keys: readonly string[]): Core.Field => {
    namespace.isUsedWhole = true;
    return {
      kind: "field",
      span,
      object: { kind: "reference", span: object.span, variable: binding.variable },
      path: keys,
    };
  };

  resolver.use(object);
  resolver.notes.fields.push(found ? { ...node, path: rest, dot } : node);
  if (!found) {
    const { exports, defined, broken } = namespace.file;
    const similar = resolver.suggester.similar(written, exports.keys());
    const isPrivate = defined.has(written) && !exports.has(written);
    if (!broken) resolver.report(name.span, fieldNotExported(written, file.specifier, isPrivate, similar));
    return readWhole(path);
  }
  const { known, spelling } = found;
  resolver.notes.imports.push({ name, origin: { file, name: spelling } });
  // A JavaScript function that the module passes on may read `this`, and an earlier entry of the REPL has had its imports.
  const mayNeedObject = isCalled && rest.length === 0 && known.kind !== "function" && known.kind !== "constructor";
  if (mayNeedObject || binding.variable.id < resolver.firstVariable) return readWhole([spelling, ...rest]);

  let variable = namespace.members.get(spelling);
  if (!variable) {
    namespace.members.set(spelling, (variable = resolver.variable(found.name)));
    namespace.bindings.push({ variable, name: spelling });
    resolver.members.set(variable, known);
  }
  const member: Core.Reference = { kind: "reference", span: { start: span.start, end: dot }, variable };
  return rest.length === 0 ? member : { kind: "field", span, object: member, path: rest };
}
