// A generated program of any size: functions of ten lines, each a loop around a match.
import { writeFileSync } from "node:fs";
import { join } from "node:path";

/** The constants differ from one function to the next. */
const constantsOf = (index) => ({ bonus: (index % 89) + 1, least: index % 5 });

function nuloopFunction(index) {
  const { bonus, least } = constantsOf(index);
  return `(FUNCTION walk${index}
| (walk${index} start)
    (WITH-LOOP loop
    | path <= start
    | total <= ${index}
      (MATCH path
      | *stop total
      | (*add x rest) (loop rest (+ total x ${bonus}))
      | (*scale x rest) WHERE (> x ${least}) (loop rest (* total x))
      | (OR (*scale _ rest) (*skip rest)) (loop rest (- total 1)))))`;
}

function rescriptFunction(index) {
  const { bonus, least } = constantsOf(index);
  return `let walk${index} = start => {
  let rec loop = (path, total) =>
    switch path {
    | Stop => total
    | Add(x, rest) => loop(rest, total + x + ${bonus})
    | Scale(x, rest) if x > ${least} => loop(rest, total * x)
    | Scale(_, rest) | Skip(rest) => loop(rest, total - 1)
    }
  loop(start, ${index})
}`;
}

const LANGUAGES = {
  nul: (indexes) => [
    "(TYPE Path | *stop | (*add Integer Path) | (*scale Integer Path) | (*skip Path))",
    "sample <= (*add 4 (*scale 3 (*skip *stop)))",
    ...indexes.map(nuloopFunction),
    `(EXPORT | sample ${indexes.map((index) => `| walk${index}`).join(" ")})`,
  ],
  res: (indexes) => [
    "type rec path = Stop | Add(int, path) | Scale(int, path) | Skip(path)",
    "let sample = Add(4, Scale(3, Skip(Stop)))",
    ...indexes.map(rescriptFunction),
  ],
};

/** Writes FOLDER/NAME.nul or FOLDER/NAME.res, and gives its path. */
export function writeProgram(folder, name, extension, functions) {
  const path = join(folder, `${name}.${extension}`);
  writeFileSync(path, `${LANGUAGES[extension]([...Array(functions).keys()]).join("\n")}\n`);
  return path;
}

/** What the function of this index must give for `sample`. */
export function answerOf(index) {
  const { bonus, least } = constantsOf(index);
  const added = index + 4 + bonus;
  return (3 > least ? added * 3 : added - 1) - 1;
}

export const functionCount = (quick) => (quick ? 20 : 2_000);
