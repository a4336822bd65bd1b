const FIELD_START = 0;
const IN_FIELD = 1;
const IN_QUOTES = 2;
function count(state, text, i, fields) {
  for (; i < text.length; i++) {
    const code = text.charCodeAt(i);
    switch (state) {
      case FIELD_START:
        if (code === 34) state = IN_QUOTES;
        else if (code === 44 || code === 10) fields++;
        else state = IN_FIELD;
        break;
      case IN_FIELD:
        if (code === 44 || code === 10) {
          state = FIELD_START;
          fields++;
        }
        break;
      default:
        if (code === 34) state = FIELD_START;
    }
  }
  return fields;
}
export const fieldStart = (text, i, fields) => count(FIELD_START, text, i, fields);
export const inField = (text, i, fields) => count(IN_FIELD, text, i, fields);
export const inQuotes = (text, i, fields) => count(IN_QUOTES, text, i, fields);
const chunk = '1042,"Bolt, 5"" steel",,19.50,in stock\n'.repeat(10);
export function main(n) {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += fieldStart(chunk, 0, 0) + inField(chunk, 2, 0) + inQuotes(chunk, 7, 0);
  return sum;
}
