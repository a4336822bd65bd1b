/** The network of one module, with all that a meeting of a value and a use may need to know. */
import type { World } from "../stated/world.ts";
import type { Arrival, Site, Slot, Use } from "./graph.ts";
import { Network } from "./network.ts";
import { Stated } from "./stated.ts";

export class Solver extends Network {
  readonly stated = new Stated(this);
  readonly exported: (module: string, name: string) => Slot;
  /** Told of a value that is looked for in a collection. */
  onLookUp: (sought: Slot, held: Slot, site: Site) => void = () => {};

  constructor(world: World, meet: (solver: Solver, arrival: Arrival, use: Use) => void, exported: Solver["exported"]) {
    super(world, (arrival, use) => meet(this, arrival, use));
    this.exported = exported;
  }
}
