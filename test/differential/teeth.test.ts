/** The comparison is only worth running if it can fail. Each fault is planted in the output of one small program. */
import { describe, expect, test } from "vitest";
import { compare, type Disagreement, type Trial } from "./compare.ts";
import { faults } from "./faults.ts";
import { Program } from "./generator/program.ts";
import { nul, optional, typed } from "./generator/tree.ts";
import { shrink } from "./search.ts";

const TRIAL: Trial = { settings: [[{}]], shortList: 0 };

const PROGRAMS: Record<keyof typeof faults, string> = {
  "assigning arguments one by one": `
    (FUNCTION turn | (turn 0 a b) [a b] | (turn n a b) (turn (- n 1) (+ a b) (- a b)))
    (turn 3 5 2)`,
  "skipping the copy for each iteration": `
    (FUNCTION count | (count 0) null | (count n) (DO (keep -> n) (count (- n 1))))
    (count 3)`,
  "continuing the innermost loop, whichever was meant": `
    (WITH-LOOP rows | row <= 0
      (WITH-LOOP cells | cell <= 0
        (COND | (= row 2) null | (= cell 2) (rows (+ row 1)) | _ (DO (note [row cell]) (cells (+ cell 1))))))`,
  "pushing onto a list without copying it first": `
    (FUNCTION grow | (grow 0 xs) xs | (grow n xs) (DO (note [@xs n]) (grow (- n 1) xs)))
    (grow 2 (hide [1]))`,
  "changing a window that is shared": `
    (FUNCTION grow | (grow 0 xs old) [(show xs) (show old)] | (grow n xs _) (grow (- n 1) [n @xs] xs))
    (grow 3 [] [])`,
  "letting out a record with a window in it": `
    (note (fold { items <= [] } [1 2 3] -> state n { items <= [n @state.items] }))`,
  "letting out a window": `
    (FUNCTION upto | (upto 0 xs) xs | (upto n xs) (upto (- n 1) [n @xs]))
    (note (upto 3 []))`,
  "knowing every leaf by its identity": `
    (TYPE Tree | *leaf | (*one Tree))
    (FUNCTION empty? | (empty? *leaf) true | (empty? _) false)
    [(empty? *leaf) (empty? (hide { "$" <= "leaf" }))]`,
  "taking every field to be there": `
    (FUNCTION across | (across { x }) x | (across _) "none")
    (across (hide { y <= 1 }))`,
  "updating a record in place": `
    (FUNCTION move | (move point 0) point | (move point n) (move { @point | x <= n } (- n 1)))
    start <= (hide { x <= 0 | y <= 0 })
    [(move start 2) start]`,
};

describe("the comparison catches a compiler that is", () => {
  test.each(Object.entries(PROGRAMS))("%s", async (name, source) => {
    const { files } = Program.of({ main: [nul`${source}`] }, TRIAL);
    expect(await compare(files, TRIAL)).toBe("agree");
    const found = await compare(files, { ...TRIAL, tamper: faults[name] });
    // The fault must show as a wrong answer, not as JavaScript that it has left broken.
    expect(found).toMatchObject({ kind: "differs", text: expect.not.stringMatching(/SyntaxError|ReferenceError/) });
  });
});

test("a disagreement is shrunk to what it needs", async () => {
  const item = typed("number", nul`(+ ${typed("number", "n")} (* 2 3))`);
  const turn = nul`(DO ${optional("(note n)")} (note [@xs ${item}]) (grow (- n 1) xs))`;
  const steps = [
    "(note 1)",
    nul`(FUNCTION grow | (grow 0 xs) xs | (grow n xs) ${turn})`,
    "(grow 2 (hide [1]))",
    "(note 2)",
  ];
  const trial = { ...TRIAL, tamper: faults["pushing onto a list without copying it first"] };
  const program = Program.of({ main: steps.map(optional) }, trial);
  const [small] = await shrink(program, (await compare(program.files, trial)) as Disagreement, trial);
  expect(small.readableFiles["main.nul"].split("\n").slice(1)).toEqual([
    "(FUNCTION grow | (grow 0 xs) xs | (grow n xs) (DO (note [@xs 0]) (grow (- n 1) xs)))",
    "(grow 2 (hide [1]))",
  ]);
});
