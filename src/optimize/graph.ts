/** Graphs of any kind of node. */

/**
 * The strongly connected components of a graph (Tarjan 1972), each after all those that it points to.
 * It keeps its own stack, since a module may hold a chain of thousands of functions.
 */
export function components<Node>(nodes: Iterable<Node>, successors: (node: Node) => readonly Node[]): Node[][] {
  const found: Node[][] = [];
  const order = new Map<Node, number>();
  const open: Node[] = [];
  const path: { node: Node; next: readonly Node[]; index: number; low: number; position: number }[] = [];
  const enter = (node: Node): void => {
    order.set(node, open.length);
    path.push({ node, next: successors(node), index: 0, low: open.length, position: open.length });
    open.push(node);
  };
  for (const root of nodes) {
    if (!order.has(root)) enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      if (top.index < top.next.length) {
        const next = top.next[top.index++]!;
        const seen = order.get(next);
        if (seen === undefined) enter(next);
        else top.low = Math.min(top.low, seen);
        continue;
      }
      path.pop();
      if (top.low === top.position) {
        const component = open.splice(top.position);
        for (const node of component) order.set(node, Infinity);
        found.push(component);
      } else {
        const parent = path.at(-1)!;
        parent.low = Math.min(parent.low, top.low);
      }
    }
  }
  return found;
}

export function addTo<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const values = lists.get(key);
  if (values) values.push(value);
  else lists.set(key, [value]);
}

/** The components of the graph that these edges make. */
export function componentsOf<Node>(nodes: Iterable<Node>, edges: Iterable<readonly [Node, Node]>): Node[][] {
  const successors = new Map<Node, Node[]>();
  for (const [from, to] of edges) addTo(successors, from, to);
  return components(nodes, (node) => successors.get(node) ?? []);
}

/** Gives each node the component that holds it. */
export function indexComponents<Node>(all: readonly Node[][]): Map<Node, Node[]> {
  return new Map(all.flatMap((component) => component.map((node) => [node, component] as const)));
}

/** Everything that can be reached from `start`, which is included. */
export function reachable<Node>(start: Iterable<Node>, next: (node: Node) => Iterable<Node>): Set<Node> {
  const reached = new Set(start);
  for (const node of reached) for (const each of next(node)) reached.add(each);
  return reached;
}
