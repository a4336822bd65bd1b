/** A `console` that prints to the page. It stops at a limit, since the page could never keep up with a tight loop. */
import { showUpTo } from "../../../src/runtime/show.ts";
import { count, shortened } from "../words.ts";
import type { LineStyle } from "./messages.ts";

const MOST_LINES = 5000;
const MOST_CHARACTERS = 100_000;

const STYLES: Readonly<Record<string, LineStyle>> = {
  log: "printed",
  info: "printed",
  debug: "printed",
  dir: "printed",
  table: "printed",
  trace: "printed",
  warn: "warning",
  error: "error",
};

export function captureConsole(print: (style: LineStyle, text: string) => void): void {
  let lines = 0;
  let characters = 0;
  let full = false;

  const write = (style: LineStyle, values: unknown[]): void => {
    if (full) return;
    const text = format(values);
    const rows = text.slice(0, MOST_CHARACTERS - characters).split("\n", MOST_LINES - lines);
    const kept = rows.join("\n");
    if (rows.length > 0) print(style, kept);
    lines += rows.length;
    characters += kept.length;
    full = rows.length === 0 || kept.length < text.length;
    if (!full) return;
    const limit = lines === MOST_LINES ? count(MOST_LINES, "line") : count(MOST_CHARACTERS, "character");
    print("aside", `Output past ${limit} is not shown.`);
  };

  // The other methods do nothing: the browser would keep all that they print.
  for (const name of Object.keys(console)) {
    const style = STYLES[name];
    Reflect.set(console, name, (...values: unknown[]) => style && write(style, values));
  }
}

export function showBounded(value: unknown): string {
  return shortened(showUpTo(value, MOST_CHARACTERS + 1), MOST_CHARACTERS);
}

/** As `log` prints, after filling in any `%s` and the like in the first value. */
function format([...values]: unknown[]): string {
  const textOf = (value: unknown): string => (typeof value === "string" ? value : showBounded(value));
  if (typeof values[0] !== "string" || values.length === 1) return values.map(textOf).join(" ");
  const first = (values.shift() as string).replace(/%[sdifoOc%]/g, (mark) => {
    if (mark === "%%") return "%";
    if (values.length === 0) return mark;
    const value = values.shift();
    return mark === "%c" ? "" : textOf(value);
  });
  return [first, ...values.map(textOf)].join(" ");
}
