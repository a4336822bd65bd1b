/** Copies Core for use in another place, or another module. Unlike a walk, it reaches every span and every variable. */
import type { Span } from "../diagnostics/source.ts";
import type * as Core from "./core.ts";

export interface Copying {
  span(span: Span): Span;
  /** Gets each variable wherever it stands, bound or used. */
  variable(variable: Core.Variable): Core.Variable;
  /** May give an expression to stand in place of the copy. It also meets nodes of other kinds, and must pass over them. */
  node?(node: Core.Expression, copy: <Part>(part: Part) => Part): Core.Expression | undefined;
}

export function copyTree<Tree>(tree: Tree, copying: Copying): Tree {
  const copy = <Part>(part: Part): Part => {
    if (typeof part !== "object" || part === null) return part;
    if (Array.isArray(part)) return part.map(copy) as Part;
    if ("id" in part) return copying.variable(part as object as Core.Variable) as Part;
    const replaced = "kind" in part ? copying.node?.(part as object as Core.Expression, copy) : undefined;
    if (replaced) return replaced as Part;
    const made = { ...part };
    for (const key in made) {
      if (key === "span") made[key] = copying.span(made[key] as Span) as (typeof made)[typeof key];
      else if (key !== "primitive" && key !== "tree") made[key] = copy(made[key]);
    }
    return made;
  };
  return copy(tree);
}

/** The same code, with every span replaced by this one. */
export function placedAt<Tree>(tree: Tree, span: Span): Tree {
  return copyTree(tree, { span: () => span, variable: (each) => each });
}
