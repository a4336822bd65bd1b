/** The record of all that one run of a program did. */
import { showUpTo } from "../../src/runtime/show.ts";
import { type Journal, makeHost, restoreGlobals } from "./host.ts";

/** The wording of these errors is JavaScript's own, and no part of the language, even inside a `MatchError`. */
const UNWORDED = /<(Type|Reference)Error.*/s;

export class Observer implements Journal {
  readonly events: string[] = [];
  /** The run met a limit, of memory or of size, where the language promises nothing. */
  isVoid = false;
  readonly #mostEvents: number;
  readonly #identities = new Map<object, number>();
  readonly #labels = new Map<object, string>();
  readonly #remembered: unknown[] = [];
  readonly #kept: (() => unknown)[] = [];
  readonly host = makeHost(this);

  /** Past `mostEvents` a run is known to be wrong, and may be endless, so no more time goes into describing it. */
  constructor(mostEvents = Infinity) {
    this.#mostEvents = mostEvents;
  }

  record(kind: string, value: unknown): void {
    if (this.events.length <= this.#mostEvents) this.events.push(`${kind} ${this.#describe(value)}`);
  }

  remember(value: unknown): void {
    this.#remembered.push(value);
  }

  keep(closure: () => unknown): void {
    this.#kept.push(closure);
  }

  label<Value extends object>(value: Value, kind: string): Value {
    this.#labels.set(value, `<${kind}>`);
    return value;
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
      this.record("in the end", this.#remembered);
    } finally {
      console.log = log;
      restoreGlobals();
    }
  }

  /** Tells apart more than `show` does: `undefined` from `null`, the order of fields, and which objects are the same. */
  #describe(value, seen?: Set<object>): string {
    if (this.#labels.has(value)) return this.#labels.get(value);
    if (typeof value === "function") return `<function of ${value.length}>`;
    if (typeof value === "string" && value.length > 5000) this.isVoid = true;
    if (this.isVoid) return "";
    if (typeof value !== "object" || value === null) return value === undefined ? "undefined" : showUpTo(value, 1);
    if (value instanceof Error) return this.#describeError(value);

    if (!this.#identities.has(value)) this.#identities.set(value, this.#identities.size);
    const identity = `#${this.#identities.get(value)}`;
    if ((seen ??= new Set()).has(value)) return identity;
    if (seen.add(value).size > 1500) this.isVoid = true;
    const isList = Array.isArray(value);
    const fields = Object.keys(value).map((key, index) => {
      const shown = this.#describe(value[key], seen);
      return isList && key === String(index) ? shown : `${key}: ${shown}`;
    });
    const kind = Object.getPrototypeOf(value) === (isList ? Array : Object).prototype ? "" : "instance";
    if (!isList) return `${identity}${kind}{${fields.join(", ")}}`;
    return `${identity}${kind}[${fields.join(" ")}]${fields.length === value.length ? "" : ` of length ${value.length}`}`;
  }

  #describeError({ name, message }: Error): string {
    if (name === "StepLimitError" || (name === "RangeError" && !/stack|zero|Exponent/.test(message)))
      this.isVoid = true;
    return `<${name}: ${message}>`.replace(UNWORDED, "<$1Error>");
  }
}
