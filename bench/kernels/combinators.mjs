const failed = { $: "failed" };
const satisfy = (test) => (text, at) => {
  const c = text.charCodeAt(at);
  return test(c) ? { $: "ok", a: c, b: at + 1 } : failed;
};
const convert = (p, f) => (text, at) => {
  const step = p(text, at);
  return step.$ === "ok" ? { $: "ok", a: f(step.a), b: step.b } : failed;
};
const both = (p, q, f) => (text, at) => {
  const first = p(text, at);
  if (first.$ !== "ok") return failed;
  const second = q(text, first.b);
  return second.$ === "ok" ? { $: "ok", a: f(first.a, second.a), b: second.b } : failed;
};
const either = (p, q) => (text, at) => {
  const step = p(text, at);
  return step.$ === "failed" ? q(text, at) : step;
};
const repeated = (p, start, f) => (text, at) => {
  for (let total = start; ;) {
    const step = p(text, at);
    if (step.$ !== "ok") return { $: "ok", a: total, b: at };
    total = f(total, step.a);
    at = step.b;
  }
};
const knot = (make) => {
  const parser = make((text, at) => parser(text, at));
  return parser;
};
const sign = (code) => satisfy((c) => c === code);

const digit = convert(
  satisfy((c) => c >= 48 && c <= 57),
  (c) => c - 48,
);
const items = knot((inner) =>
  repeated(
    either(
      digit,
      both(
        sign(40),
        both(inner, sign(41), (a) => a),
        (_, a) => a * 2,
      ),
    ),
    0,
    (a, b) => (a + b) & 65535,
  ),
);

export const main = (n) => items(`${"12(3(45)6)(7(8(9)))".repeat(n)}.`, 0).a;
