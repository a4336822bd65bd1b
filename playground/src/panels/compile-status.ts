import type { Analysis } from "../compiler/analyse.ts";
import { byId, setStatus } from "../dom.ts";
import { count } from "../words.ts";

export function showCompiling(): void {
  setStatus(byId("compile-status"), "Compiling…", "busy");
}

export function showCompiled({ diagnostics, calls, callCount, failure }: Analysis): void {
  const status = byId("compile-status");
  if (failure !== undefined) return setStatus(status, "Not compiled", "error");
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  const warnings = diagnostics.length - errors;
  const parts = [errors > 0 ? count(errors, "error") : "Compiled"];
  if (warnings > 0) parts.push(count(warnings, "warning"));
  if (calls.length < callCount) parts.push(`the first ${count(calls.length, "call")} marked`);
  setStatus(status, parts.join(", "), errors > 0 ? "error" : warnings > 0 ? "warning" : "good");
}
