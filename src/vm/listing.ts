/** Bytecode as text, for `nuloop compile --emit bytecode`. */
import { analyseSound } from "../analyse.ts";
import type { ResolveOptions } from "../analyse.ts";
import { show } from "../runtime/show.ts";
import { INSTRUCTION_SIZE, instructions, type Routine, SPREAD } from "./bytecode.ts";
import { Program } from "./program.ts";

const byCode = new Map<number, { name: string; operands: string }>(
  Object.entries(instructions).map(([name, { code, operands }]) => [
    code,
    { name: name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`), operands },
  ]),
);

/** Stands for `js`, which would otherwise be shown in full. */
const GLOBALS = { name: "js" };

export function listBytecode(input: string | Uint8Array, options: ResolveOptions): string {
  const program = new Program({ globals: GLOBALS, compileJavaScript: () => () => undefined });
  const routines = [program.compile(analyseSound(input, options)).routine];
  const listings = [];
  // The list grows as closures are met.
  for (const routine of routines) listings.push(listRoutine(routine, routines));
  return listings.join("\n");
}

function listRoutine(routine: Routine, routines: Routine[]): string {
  const { code, constants, handlers, offsets, source } = routine;
  const lines = [heading(routine)];
  for (let index = 0; index < offsets.length; index++) {
    const [opcode, ...words] = code.subarray(index * INSTRUCTION_SIZE, (index + 1) * INSTRUCTION_SIZE);
    const { name, operands } = byCode.get(opcode!)!;
    if (name === "closure") routines.push(constants[words[1]!] as Routine);
    const shown = words.flatMap((word, place) => {
      const kind = operands[place];
      if (kind === "s") return `s${word}`;
      if (kind === "k") return showConstant(constants[word]);
      if (kind === "l") return `-> ${word / INSTRUCTION_SIZE}`;
      if (kind === "n") return word === SPREAD && name !== "item" ? "@" : word;
      return [];
    });
    const handler = handlers[index];
    const guard = handler ? `, on a throw -> ${handler.target.address / INSTRUCTION_SIZE}` : "";
    const { line, column } = source!.position(offsets[index]!);
    const text = `${String(index).padStart(4)}  ${name.padEnd(15)} ${shown.join(" ")}`;
    lines.push(`${text.padEnd(50)} # ${line}:${column}${guard}`);
  }
  return `${lines.join("\n")}\n`;
}

function heading({ name, source, start, parameterCount, hasRest, async, slotCount }: Routine): string {
  const parameters = `parameters ${parameterCount}${hasRest ? " and a rest" : ""}`;
  return `${name} (${source!.place(start)}): ${parameters}, slots ${slotCount}${async ? ", may await" : ""}`;
}

function showConstant(value: unknown): string {
  return typeof value === "object" && value !== null && "name" in value ? String(value.name) : show(value);
}
