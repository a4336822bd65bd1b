import { expectList, expectText } from "./arguments.ts";

export function join(xs: readonly unknown[], separator: string): string {
  const texts = [...expectList(xs, "join", "xs")];
  for (let index = 0; index < texts.length; index++)
    if (typeof texts[index] !== "string") texts[index] = String(texts[index]);
  return texts.join(expectText(separator, "join", "separator"));
}

export function split(text: string, separator: string): string[] {
  expectText(text, "split", "text");
  // JavaScript's own would part the halves of a code point.
  return expectText(separator, "split", "separator") === "" ? [...text] : text.split(separator);
}

export function characters(text: string): string[] {
  return [...expectText(text, "characters", "text")];
}

export function parseNumber(text: string): number | null {
  const isDecimal = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(expectText(text, "parse-number", "text").trim());
  return isDecimal ? Number(text) : null;
}
