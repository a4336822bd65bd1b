// A function gives its result, or a call to make and what to do with the result of that.
class Call {
  constructor(callee, argument, then) {
    this.callee = callee;
    this.argument = argument;
    this.then = then;
  }
}
function run(step) {
  const waiting = [];
  for (;;) {
    if (step instanceof Call) {
      waiting.push(step.then);
      step = step.callee(step.argument);
    } else if (waiting.length > 0) step = waiting.pop()(step);
    else return step;
  }
}
const compose = (f, g) => (x) => new Call(g, x, f);
export function main(n) {
  let all = (x) => x;
  for (let i = 0; i < n; i++) all = compose((x) => (x * 31 + i) & 65535, all);
  return run(all(1));
}
