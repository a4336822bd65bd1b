const isDigit = (code) => code >= 48 && code <= 57;
const isLetter = (code) => code >= 97 && code <= 122;

function span(text, at, test) {
  while (at < text.length && test(text.charCodeAt(at))) at++;
  return at;
}

export function tokenize(text) {
  const tokens = [];
  for (let at = 0; at < text.length;) {
    const code = text.charCodeAt(at);
    if (code === 10 || code === 32) at++;
    else if (isDigit(code))
      tokens.push({ kind: "digits", value: Number(text.slice(at, (at = span(text, at, isDigit)))) });
    else if (isLetter(code)) tokens.push({ kind: "word", value: text.slice(at, (at = span(text, at, isLetter))) });
    else tokens.push({ kind: "sign", value: text[at++] });
  }
  tokens.push({ kind: "end", value: null });
  return tokens;
}
