/** How many columns text takes in an editor, so that what is aligned under it looks aligned. */

const PLAIN = /^[ -~]*$/;
const INVISIBLE = /[\p{Mn}\p{Me}\p{Cf}]/u;
const WIDE = /[\p{Emoji_Presentation}\p{Script=Han}\u1100-\u115f\u3000-\u30ff\uac00-\ud7a3\uff01-\uff60]/u;

export function widthOf(line: string): number {
  if (PLAIN.test(line)) return line.length;
  let width = 0;
  for (const character of line) width += INVISIBLE.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return width;
}

export function firstLineWidth(text: string): number {
  const end = text.indexOf("\n");
  return widthOf(end < 0 ? text : text.slice(0, end));
}

/** The column that is reached by writing `text` at `column`. */
export function columnAfter(column: number, text: string): number {
  const start = text.lastIndexOf("\n") + 1;
  return start === 0 ? column + widthOf(text) : widthOf(text.slice(start));
}
