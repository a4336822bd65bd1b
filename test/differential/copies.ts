/** Counts the items that compiled code copies. */
import { runInNewContext } from "node:vm";

/** Counts each item that is sliced, joined, or taken from an iterator, as a spread does. */
const COUNTING = `let copied = 0;
  for (const key of ["slice", "concat", "toSpliced"]) {
    const original = Array.prototype[key];
    Array.prototype[key] = function (...args) {
      const result = original.apply(this, args);
      copied += result.length;
      return result;
    };
  }
  Array.prototype[Symbol.iterator] = function () {
    let index = 0;
    return { next: () => (index < this.length ? (copied++, { value: this[index++] }) : { done: true }) };
  };`;

/** Runs a module that imports nothing, in a realm of its own. */
export function itemsCopied(code: string): Promise<{ value: unknown; copied: number }> {
  const script = code.replace("export default", "const $value =").replace(/^export (?:\{.*)?/gm, "");
  return runInNewContext(`${COUNTING}\n(async () => {${script}\nreturn { value: $value, copied } })()`);
}
