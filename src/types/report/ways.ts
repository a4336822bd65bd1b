/** The way that a value came to a use. */
import type { Arrival, Failure } from "../flow/graph.ts";

const LONGEST_WAY = 2000;

/** From the use back to where the value is made. */
export function wayOf(arrival: Arrival): Arrival[] {
  const way: Arrival[] = [];
  for (let at: Arrival | null = arrival; at && way.length < LONGEST_WAY; at = at.from) way.push(at);
  return way;
}

/** The same within this definition, but by way of what the value is taken out of. */
export function holdersOf({ arrival, use }: Failure): Arrival[] {
  const way: Arrival[] = [];
  const isOfCopy = use.holder?.value.shape.kind === "record" && (use.need.kind === "field" || use.need.kind === "call");
  for (let at: Arrival | null = isOfCopy ? use.holder : arrival; at && way.length < LONGEST_WAY;) {
    way.push(at);
    const { by, from }: Arrival = at;
    const isHeld: boolean = by?.role === "projection" || (by?.role === "result" && (!by.site || !!by.site.expected));
    at = isHeld ? by!.holder : by || from?.value === at.value ? from : null;
  }
  return way;
}

export function nameWanted({ use: { need } }: Failure): string | undefined {
  return need.kind === "field" ? need.name : need.kind === "call" ? need.method : undefined;
}
