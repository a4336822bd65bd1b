/** The JavaScript module that generated programs import, and the record of all that one run of a program did. */
import { showUpTo } from "../../src/runtime/show.ts";

export class Observer {
  readonly events: string[] = [];
  /** The run met a limit, of memory or of size, where the language promises nothing. */
  isVoid = false;
  readonly #mostEvents: number;
  readonly #identities = new Map<object, number>();
  readonly #noted: unknown[] = [];
  readonly #kept: (() => unknown)[] = [];

  readonly host = {
    note: (value) => {
      this.record("note", value);
      if (typeof value === "object") this.#noted.push(value);
      return value;
    },
    /** The closure is called when the program is over, long after the iteration that made it. */
    keep: (closure) => (this.#kept.push(closure), null),
    hide: (value) => value,
    watch:
      (callee) =>
      (...args) => {
        this.record("enter", args);
        const result = callee(...args);
        this.record("leave", result);
        return result;
      },
    /** Keeps `show` from a value whose text would be endless. */
    modest: (value) => (showUpTo(value, 5000).length < 5000 ? value : ((this.isVoid = true), null)),
    stream: (items, failsToClose) => ({ [Symbol.iterator]: () => this.#iterate(items, failsToClose) }),
    /** Changes a list, as JavaScript may. Its length is bounded, since a loop may be going through it. */
    scribble: (list) => {
      if (Array.isArray(list)) list[Math.min(list.length, 6)] = 99;
      return list;
    },
    later: (value) => Promise.resolve(value),
    tool: {
      apply(callee, ...args) {
        if (!this?.apply) throw new Error("a method was called without its object");
        return callee(...args);
      },
    },
  };

  /** Past `mostEvents` a run is known to be wrong, and may be endless, so no more time goes into describing it. */
  constructor(mostEvents = Infinity) {
    this.#mostEvents = mostEvents;
  }

  record(kind: string, value: unknown): void {
    if (this.events.length <= this.#mostEvents) this.events.push(`${kind} ${this.#describe(value, new Set())}`);
  }

  /** Runs a program, which gives its exports. */
  async observe(run: () => Promise<Record<string, unknown>>): Promise<void> {
    const { log } = console;
    console.log = (_format, text) => this.record("log", text);
    try {
      try {
        const exports = await run();
        for (const name of Object.keys(exports).sort()) this.record(`export ${name}`, exports[name]);
      } catch (error) {
        this.record("uncaught", error);
      }
      for (const closure of this.#kept.slice(0, 40)) {
        try {
          this.record("kept closure gives", closure());
        } catch (error) {
          this.record("kept closure throws", error);
        }
      }
      // A list or a record that was changed after it had been seen shows up here.
      this.record("in the end", this.#noted);
    } finally {
      console.log = log;
    }
  }

  #iterate(items, failsToClose: boolean): Iterator<unknown> {
    const left = Array.isArray(items) ? [...items] : [];
    this.record("open", left);
    return {
      next: () => {
        this.record("next", left.length);
        return { done: left.length === 0, value: left.shift() };
      },
      return: () => {
        this.record("close", left.length);
        if (failsToClose) throw new Error("cannot close");
        return { done: true, value: undefined };
      },
    };
  }

  /** Tells apart more than `show` does: `undefined` from `null`, the order of fields, and which objects are the same. */
  #describe(value, seen: Set<object>): string {
    if (typeof value === "function") return `<function of ${value.length}>`;
    if (typeof value === "string" && value.length > 5000) this.isVoid = true;
    if (this.isVoid) return "";
    if (typeof value !== "object" || value === null) return value === undefined ? "undefined" : showUpTo(value, 1);
    if (value instanceof Error) return this.#describeError(value);

    if (!this.#identities.has(value)) this.#identities.set(value, this.#identities.size);
    const identity = `#${this.#identities.get(value)}`;
    if (seen.has(value)) return identity;
    if (seen.add(value).size > 1500) this.isVoid = true;
    const fields = Object.entries(value).map(([key, field]) => {
      const shown = this.#describe(field, seen);
      return Array.isArray(value) && /^\d/.test(key) ? shown : `${key}: ${shown}`;
    });
    if (Array.isArray(value))
      return `${identity}[${fields.join(" ")}]${fields.length < value.length ? " with holes" : ""}`;
    return `${identity}${Object.getPrototypeOf(value) === Object.prototype ? "" : "instance"}{${fields.join(", ")}}`;
  }

  /** The wording of JavaScript's own errors is no part of the language, even inside a `MatchError`. */
  #describeError({ name, message }: Error): string {
    if (name === "RangeError" || name === "StepLimitError") this.isVoid ||= !message.includes("stack");
    return name === "TypeError" ? "<TypeError>" : `<${name}: ${message.replace(/<TypeError.*/s, "…")}>`;
  }
}
