// These are typed for numbers, and work on BigInts too.

export const quotient = (a: number, b: number): number => {
  const exact = a / b;
  return typeof exact === "bigint" ? exact : Math.trunc(exact);
};

export const modulo = (a: number, b: number): number => {
  const rest = a % b;
  if (rest === 0) return 0;
  return rest && rest < 0 !== b < 0 ? rest + b : rest;
};
