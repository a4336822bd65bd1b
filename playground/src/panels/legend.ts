import type { CallKind } from "../../../src/index.ts";
import { byId, element } from "../dom.ts";
import { kindLabel, kinds } from "../kinds.ts";

export function showLegend(): void {
  const items = Object.entries(kinds).map(([kind, { meaning }]) =>
    Object.assign(element("li", "", kindLabel(kind as CallKind)), { title: meaning }),
  );
  byId("legend").replaceChildren(...items);
}
