function parseSum(text, start) {
  let { term, end } = parseProduct(text, start);
  while (text.charCodeAt(end) === 43) {
    const right = parseProduct(text, end + 1);
    term = { kind: "plus", left: term, right: right.term };
    end = right.end;
  }
  return { term, end };
}
function parseProduct(text, start) {
  const left = parseAtom(text, start);
  if (text.charCodeAt(left.end) !== 42) return left;
  const right = parseProduct(text, left.end + 1);
  return { term: { kind: "times", left: left.term, right: right.term }, end: right.end };
}
function parseAtom(text, i) {
  const code = text.charCodeAt(i);
  if (code === 40) {
    const { term, end } = parseSum(text, i + 1);
    if (text.charCodeAt(end) !== 41) throw new Error("Expected )");
    return { term, end: end + 1 };
  }
  if (code >= 48 && code <= 57) return { term: { kind: "digit", value: code - 48 }, end: i + 1 };
  throw new Error("Expected a digit");
}
function value(term) {
  switch (term.kind) {
    case "digit":
      return term.value;
    case "plus":
      return value(term.left) + value(term.right);
    default:
      return value(term.left) * value(term.right);
  }
}
const source = "(1+2*(3+4))*5+6*(7+(8*9+1)*2)+".repeat(20) + "0;";
export function main(n) {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += value(parseSum(source, 0).term);
  return sum;
}
