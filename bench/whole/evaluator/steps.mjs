export const parsed = (value, at) => ({ ok: true, value, at });
export const stuck = (at) => ({ ok: false, value: null, at });

export const andThen = (step, next) => (step.ok ? next(step.value, step.at) : step);

export const expect = (tokens, at, wanted, next) => (tokens[at].value === wanted ? next(at + 1) : stuck(at));

export const name = (tokens, at) => (tokens[at].kind === "word" ? parsed(tokens[at].value, at + 1) : stuck(at));

export function chain(tokens, from, signs, operand, join) {
  let step = operand(tokens, from);
  while (step.ok) {
    const { value: left, at } = step;
    const { kind, value: sign } = tokens[at];
    if (kind !== "sign" || !signs.includes(sign)) break;
    step = andThen(operand(tokens, at + 1), (right, after) => parsed(join(sign, left, right), after));
  }
  return step;
}
