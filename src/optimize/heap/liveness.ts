/** Finds the variables that each block still needs, so that a frame holds only those. */
import type * as Flow from "../flow/flow.ts";
import { Variables } from "../flow/variables.ts";
import { addTo } from "../graph.ts";
import type { Block } from "./block-writer.ts";
import type { Graph } from "./blocks.ts";
import { threaded } from "./threading.ts";

export interface Edge {
  readonly from: Block;
  readonly to: Block;
  readonly kind: "jump" | "resume" | "call" | "error";
}

export interface Liveness {
  /** The edges into each block that can be reached. */
  readonly edges: ReadonlyMap<Block, readonly Edge[]>;
  readonly registers: ReadonlySet<Flow.Variable>;
  /** `null` when so much is live across so many calls that the frames' code would be quadratic. */
  readonly live: ReadonlyMap<Block, ReadonlySet<Flow.Variable>> | null;
}

/** How many variables may be live in all the blocks together: this, and a few more for each block. */
const MOST_LIVE = 50_000;
const MOST_LIVE_EACH = 30;

/** How many fields all the frames together may have. */
const MOST_SAVED_PER_CALL = 5;
const MOST_SAVED_PER_REGISTER = 3;

function edgesFrom(from: Block, { entries }: Graph): Edge[] {
  const { end, handler } = from;
  const edges: Edge[] = handler ? [{ from, to: handler, kind: "error" }] : [];
  const add = (to: Block, kind: Edge["kind"] = "jump"): number => edges.push({ from, to, kind });
  if (end.kind === "goto") add(end.to);
  else if (end.kind === "if") for (const to of [end.yes, end.no]) add(to);
  else if (end.kind === "switch") for (const to of [...end.cases.map((each) => each.to), end.otherwise]) add(to);
  else if (end.kind === "call") {
    add(entries.get(end.worker)!, "call");
  }
  if ("next" in end && end.next) add(end.next, "resume");
  return edges;
}

export function findLiveness(graph: Graph, isLocal: (variable: Flow.Variable) => boolean): Liveness {
  const edges = new Map<Block, Edge[]>([...graph.entries.values()].map((entry) => [entry, []]));
  for (const block of edges.keys()) {
    if (block.end.kind === "goto") block.end = { kind: "goto", to: threaded(block, block.end.to) };
    for (const edge of edgesFrom(block, graph)) addTo(edges, edge.to, edge);
  }

  const registers = new Set([...graph.entries.keys()].flatMap(({ parameters }) => parameters));
  const assigned = new Map<Block, Set<Flow.Variable>>();
  const pending: [Block, Flow.Variable][] = [];
  for (const block of edges.keys()) {
    const own = new Set<Flow.Variable>();
    const use = ({ free }: Variables): void => {
      for (const variable of free) {
        if (variable === graph.result || variable === graph.loop) continue;
        if (!variable.unread && isLocal(variable) && !own.has(variable)) pending.push([block, variable]);
      }
    };
    const read = (value: Flow.Expression): void => use(new Variables().expression(value));
    for (const step of block.steps) {
      if (step.kind !== "let" && step.kind !== "assign") use(new Variables().statements([step]));
      else {
        if (step.value) read(step.value);
        if (step.variable !== graph.loop) own.add(step.variable);
      }
    }
    if (block.end.kind === "call") block.end.args.forEach(read);
    else if (block.end.kind !== "goto") read(block.end.value);
    assigned.set(block, own);
    for (const variable of own) registers.add(variable);
  }
  for (const [, variable] of pending) registers.add(variable);

  const live = new Map([...edges.keys()].map((block) => [block, new Set<Flow.Variable>()]));
  let allowance = MOST_LIVE + MOST_LIVE_EACH * edges.size;
  for (const [block, variable] of pending) {
    if (live.get(block)!.has(variable)) continue;
    if (allowance-- === 0) return { edges, registers, live: null };
    live.get(block)!.add(variable);
    for (const { from, kind } of edges.get(block)!) {
      if (kind === "call" && from.end.kind === "call" && from.end.worker.parameters.includes(variable)) continue;
      // An error may come before the assignment.
      if (kind === "error" || !assigned.get(from)!.has(variable)) pending.push([from, variable]);
    }
  }
  let saved = -MOST_SAVED_PER_REGISTER * registers.size;
  for (const [block, into] of edges)
    if (into[0]?.kind === "resume") saved += live.get(block)!.size - MOST_SAVED_PER_CALL;
  return { edges, registers, live: saved > 0 ? null : live };
}
