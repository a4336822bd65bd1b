/** Whole programs, each made from a seed. */
import { circuitSteps } from "./circuits.ts";
import { call } from "./calls.ts";
import { closedSteps } from "./closed.ts";
import { bind, type Binding, type Context, Dice, type Signature, someData, someType } from "./context.ts";
import { expression, sequence, step } from "./expressions.ts";
import { flowSteps } from "./flows.ts";
import { functionGroup, loop } from "./functions.ts";
import { helperDefinitions, helperNames } from "./helpers.ts";
import { joinSteps } from "./joins.ts";
import { knotSteps } from "./knots.ts";
import { lendingSteps } from "./lending.ts";
import { listSteps } from "./lists.ts";
import { startGlobals } from "./outside.ts";
import { pipeSteps } from "./pipes.ts";
import { Program, someSetting } from "./program.ts";
import { putBackSteps } from "./put-backs.ts";
import { ringProgram } from "./rings.ts";
import { sequenceProgram } from "./sequences.ts";
import { sharingSteps } from "./sharing.ts";
import { stageSteps } from "./stages.ts";
import { nul, optional, type Tree } from "./tree.ts";
import { tupleSteps } from "./tuples.ts";

const CONSTRUCTORS = ["*leaf", "*one", "*link", "*node", "*none", "*some"];

const bars = (entries: string[]): Tree[] => entries.map((entry) => optional(`| ${entry}`));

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

/** A long chain of `USE` steps, whose names are seen by code that is within a dozen functions. */
function deeplyNested(outer: Context): Tree {
  const { dice } = outer;
  const names = dice.some(10, 13, (): Binding => ({ name: `used${dice.unique()}`, type: "number" }));
  const steps = names.map(({ name }, index) => optional(`(USE ${name} <= ((hide -> n next (next n)) ${index}))`));
  const context = bind({ ...outer, canAwait: false }, ...names);
  const { definition, members } = functionGroup(context);
  const inner = bind(context, ...members);
  return nul`(DO ${steps} ${definition} [${probeCalls(
    inner,
    members.filter(({ type }) => !(type as Signature).async),
  )} ${expression(inner, "any")}])`;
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
      [1, () => alone(probe(context, deeplyNested(context)))],
      [2, () => alone(...step({ ...context, depth: 2 }))],
    );
  });
  return [groups.flatMap(({ pieces }) => pieces as Tree[]), end];
}

const tried = (dice: Dice, modules: Record<string, Tree[]>) => Program.of(modules, { settings: [someSetting(dice)] });

/** Generated lists are short, so most of these are made to use a window at any size. */
function windowedProgram(dice: Dice, steps: (dice: Dice) => Tree[]): Program {
  const setting = someSetting(dice).map((options) => ({ ...options, helpersFrom: undefined }));
  const trial = { settings: [setting], mostSteps: 8000, shortList: dice.pick([0, 0, 3, undefined]) };
  return Program.of({ main: steps(dice) }, trial);
}

/** Each with its share, in a thousand. */
export const FAMILIES: Record<string, [share: number, make: (dice: Dice) => Program]> = {
  any: [170, (dice) => tried(dice, anyModules(dice))],
  lists: [110, (dice) => Program.of({ main: listSteps(dice) }, { settings: [someSetting(dice)], shortList: 0 })],
  circuits: [80, (dice) => windowedProgram(dice, circuitSteps)],
  lending: [100, (dice) => windowedProgram(dice, lendingSteps)],
  sharing: [20, (dice) => Program.of({ main: sharingSteps(dice) }, { settings: [[{}]], shortList: 0, isLinear: true })],
  tuples: [70, (dice) => tried(dice, { main: tupleSteps(dice) })],
  joins: [40, (dice) => tried(dice, { main: joinSteps(dice) })],
  closed: [60, (dice) => tried(dice, { main: closedSteps(dice) })],
  sequences: [60, sequenceProgram],
  flows: [90, (dice) => tried(dice, { main: flowSteps(dice) })],
  pipes: [10, (dice) => tried(dice, { main: pipeSteps(dice) })],
  stages: [30, (dice) => tried(dice, { main: stageSteps(dice) })],
  "put-backs": [20, (dice) => windowedProgram(dice, putBackSteps)],
  knots: [30, (dice) => tried(dice, { main: knotSteps(dice) })],
  rings: [106, (dice) => ringProgram(dice, false)],
  deep: [4, (dice) => ringProgram(dice, true)],
};

