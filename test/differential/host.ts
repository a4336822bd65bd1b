/** The JavaScript module that generated programs import: all that JavaScript can do to notice what a program does. */
import { showUpTo } from "../../src/runtime/show.ts";

/** What the host needs of the record of a run. */
export interface Journal {
  isVoid: boolean;
  record(kind: string, value: unknown): void;
  /** A value to look at again, and a closure to call, when the program is over. */
  remember(value: unknown): void;
  keep(closure: () => unknown): void;
  /** Gives a name to an object that cannot be described without an effect. */
  label<Value extends object>(value: Value, kind: string): Value;
}

class Stack extends Array {}

/** Arrays that a pattern takes for lists, and that no list written in a program is like. */
const ODD_LISTS = {
  subclass: (items) => Stack.from(items),
  sparse: (items) => Object.assign([], ...items.map((item, index) => index % 2 === 0 && { [index]: item }), { length: items.length }), // prettier-ignore
  frozen: (items) => Object.freeze([...items]),
  proxy: (items) => new Proxy([...items], {}),
  labelled: (items) => Object.assign([...items], { a: 1 }),
};

export const ODD_LIST_KINDS = Object.keys(ODD_LISTS);

/** The ways in which an iterator may be other than plain. */
export const MANNERS = [
  "fails to close",
  "closes with nothing",
  "has no return",
  "has a null return",
  "has getters",
  "replaces next",
  "fails to go on",
  "gives a number",
] as const;

function iterate(journal: Journal, items, manner?: (typeof MANNERS)[number]) {
  const left = Array.isArray(items) ? [...items] : [];
  journal.record("open", left);
  const iterator = {
    next() {
      journal.record("next", left.length);
      // A loop reads `next` once.
      if (manner === "replaces next") iterator.next = () => ({ done: true, value: undefined });
      if (left.length === 1 && manner === "fails to go on") throw new Error("cannot go on");
      if (left.length === 1 && manner === "gives a number") return 0;
      const step = { done: left.length === 0, value: left.shift() };
      return manner === "has getters" ? spy(journal, step) : step;
    },
    return() {
      journal.record("close", left.length);
      if (manner === "fails to close") throw new Error("cannot close");
      return manner === "closes with nothing" ? undefined : { done: true, value: undefined };
    },
  };
  if (manner === "has no return") iterator.return = undefined;
  if (manner === "has a null return") iterator.return = null;
  return manner === "has getters" ? spy(journal, iterator) : iterator;
}

/** A copy whose fields are getters and setters. */
function spy(journal: Journal, fields: object) {
  const copy = Array.isArray(fields) ? [] : {};
  for (const key of Object.keys(fields)) {
    let value = fields[key];
    const get = () => (journal.record("read", key), value);
    const set = (next) => void (journal.record("write", key), (value = next));
    Object.defineProperty(copy, key, { get, set, enumerable: true, configurable: true });
  }
  return journal.label(copy, "spy");
}

function mirror(journal: Journal, fields: object) {
  const trap = (name: string) => [name, (...args) => (journal.record(name, String(args[1])), Reflect[name](...args))];
  const traps = Object.fromEntries(["get", "has", "ownKeys"].map(trap));
  return journal.label(new Proxy({ ...fields }, traps), "mirror");
}

/** Each field is another such function, as in a client for remote calls. A call gives its last argument. */
function remote(journal: Journal, path: string) {
  const proxy = new Proxy(() => {}, {
    get: (_target, key) => (journal.record("get", String(key)), remote(journal, `${path}.${String(key)}`)),
    apply: (_target, self, args) => (journal.record(`call ${path}`, [self, ...args]), args.at(-1)),
  });
  return journal.label(proxy, path);
}

export function makeHost(journal: Journal) {
  let ticks = 0;
  const host = {
    note(value) {
      journal.record("note", value);
      if (typeof value === "object") journal.remember(value);
      return value;
    },
    /** The closure is called when the program is over, long after the iteration that made it. */
    keep: (closure) => (journal.keep(closure), null),
    hide: (value) => value,
    /** Keeps `show` from a value whose text would be endless. */
    modest: (value) => (showUpTo(value, 5000).length < 5000 ? value : ((journal.isVoid = true), null)),
    later: (value) => Promise.resolve(value),

    stream: (items, manner) => ({ [Symbol.iterator]: () => iterate(journal, items, manner) }),
    odd: (kind, items) => (Array.isArray(items) ? ODD_LISTS[kind](items) : items),
    /** Changes a list, as JavaScript may. Its length is bounded, since a loop may be going through it. */
    scribble(list) {
      if (Array.isArray(list)) list[Math.min(list.length, 6)] = 99;
      return list;
    },

    spy: (fields) => spy(journal, fields),
    mirror: (fields) => mirror(journal, fields),
    remote: remote(journal, "remote"),
    /** No two readings are the same. */
    clock: journal.label(
      {
        get now() {
          return (journal.record("tick", ticks), ticks++);
        },
      },
      "clock",
    ),
    /** An export that changes, as a `let` can. */
    level: 0,
    raise: () => ++host.level,
    /** Makes a global into a getter. */
    rig(name: string, value) {
      const get = () => (journal.record("read", name), value);
      Object.defineProperty(globalThis, name, { get, set: (next) => void (value = next), configurable: true });
      return null;
    },

    // The rest stand between a caller and its callee.
    watch:
      (callee) =>
      (...args) => {
        journal.record("enter", args);
        const result = callee(...args);
        journal.record("leave", result);
        return result;
      },
    tool: {
      apply(callee, ...args) {
        if (!this?.apply) throw new Error("a method was called without its object");
        return callee(...args);
      },
    },
    rescue(callee) {
      try {
        return callee();
      } catch (error) {
        journal.record("rescued", error);
        return 0;
      }
    },
    lazily: (callee) => journal.label(Object.defineProperty({}, "value", { get: () => callee() }), "lazy"), // prettier-ignore
    *produce(callee) {
      yield callee();
    },
  };
  return host;
}

/** The globals that programs may replace. Neither the compiler nor its output needs them. */
export const GLOBALS = ["Date", "parseFloat", "slot"];

const ORIGINALS = [...GLOBALS.map((name) => [globalThis, name] as const), [Math, "hypot"] as const].map(
  ([owner, name]) => ({ owner, name, original: Object.getOwnPropertyDescriptor(owner, name) }),
);

export function restoreGlobals(): void {
  for (const { owner, name, original } of ORIGINALS) {
    const present = Object.getOwnPropertyDescriptor(owner, name);
    if (!original) Reflect.deleteProperty(owner, name);
    else if (present?.value !== original.value) Object.defineProperty(owner, name, original);
  }
}
