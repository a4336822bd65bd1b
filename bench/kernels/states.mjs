function count(text) {
  let words = 0;
  let state = 0;
  for (let i = 0; i !== text.length; i++) {
    const code = text.charCodeAt(i);
    switch (state) {
      case 0:
        if (code === 39) state = 2;
        else if (code !== 32) {
          state = 1;
          words++;
        }
        break;
      case 1:
        if (code === 32) state = 0;
        break;
      default:
        if (code === 39) state = 0;
    }
  }
  return words;
}
export const main = (n) => count("one two 'not these' three  ".repeat(n));
