const isDigit = (code) => code >= 48 && code <= 57;
const isLetter = (code) => code >= 97 && code <= 122;
function scan(text) {
  const tokens = [];
  for (let i = 0; i < text.length;) {
    const code = text.charCodeAt(i);
    if (code === 32 || code === 10) {
      i++;
    } else if (isDigit(code)) {
      let value = 0;
      while (i < text.length && isDigit(text.charCodeAt(i))) value = value * 10 + (text.charCodeAt(i++) - 48);
      tokens.push({ kind: "number", value });
    } else if (isLetter(code)) {
      const start = i;
      while (i < text.length && isLetter(text.charCodeAt(i))) i++;
      tokens.push({ kind: "name", value: text.slice(start, i) });
    } else {
      tokens.push({ kind: "symbol", value: code });
      i++;
    }
  }
  return tokens;
}
const weight = ({ kind, value }) => (kind === "name" ? value.length : value);
const page = "let total = (price + 125) * count - 7;\n".repeat(50);
export function main(n) {
  let sum = 0;
  for (let i = 0; i < n; i++) for (const token of scan(page)) sum += weight(token);
  return sum;
}