export function generate(seed: number, family?: string): Program {
  const dice = new Dice(seed);
  if (family) return FAMILIES[family][1](dice);
  return dice.choose(
    ...Object.values(FAMILIES).map(([share, make]): [number, () => Program] => [share, () => make(dice)]),
  );
}

function anyModules(dice: Dice): Record<string, Tree[]> {
  const box: Binding = { name: "box", type: "record" };
  const empty = { open: [], tail: [], free: [], takesPromise: false };
  let context: Context = { ...empty, dice, depth: 4, bindings: [box], canAwait: true };
  const start = [
    optional("(TYPE Tree | *leaf | (*one Tree) | (*link Any Tree) | (*node Tree Any Tree))"),
    optional("(TYPE (Maybe a) | *none | (*some a))"),
    ...helperDefinitions(dice),
    ...startGlobals(dice),
    optional(dice.pick(["box <= { a <= 1 | b <= 2 }", "(CONSTANT | box <= { a <= 1 | b <= 2 })"])),
  ];
  let main = start;
  let library: Tree[] | undefined;
  if (dice.chance(0.25)) [library, main, context] = twoModules(context, start);

  const [steps, end] = topLevel(context, dice.between(1, 3));
  dice.budget = 6;
  const last = dice.choose([1, () => loop(end, someData(end))], [3, () => expression({ ...end, depth: 3 }, "any")]);
  const exported = end.bindings.filter(() => dice.chance(0.15)).map(({ name }, index) => `out${index} <= ${name}`);
  main.push(...steps, ...(exported.length > 0 ? [optional(nul`(EXPORT ${bars(exported)})`)] : []), optional(last));

  return library ? { main, library } : { main };
}

/** Definitions of the main module that the library imports. Reading one throws until the library has run. */
const LATE: [Binding, definition: string][] = [
  [{ name: "late-number", type: "number" }, "late-number <= 2"],
  [{ name: "late-list", type: "list" }, "late-list <= [1 2]"],
  [{ name: "late-record", type: "record" }, "(CONSTANT | late-record <= { a <= 1 | b <= 2 })"],
  [{ name: "*late", type: "tree" }, "(TYPE Late | *late)"],
  [{ name: "*later", type: { parameters: ["number"], result: "tree" } }, "(TYPE Later | (*later Any))"],
  [
    { name: "late-twice", type: { parameters: ["number"], result: "number" } },
    "(FUNCTION late-twice | (late-twice n) (* 2 n))",
  ],
];

/** A library, and the start of a main module that imports all of it. Sometimes a pair of functions spans the two. */
function twoModules(start: Context, header: Tree[]): [Tree[], Tree[], Context] {
  const { dice } = start;
  const late = dice.chance(0.5) ? LATE.filter(() => dice.chance(0.5)) : [];
  const lateNames = bars(late.map(([{ name }]) => name));
  const [steps, end] = topLevel(
    bind(start, ...late.map(([binding]) => ({ ...binding, isLate: true }))),
    dice.between(1, 2),
  );
  dice.budget = 10;
  const pair = dice.chance(0.5) ? functionGroup(end, { isSplit: true }) : undefined;
  const context = bind(end, ...(pair?.members ?? []));
  const back = pair?.members[0];
  const shared = context.bindings.filter((binding) => binding !== back && !binding.isLate).map(({ name }) => name);

  const common = [...CONSTRUCTORS, ...helperNames(dice)];
  const library = [...header, ...steps];
  if (late.length > 0) library.unshift(optional(nul`(IMPORT (file "./main") ${lateNames})`));
  if (pair) library.push(optional(`(IMPORT (file "./main") | ${back.name} <= back)`), optional(pair.forms[1]));
  library.push(optional(nul`(EXPORT ${bars([...common, ...shared.map((name, at) => `in${at} <= ${name}`)])})`));
  const imports = bars([...common, ...shared.map((name, at) => `${name} <= in${at}`)]);
  const main = [nul`(IMPORT (file "./library") ${imports})`, ...late.map(([, definition]) => optional(definition))];
  if (late.length > 0) main.push(optional(nul`(EXPORT ${lateNames})`));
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
