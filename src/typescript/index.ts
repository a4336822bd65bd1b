/** The types of JavaScript's modules and globals, from the project's own `typescript`. */
import { realpathSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Basis, Declarations } from "../program/host.ts";
import type * as F from "../foreign.ts";
import { Answers } from "./answers.ts";
import { type Answer, importerIn, nodeModules, type Question, type Subject } from "./questions.ts";
import { Sessions } from "./sessions.ts";
import { MISSING, Stamps } from "./stamps.ts";

const PACKAGE = "node_modules/typescript/package.json";

export interface TypeScriptOptions {
  /** `false` keeps no answers on disk. */
  readonly cache?: boolean;
  /** Tells this build of Nuloop from others, whose answers may be in another form. */
  readonly build: string;
}

/** Making one costs nothing. It reads the disk at its first question, and loads TypeScript at the first that is new. */
export class TypeScriptTypes implements Declarations {
  readonly #options: TypeScriptOptions;
  readonly #stamps = new Stamps();
  readonly #sessions = new Sessions(this.#stamps);
  readonly #subjects = new Map<string, Answers>();
  /** By an importer's real folder and the specifier, with the specifier as the subject spells it. */
  readonly #imports = new Map<string, readonly [Answers, string | null] | null>();
  /** The real folder of each importer. */
  readonly #folders = new Map<string, string>();
  #mayHaveChanged = false;
  #saving: NodeJS.Immediate | undefined;

  constructor(options: TypeScriptOptions) {
    this.#options = options;
  }

  value(name: F.ForeignName): F.ForeignValue | "absent" | null {
    return this.#askByName("value", name) as F.ForeignValue | "absent" | null;
  }

  type(name: F.ForeignName): F.ForeignDefinition | "absent" | null {
    return this.#askByName("type", name) as F.ForeignDefinition | "absent" | null;
  }

  shape(id: string): F.ForeignShape | null {
    return this.#askById(["shape", id]) as F.ForeignShape | null;
  }

  member(id: string, name: string): F.ForeignValue | "absent" | null {
    return this.#askById(["member", id, name]) as F.ForeignValue | "absent" | null;
  }

  basesOf(id: string): Basis[] {
    return this.#knowing(id).map(({ subject }) => ({ importer: importerIn(subject), specifier: subject.specifier }));
  }

  stampOf(basis: Basis): string {
    return this.#find(basis)?.[0].stamp ?? "none";
  }

  refresh(): void {
    this.#mayHaveChanged = true;
    this.#folders.clear();
  }

  /** The project's own files whose making or changing could change an answer. */
  watched(): string[] {
    return this.#stamps.paths().filter((path) => !/[\\/]node_modules([\\/]|$)/.test(path));
  }

  /** Writes the cache, and ends TypeScript's process if it has one. A later question starts it again. */
  close(): void {
    this.#save();
    this.#sessions.close();
  }

  #save(): void {
    clearImmediate(this.#saving);
    this.#saving = undefined;
    for (const answers of this.#subjects.values()) answers.save();
  }

  #dropStale(): void {
    const mayHaveChanged = this.#mayHaveChanged;
    this.#mayHaveChanged = false;
    if (!mayHaveChanged || !this.#stamps.refresh()) return;
    this.close();
    this.#imports.clear();
    for (const [key, answers] of this.#subjects) if (!answers.isCurrent()) this.#subjects.delete(key);
  }

  #knowing(id: string): Answers[] {
    this.#dropStale();
    return [...this.#subjects.values()].filter(({ origins }) => origins.has(id));
  }

  #askByName(kind: "value" | "type", name: F.ForeignName): Answer {
    const found = this.#find(name);
    return found && this.#ask(found[0], [kind, found[1], ...name.path]);
  }

  /** A package may add members to a type that is not its own, so none is absent while some subject has it. */
  #askById(question: Question & { 1: string }): Answer {
    const key = JSON.stringify(question);
    const isNew = (answers: Answers): number => Number(answers.get(key) === undefined);
    let answer: Answer = null;
    for (const answers of this.#knowing(question[1]).sort((one, other) => isNew(one) - isNew(other))) {
      answer = this.#ask(answers, question);
      if (answer !== "absent") break;
    }
    return answer;
  }

  #ask(answers: Answers, question: Question): Answer {
    const key = JSON.stringify(question);
    if (answers.get(key) === undefined) answers.load();
    if (answers.get(key) === undefined) {
      const answer = this.#sessions.answer(answers, question);
      if (answer === undefined) return null;
      // As a later process will read it.
      answers.set(key, JSON.parse(JSON.stringify(answer)) as Answer);
      this.#saving ??= setImmediate(() => this.#save());
    }
    return answers.get(key)!;
  }

  #find({ importer, specifier }: Basis): readonly [Answers, string | null] | null {
    this.#dropStale();
    if (!this.#folders.has(importer)) this.#folders.set(importer, dirname(realPath(importer)));
    const folder = this.#folders.get(importer)!;
    const key = specifier === null ? folder : `${folder}\0${specifier}`;
    if (!this.#imports.has(key)) this.#imports.set(key, this.#locate(folder, specifier));
    return this.#imports.get(key)!;
  }

  #locate(from: string, written: string | null): readonly [Answers, string | null] | null {
    const stamps = this.#stamps;
    const own = dirname(fileURLToPath(import.meta.url));
    const manifest = stamps.findUp(from, PACKAGE) ?? stamps.findUp(own, PACKAGE);
    if (!manifest) return null;
    const mark = stamps.findUp(from, "package.json", "tsconfig.json", "node_modules");
    const home = mark ? dirname(mark) : resolve(from, "/");
    const specifier = written === null ? null : this.#fromHome(written, from, home);
    if (specifier === undefined) return null;
    const subject: Subject = {
      typescript: dirname(realPath(manifest)),
      home,
      config: stamps.findUp(home, "tsconfig.json"),
      specifier: specifier !== null && nodeModules().includes(specifier) ? null : specifier,
    };
    const key = JSON.stringify(subject);
    if (!this.#subjects.has(key)) {
      const { cache, build } = this.#options;
      const project = stamps.findUp(home.replace(/[/\\]node_modules(?:[/\\].*)?$/s, ""), "package.json");
      const modules = project ? join(project, "../node_modules") : join(manifest, "../..");
      const folder = cache === false ? null : join(modules, ".cache/nuloop/typescript");
      this.#subjects.set(key, new Answers(subject, folder, stamps, build));
    }
    return [this.#subjects.get(key)!, specifier];
  }

  /** Gives `undefined` for a module that plainly has no declarations. */
  #fromHome(specifier: string, from: string, home: string): string | undefined {
    if (nodeModules().includes(`node:${specifier}`)) return `node:${specifier}`;
    if (!/^\.\.?(\/|$)/.test(specifier)) return specifier;
    let path: string;
    try {
      const url = new URL(specifier, pathToFileURL(join(from, sep)));
      // A bundler gives `?raw` and `?worker` meanings of their own.
      if (url.search) return undefined;
      path = fileURLToPath(url);
    } catch {
      return undefined;
    }
    const [, stem, kind] = /^(.*)\.([cm]?)js$/.exec(path) ?? [];
    const beside = [`${stem}.d.${kind}ts`, `${stem}.${kind}ts`, `${stem}.tsx`];
    if (stem && beside.every((each) => this.#stamps.of(each) === MISSING)) return undefined;
    const way = relative(home, path);
    return (isAbsolute(way) ? way : `./${way}`).replaceAll("\\", "/");
  }
}

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}
