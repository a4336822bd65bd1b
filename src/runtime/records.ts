import { expectText, wrongArgument } from "./arguments.ts";
import { isPlain } from "./equal.ts";

/** A collection of the library is a plain object too, but its fields are not its contents. */
export function expectRecord(value: unknown, name: string, parameter: string): object {
  const isRecord = typeof value === "object" && value !== null && isPlain(value);
  if (isRecord && !(typeof value.$ === "string" && value.$.startsWith("nuloop:"))) return value;
  throw wrongArgument(name, parameter, "a record", value);
}

/** A computed key defines a field, where an assignment to `__proto__` would set the prototype. */
export function withField(record: unknown, key: unknown, value: unknown): object {
  return { ...expectRecord(record, "with-field", "record"), [expectText(key, "with-field", "key")]: value };
}
