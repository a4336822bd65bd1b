// A function gives its result, or a call to make and what to do with the result of that.
function run(step) {
  const waiting = [];
  for (;;) {
    if (typeof step === "object") {
      waiting.push(step.then);
      step = step.callee(step.argument);
    } else if (waiting.length > 0) step = waiting.pop()(step);
    else return step;
  }
}
const compose = (f, g) => (x) => ({ callee: g, argument: x, then: f });
export function main(n) {
  let all = (x) => x;
  for (let i = 0; i < n; i++) all = compose((x) => (x * 31 + i) & 65535, all);
  return run(all(1));
}
