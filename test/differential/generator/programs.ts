/** Whole programs, of one module or two, as a fast-check arbitrary. */
import fc from "fast-check";
import { call } from "./calls.ts";
import { bind, type Binding, type Context, Dice, type Signature, someData, someType } from "./context.ts";
import { expression, sequence, step } from "./expressions.ts";
import { functionGroup, loop } from "./functions.ts";
import { listSteps } from "./lists.ts";
import { flat, nul, optional, print, shrinks, type Tree } from "./tree.ts";
import { tupleSteps } from "./tuples.ts";

const HOST_NAMES = ["note", "keep", "hide", "watch", "modest", "stream", "later", "scribble", "tool"];
const CONSTRUCTORS = ["*leaf", "*one", "*link", "*node", "*none", "*some"];

const bars = (entries: string[]): Tree[] => entries.map((entry) => optional(`| ${entry}`));
const hostImport = (): Tree => optional(nul`(IMPORT (javascript "host") ${bars(HOST_NAMES)})`);

export class Program {
  /** Each piece is a module, and each of its pieces a step. */
  readonly tree: Tree;
  readonly isShrunk: boolean;

  constructor(tree: Tree, isShrunk = false) {
    this.tree = tree;
    this.isShrunk = isShrunk;
  }

  /** Laying the text out takes time, so only a program that someone will read gets that. */
  get files(): Record<string, string> {
    const text = ({ pieces }: Tree) =>
      pieces
        .map((piece) => (this.isShrunk ? print(piece) : flat(piece)))
        .filter(Boolean)
        .join("\n");
    const [main, library] = this.tree.pieces as Tree[];
    return library ? { "main.nul": text(main), "library.nul": text(library) } : { "main.nul": text(main) };
  }

  toString(): string {
    return Object.entries(this.files)
      .map(([name, text]) => `# ${name}\n${text}\n`)
      .join("");
  }
}

/** Reports a value, or what was thrown in its place, so that one throw does not end the program. */
function probe({ dice }: Context, subject: Tree): Tree {
  return optional(dice.chance(0.9) ? nul`(note (TRY ${subject} | thrown ["thrown" thrown]))` : nul`(note ${subject})`);
}

function probeCalls(context: Context, members: readonly Binding[]): Tree[] {
  const { dice } = context;
  // A member that is never called from outside is no entry to its group.
  const entries = members.filter(
    (member, index) => (index === 0 || dice.chance(0.4)) && context.bindings.includes(member),
  );
  return entries.flatMap((member) =>
    dice.some(1, 2, () => {
      const made = nul`(${call({ ...context, depth: 2 }, "any", member)})`;
      return probe(context, (member.type as Signature).async ? nul`(AWAIT ${made})` : made);
    }),
  );
}

function topLevel(start: Context, count: number): [Tree[], Context] {
  const { dice } = start;
  const [groups, end] = sequence(start, count, (outer) => {
    const context = { ...outer, depth: dice.between(2, 7) };
    dice.budget = dice.pick([3, 8, 15, 30]);
    const alone = (tree: Tree, next = context): [Tree, Context] => [{ pieces: [tree] }, next];
    return dice.choose(
      [
        10,
        (): [Tree, Context] => {
          const { definition, members } = functionGroup(context);
          const next = bind(context, ...members);
          dice.budget = 3;
          return [{ pieces: [optional(definition), ...probeCalls(next, members)] }, next];
        },
      ],
      [3, () => alone(probe(context, loop(context, someData(context))))],
      [3, () => alone(probe(context, expression(context, someType(context))))],
      [2, () => alone(...step({ ...context, depth: 2 }))],
    );
  });
  return [groups.flatMap(({ pieces }) => pieces as Tree[]), end];
}

function generate(dice: Dice): Program {
  const special = dice.choose([4, () => null], [4, () => listSteps(dice)], [2, () => tupleSteps(dice)]);
  if (special) return new Program({ pieces: [{ pieces: [hostImport(), ...special] }] });
  const box: Binding = { name: "box", type: "record" };
  const empty = { open: [], tail: [], free: [], takesPromise: false };
  let context: Context = { ...empty, dice, depth: 4, bindings: [box], canAwait: true };
  const start = [
    hostImport(),
    optional("(TYPE Tree | *leaf | (*one Tree) | (*link Any Tree) | (*node Tree Any Tree))"),
    optional("(TYPE (Maybe a) | *none | (*some a))"),
    optional(dice.pick(["box <= { a <= 1 | b <= 2 }", "(CONSTANT | box <= { a <= 1 | b <= 2 })"])),
  ];
  let main = start;
  let library: Tree[] | undefined;
  if (dice.chance(0.2)) [library, main, context] = twoModules(context, start);

  const [steps, end] = topLevel(context, dice.between(1, 3));
  dice.budget = 6;
  const last = dice.choose([1, () => loop(end, someData(end))], [3, () => expression({ ...end, depth: 3 }, "any")]);
  const exported = end.bindings.filter(() => dice.chance(0.15)).map(({ name }, index) => `out${index} <= ${name}`);
  main.push(...steps, ...(exported.length > 0 ? [optional(nul`(EXPORT ${bars(exported)})`)] : []), optional(last));

  return new Program({ pieces: library ? [{ pieces: main }, { pieces: library }] : [{ pieces: main }] });
}

/** A library, and the start of a main module that imports all of it. Sometimes a pair of functions spans the two. */
function twoModules(start: Context, header: Tree[]): [Tree[], Tree[], Context] {
  const { dice } = start;
  const [steps, end] = topLevel(start, dice.between(1, 2));
  dice.budget = 10;
  const pair = dice.chance(0.5) ? functionGroup(end, { isSplit: true }) : undefined;
  const context = bind(end, ...(pair?.members ?? []));
  const back = pair?.members[0];
  const shared = context.bindings.filter((binding) => binding !== back).map(({ name }) => name);

  const library = [...header, ...steps];
  if (pair) library.push(optional(`(IMPORT (file "./main") | ${back.name} <= back)`), optional(pair.forms[1]));
  library.push(optional(nul`(EXPORT ${bars([...CONSTRUCTORS, ...shared.map((name, at) => `in${at} <= ${name}`)])})`));
  const imports = bars([...CONSTRUCTORS, ...shared.map((name, at) => `${name} <= in${at}`)]);
  const main = [hostImport(), nul`(IMPORT (file "./library") ${imports})`];
  if (pair) main.push(optional(pair.forms[0]), optional(`(EXPORT | back <= ${back.name})`));
  return [
    library,
    [
      ...main,
      ...probeCalls(
        context,
        context.bindings.filter(({ type }) => typeof type === "object"),
      ),
    ],
    context,
  ];
}

class Programs extends fc.Arbitrary<Program> {
  generate(random: fc.Random): fc.Value<Program> {
    return new fc.Value(generate(new Dice(random)), 0);
  }

  canShrinkWithoutContext(_value: unknown): _value is Program {
    return false;
  }

  shrink({ tree }: Program, place: unknown): fc.Stream<fc.Value<Program>> {
    return new fc.Stream(shrinks(tree, place as number)).map(
      ([smaller, next]) => new fc.Value(new Program(smaller, true), next),
    );
  }
}

export const programs = new Programs();
