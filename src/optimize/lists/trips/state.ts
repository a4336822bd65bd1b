/** What one walk for trips knows, and what it has found. */
import type { Escape } from "../../../diagnostics/list-problems.ts";
import type { Span } from "../../../diagnostics/source.ts";
import type { CallPlan } from "../../calls/plan.ts";
import type * as Tree from "../../tree/tree.ts";
import { copyAt } from "../copies.ts";
import { Counts } from "../cuts.ts";
import type { Copy } from "../plan.ts";
import { NO_ORIGINS, type Origins, type Summary } from "./origins.ts";

export const placeOf = (variable: Tree.Variable, path: string): string => `${variable.id} ${path}`;

export class Trips {
  readonly module: Tree.Module;
  /** Missing when the module is only asked what its exports do. */
  readonly calls: CallPlan | null;
  /** An earlier walk of this module, which knows what this one has yet to reach. */
  readonly earlier: Trips | null;
  readonly imports = new Map<Tree.Variable, readonly [Tree.Import, Tree.Import["bindings"][number]]>();
  readonly functions = new Map<Tree.Variable, Tree.NamedFunc>();
  readonly values = new Map<Tree.Variable, Origins>();
  readonly counts = new Counts();
  /** The names for the value of another name. */
  readonly aliases = new Map<Tree.Variable, Tree.Variable>();
  /** The function values that make a step, by their number of parameters, and by the key that a record has one under. */
  readonly released = new Map<number | string, Summary[]>();
  readonly unknownCallees = new Set<number | string>();
  readonly summaries = new Map<Tree.Func, Summary>();
  /** The functions that are being walked, each with the arguments of its recursive calls. */
  readonly open = new Map<Tree.Func, Origins[][]>();
  /** The functions that another called before their own walk had ended. */
  readonly unfinished = new Set<Tree.Func>();
  /** Those that build a list around their own result, where copying is the job. */
  readonly builders = new Set<Tree.Func>();
  readonly edges: { readonly from: string; readonly to: string; readonly copy: Copy | null }[] = [];
  readonly given = new Map<string, Tree.Variable>();
  /** The places that are seen to hold a list, and those of which all the items are gone through. */
  readonly lists = new Set<string>();
  readonly scanned = new Set<string>();
  /** The copies that only count if the value is seen to be a list, since text has the same methods. */
  readonly doubtful = new Set<Copy>();
  /** By the function that makes them. Under `null` are those that a loop repeats. */
  readonly stores = new Map<Tree.Func | null, Set<Copy>>();
  current: Tree.Func | null = null;
  /** How many loops are around this place, within its function. */
  loops = 0;

  constructor(module: Tree.Module, calls: CallPlan | null, earlier: Trips | null) {
    [this.module, this.calls, this.earlier] = [module, calls, earlier];
    for (const request of module.imports) {
      for (const binding of request.bindings) this.imports.set(binding.variable, [request, binding]);
    }
  }

  note(as: "lists" | "scanned", origins: Origins): void {
    for (const { root, from, to } of origins) if (root && to === "") this[as].add(placeOf(root, from));
  }

  copy({ span }: { readonly span: Span }, reason: Escape): Copy {
    return copyAt(this.module.source, span, reason);
  }

  /** The steps on a parameter that would take no time if the function could keep a window. */
  stepsOf(func: Tree.Func, { parameters, origins }: Summary): Origins {
    if (this.builders.has(func)) return NO_ORIGINS;
    return origins.filter(
      ({ root, from, step, copy }) =>
        step &&
        parameters.includes(root!) &&
        !this.scanned.has(placeOf(root!, from)) &&
        !(copy && this.doubtful.has(copy) && !this.lists.has(placeOf(root!, from))),
    );
  }

  summaryOfImport(variable: Tree.Variable): Summary | null {
    const [{ span } = { span: null }, { trips = [] } = {}] = this.imports.get(variable) ?? [];
    if (!span || trips.length === 0) return null;
    const length = Math.max(...trips.map(([parameter]) => parameter)) + 1;
    const parameters = Array.from({ length }, () => ({ id: -1, name: "" }));
    const origins = trips.map(([parameter, from, to, change]) => {
      const step = change === "none" ? null : { span, grows: change === "grown" };
      return { root: parameters[parameter]!, from, to, step, copy: null };
    });
    return { parameters, origins };
  }

  give(variable: Tree.Variable, origins: Origins, isWalk = false): void {
    for (const { root, from, to, step, copy } of origins) {
      this.given.set(placeOf(variable, to), variable);
      if (!root) this.lists.add(placeOf(variable, to));
      else if (!isWalk || !step?.grows) this.edges.push({ from: placeOf(root, from), to: placeOf(variable, to), copy });
    }
  }
}
