import { fieldName } from "../resolve/core.ts";
import type * as Core from "../resolve/core.ts";
import { Label } from "./assembler.ts";
import type { Builder } from "./builder.ts";
import { slice } from "./lists.ts";

export function patternVariables(pattern: Core.Pattern): Core.Variable[] {
  switch (pattern.kind) {
    case "any":
    case "literal":
      return [];
    case "name":
      return [pattern.variable];
    case "as":
      return [pattern.variable, ...patternVariables(pattern.pattern)];
    case "constructor":
      return pattern.fields.flatMap(patternVariables);
    case "list":
      return [...pattern.before, ...(pattern.rest ? [pattern.rest] : []), ...pattern.after].flatMap(patternVariables);
    case "record":
      return pattern.fields.flatMap((field) => patternVariables(field.pattern));
    case "or":
      return patternVariables(pattern.alternatives[0]!);
  }
}

/** Tests the value in `subject`, from left to right, and either gives the pattern's variables slots or goes to `fail`. */
export function compilePattern(out: Builder, pattern: Core.Pattern, subject: number, fail: Label): void {
  const { span } = pattern;
  const { slots } = out;
  const bind = (variable: Core.Variable): void => {
    // Only under an `OR` has the variable a slot already. Otherwise it can share the subject's, which never changes.
    const slot = slots.get(variable);
    if (slot === undefined) slots.set(variable, subject);
    else out.move(span, slot, subject);
  };
  const part = (inner: Core.Pattern, operation: "field" | "item", which: number): void => {
    if (inner.kind === "any") return;
    out.emit(span, operation, out.top, subject, which);
    compilePattern(out, inner, out.allot(), fail);
  };

  switch (pattern.kind) {
    case "any":
      return;
    case "name":
      return bind(pattern.variable);
    case "as":
      bind(pattern.variable);
      return compilePattern(out, pattern.pattern, subject, fail);
    case "literal":
      return out.emit(span, "expectValue", subject, out.constant(pattern.value), fail);
    case "constructor":
      out.emit(span, "expectTag", subject, out.constant(pattern.tag), fail);
      return pattern.fields.forEach((field, index) => part(field, "field", out.constant(fieldName(index))));
    case "record":
      if (pattern.fields.length === 0) out.emit(span, "expectField", subject, out.constant(null), fail);
      for (const { key } of pattern.fields) out.emit(span, "expectField", subject, out.constant(key), fail);
      return pattern.fields.forEach((field) => part(field.pattern, "field", out.constant(field.key)));
    case "list": {
      const { before, rest, after } = pattern;
      out.emit(span, rest ? "expectAtLeast" : "expectSize", subject, before.length + after.length, fail);
      before.forEach((item, index) => part(item, "item", index));
      after.forEach((item, index) => part(item, "item", index - after.length));
      if (!rest || rest.kind === "any") return;
      const middle = out.copy(span, subject);
      out.native(span, middle, 1, slice(out.surroundings.machine, before.length, after.length));
      return compilePattern(out, rest, middle, fail);
    }
    case "or": {
      for (const variable of patternVariables(pattern)) if (!slots.has(variable)) slots.set(variable, out.allot());
      const { top } = out;
      const matched = new Label();
      for (const alternative of pattern.alternatives) {
        const next = new Label();
        compilePattern(out, alternative, subject, next);
        out.jump(span, matched);
        out.place(next);
        out.top = top;
      }
      out.jump(span, fail);
      out.place(matched);
    }
  }
}
