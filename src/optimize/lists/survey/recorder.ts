/** Builds the graph of holders, and beside it the order in which their uses can happen. */
import type { Escape } from "../../../diagnostics/list-problems.ts";
import type * as Tree from "../../tree/tree.ts";
import { type CallSite, hostOf, type Member, type Unit } from "../../calls/plan.ts";
import { type Effect, NONE, READS, WRITES } from "../../effects.ts";
import { addTo, reachable } from "../../graph.ts";
import {
  addUse,
  type Graph,
  type Holder,
  type HolderKind,
  type Point,
  newHolder,
  newPoint,
  type Use,
  type UseKind,
  type Variant,
} from "../holders.ts";
import { fieldOf, settleFieldSets, fieldSetOf, unify } from "../field-sets.ts";

/** These are read without being named: by `size`, by a constructor's pattern, and by assignment. */
const UNFOLLOWED_KEYS: ReadonlySet<string> = new Set(["length", "$", "__proto__"]);

export class Recorder {
  readonly growths = new Map<Holder, Tree.List>();
  readonly cuts = new Map<Holder, Tree.PrimitiveCall>();
  readonly walks = new Map<Tree.Variable, Tree.ListPattern>();
  readonly tags = new Map<Use["node"], string>();
  readonly variants: Variant[] = [];
  readonly subjects = new Map<Tree.Expression, Holder>();
  /** The records that may have a `then`. */
  readonly thenables: Holder[] = [];
  readonly #promised: Holder[] = [];
  /** By `Variable.id`. A function stands for its result. */
  readonly variables: (Holder | undefined)[];
  /** Where a value goes that is kept by a list, and one that is used in some way that has no name of its own. */
  readonly item = newHolder("outside", { kind: "item" });
  readonly other = newHolder("outside", { kind: "other" });
  now = newPoint([]);
  member: Member | null = null;
  host: Unit | null = null;
  /** The points so far within the bodies of `TRY`, each of which may lead to a handler. */
  attempted: Point[] | null = null;
  matching: readonly Holder[] | null = null;
  /** Within the operand of a `throw` that leaves the function. */
  failing = false;
  loop: object | null = null;
  readonly rounds: Point[] = [];
  /** What each function calls. Under `null` is what loops call. */
  readonly #callees = new Map<Member | null, Member[]>();
  readonly #holders: Holder[] = [];
  readonly #effects = new Map<Unit, Effect>();
  readonly #callers = new Map<Unit, Unit[]>();

  constructor(variableCount: number) {
    this.variables = new Array<undefined>(variableCount);
  }

  hold(kind: HolderKind, escape: Escape | null = null): Holder {
    return this.#holders[this.#holders.push(newHolder(kind, escape)) - 1]!;
  }

  variable(variable: Tree.Variable, kind: HolderKind): Holder {
    const holder = (this.variables[variable.id] ??= this.hold(kind));
    holder.variable = variable;
    return holder;
  }

  field(holder: Holder, key: string): Holder {
    if (holder.kind === "outside" || UNFOLLOWED_KEYS.has(key)) return this.other;
    return fieldOf(holder, key, this.#holders);
  }

  /** The holder gets its value now. */
  start(holder: Holder): Holder {
    holder.start = this.step();
    holder.host = this.host;
    return holder;
  }

  /** Moves on to a new point, which follows these. */
  step(before = [this.now]): Point {
    this.now = newPoint(before, this.matching);
    this.attempted?.push(this.now);
    return this.now;
  }

  enter(member: Member | null): void {
    this.member = member;
    this.host = hostOf(member);
  }

  happen(effect: Effect): void {
    if ((effect & (READS | WRITES)) === 0) return;
    this.step().effect = effect;
    if (this.host) this.#effects.set(this.host, (this.#effects.get(this.host) ?? NONE) | effect);
  }

  call({ target, how, internal }: CallSite): void {
    if (internal) this.rounds.push(this.now);
    if (this.loop || this.member) addTo(this.#callees, this.loop ? null : this.member, target!);
    if (how !== "call") return;
    this.step().callee = target!.unit;
    if (this.host) addTo(this.#callers, target!.unit, this.host);
  }

  use(from: Holder, kind: UseKind, to: Holder | null, node: Use["node"], site: CallSite | null = null): Use {
    const use = addUse(from, kind, to, node, site, this.member);
    if (from.start) {
      use.point = this.step();
      from.kept ||= from.host !== this.host;
      use.tentative = from.kind === "rest" && this.matching?.includes(from) === true;
    }
    use.when = this.now;
    use.loop = this.loop;
    use.failing = this.failing;
    if (to && to.kind !== "outside") {
      if (kind !== "pass") fieldSetOf(from).walked = fieldSetOf(to).walked = true;
      if (from.kind === "outside") fieldSetOf(to).foreign = true;
      else unify(from, to);
    }
    return use;
  }

  /** Unknown code calls the function again and again, with its last result as its first argument. */
  feedBack(member: Member, result: Holder): void {
    addTo(this.#callees, null, member);
    this.use(result, "pass", this.variables[member.parameters[0]!.id]!, null);
  }

  /** The holder is given a value that is not followed. */
  unknown(to: Holder, mayBeObject = true): void {
    to.open = true;
    if (mayBeObject && to.kind !== "outside") fieldSetOf(to).foreign = true;
  }

  /** The holder is the result of an `ASYNC` function. */
  promise(result: Holder): void {
    this.#promised.push(result);
    result.open = true;
  }

  finish(): Graph {
    // A promise hands such a record to its `then`, and goes on with whatever that gives.
    const thenable = new Set(this.#promised.length > 0 ? this.thenables.map(fieldSetOf) : []);
    for (const result of this.#promised.filter((each) => thenable.has(fieldSetOf(each)))) {
      result.escape ??= { kind: "result", name: result.variable!.name };
      this.unknown(result);
    }
    settleFieldSets(this.#holders);
    const effects = new Map<Unit, Effect>();
    for (const effect of [READS, WRITES]) {
      const direct = [...this.#effects].flatMap(([unit, own]) => (own & effect ? unit : []));
      for (const unit of reachable(direct, (callee) => this.#callers.get(callee) ?? [])) {
        effects.set(unit, (effects.get(unit) ?? NONE) | effect);
      }
    }
    const repeated = reachable(this.#callees.get(null) ?? [], (member) => this.#callees.get(member) ?? []);
    const { growths, cuts, walks, tags, variants, subjects, rounds } = this;
    return { holders: this.#holders, growths, cuts, walks, tags, variants, subjects, repeated, rounds, effects };
  }
}
