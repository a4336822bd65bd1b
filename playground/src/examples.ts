import type { CallKind } from "../../src/index.ts";
import constructors from "../examples/constructors.nul?raw";
import continuations from "../examples/continuations.nul?raw";
import library from "../examples/library.nul?raw";
import list from "../examples/list.nul?raw";
import loop from "../examples/loop.nul?raw";
import method from "../examples/method.nul?raw";
import mutual from "../examples/mutual.nul?raw";
import sequence from "../examples/sequence.nul?raw";
import tour from "../examples/tour.nul?raw";
import tree from "../examples/tree.nul?raw";

export interface Example {
  readonly title: string;
  /** The kinds of call that it is there to show. */
  readonly kinds: readonly CallKind[];
  readonly source: string;
}

/** The first is what a newcomer sees. */
export const examples: readonly Example[] = [
  { title: "A tour", kinds: ["jump", "accumulate", "heap"], source: tour },
  { title: "A loop", kinds: ["jump"], source: loop },
  { title: "Mutual recursion", kinds: ["jump"], source: mutual },
  { title: "Continuations", kinds: ["tail-call"], source: continuations },
  { title: "Building a list", kinds: ["accumulate"], source: list },
  { title: "Building a chain", kinds: ["accumulate"], source: constructors },
  { title: "A deep tree", kinds: ["heap"], source: tree },
  { title: "Lazy sequences", kinds: ["heap", "tail-call"], source: sequence },
  { title: "Method calls", kinds: ["stack"], source: method },
  { title: "The library", kinds: ["jump"], source: library },
];
