/**
 * The import graph of a program, with what is known of each module, and the one rule for when that is stale: its text
 * has changed, or something that it has read of another module.
 *
 * A module reads *aspects* of others: the exports in an outline, where an import leads, a part of an interface, or
 * JavaScript's declarations. Each is noted with a fingerprint. Modules are judged and made from the bottom up, a cycle
 * as one, so nothing here recurses along imports.
 */
import { Analysis, type Part, type Surroundings } from "../analysis.ts";
import { components, reachable } from "../optimize/graph.ts";
import type { Open } from "../resolve/imports.ts";
import { type Continuing, resolve } from "../resolve/index.ts";
import { libraryName } from "../resolve/library.ts";
import { outlineOf } from "../resolve/outline.ts";
import { type ParsedFile, parseFile } from "../syntax/index.ts";
import { type File, Files } from "./files.ts";
import { noting } from "./foreign-reads.ts";
import type { Basis, Host } from "./host.ts";
import { encodeRecord, flattenExports, type Group, type Held, ModuleRecord, restoreRecord } from "./records.ts";
import { DEFINITIONS, PLACES, TYPES } from "../types/index.ts";

export interface GraphOptions {
  /** It is used for one state of the files, and so notes no reads. */
  readonly isPassing?: boolean;
  /** The parts, other than the types, that a record from the cache may have read. */
  readonly parts?: readonly Part<unknown>[];
  /** Analyses that the caller keeps, which stand in place of their files. */
  readonly analyses?: Map<string, Analysis>;
}

/** How a product stands to the parts of its module's interface. */
export interface Others {
  /** Importers will ask for these, so they are made while the analysis is at hand. */
  readonly wanted: readonly Part<unknown>[];
  /** Whether the product has the checker's warnings. One of a module with errors never does. */
  readonly hasTypes: boolean;
}

const LINK = "link ";
const DECLARED = "declared ";
/** One entry of a part. The whole of that is noted beside it, since while that is the same no entry need be looked at. */
const [ENTRY, WHOLE] = ["entry ", "whole "];

const partOfEntry = (aspect: string): string => aspect.slice(ENTRY.length, aspect.indexOf(" ", ENTRY.length));

export class Graph {
  readonly files: Files;
  readonly #host: Host;
  readonly #options: GraphOptions;
  readonly #parts = new Map<string, Part<unknown>>();
  readonly #records = new WeakMap<File, ModuleRecord>();
  /** By path, so that a host that never saves keeps no record of an old text. */
  readonly #unsaved = new Map<string, ModuleRecord>();
  /** The groups for which a part is being made. */
  readonly #making = new Map<Part<unknown>, Set<Group>>();
  #contents = 0;

  constructor(host: Host, options: GraphOptions = {}) {
    const { analyses } = options;
    const { readFile, cache } = host;
    this.#host = host;
    this.#options = options;
    for (const part of [TYPES, PLACES, DEFINITIONS, ...(options.parts ?? [])]) this.#parts.set(part.name, part);
    const reading = readFile && analyses && ((path: string) => analyses.get(path)?.source.text ?? readFile(path));
    this.files = new Files({ ...host, readFile: reading ?? readFile }, (file) => {
      const record = new ModuleRecord(file, cache?.digest(file.input!) ?? String(this.#contents++));
      this.#records.set(file, record);
      const known = analyses?.get(file.path);
      if (known?.source.text === file.input) file.outline = outlineOf(known.syntax, known.syntaxErrors);
      const stored = cache?.load(file.path);
      if (stored) restoreRecord(record, stored);
    });
  }

  #portable(path: string): string {
    return (!libraryName(path) && this.#host.cache?.portable(path)) || path;
  }

  #local(name: string): string {
    const { cache } = this.#host;
    return !cache || libraryName(name) ? name : cache.local(name);
  }

  /** The name that the program knows a module by. */
  readonly #known = (name: string): string => this.files.get(this.#local(name)).path;

  /** Up to date, or `undefined` if the file cannot be read. */
  #record(path: string): ModuleRecord | undefined {
    const record = this.#records.get(this.files.get(path));
    if (record && !this.#options.isPassing) this.#settle(record);
    return record;
  }

  #imports(record: ModuleRecord): ModuleRecord[] {
    return this.files.imports(record.file).map((file) => this.#records.get(file)!);
  }

  /** Finds the groups below a module, and drops what is stale in them. */
  #settle(root: ModuleRecord): void {
    const { revision } = this.files;
    const isOpen = ({ settled }: ModuleRecord): boolean => settled !== revision;
    if (!isOpen(root)) return;
    for (const members of components([root], (record) => this.#imports(record).filter(isOpen))) {
      // Judging an earlier group may have led here.
      if (!isOpen(members[0]!)) continue;
      const group = this.#groupOf(members);
      for (const record of members) {
        [record.group, record.settled] = [group, revision];
        for (const { importers } of this.#imports(record)) importers.add(record.file.path);
      }
      if (!members.every((record) => this.#isCurrent(record))) for (const record of members) record.reset();
      for (const record of members) this.#note(record, record, "group");
    }
  }

  /** This file may have changed, and no other. Only it and the modules above it are judged again. */
  refreshOne(path: string): void {
    const edited = this.#records.get(this.files.get(path));
    if (!edited) return this.files.refresh();
    const above = reachable([edited], ({ importers }) =>
      [...importers].flatMap((importer) => this.#records.get(this.files.get(importer)) ?? []),
    );
    for (const record of above) {
      record.settled = record.file.linked = 0;
      record.ready.clear();
    }
    this.files.forget(edited.file);
  }

  /** In an order that does not depend on where the cycle was entered. */
  #groupOf(members: ModuleRecord[]): Group {
    if (members.length === 1) return { members, fingerprint: "" };
    const names = new Map(members.map((record) => [record, this.#portable(record.file.path)]));
    members.sort((one, other) => (names.get(one)! < names.get(other)! ? -1 : 1));
    const contents = members.map((record) => `${names.get(record)!} ${record.digest}`);
    return { members, fingerprint: this.#digest(contents.join("\n")) };
  }

  #isCurrent({ reads }: ModuleRecord): boolean {
    for (const [name, aspects] of reads) {
      const other = this.#records.get(this.files.get(this.#local(name)));
      const isSame = (aspect: string): boolean => !!other && this.#fingerprint(other, aspect) === aspects.get(aspect);
      for (const aspect of aspects.keys()) {
        const isSpared = aspect.startsWith(WHOLE) || (aspect.startsWith(ENTRY) && isSame(WHOLE + partOfEntry(aspect)));
        if (!isSpared && !isSame(aspect)) return false;
      }
    }
    return true;
  }

  #digest(text: string): string {
    return this.#host.cache?.digest(text) ?? text;
  }

  #fingerprint(record: ModuleRecord, aspect: string): string {
    const { file } = record;
    if (aspect === "group") return record.group.fingerprint;
    if (aspect === "defined") return this.#digest(file.outline.defined.join(" "));
    if (aspect === "exports") {
      const { exports, syntaxErrors } = file.outline;
      return (record.exportsFingerprint ??= this.#digest(JSON.stringify([flattenExports(exports), syntaxErrors])));
    }
    if (aspect.startsWith(LINK)) {
      const link = this.files.link(file, aspect.slice(LINK.length));
      return link.problem ? link.problem.message : `${link.hasJavaScript ? "+" : " "}${this.#portable(link.file.path)}`;
    }
    if (aspect.startsWith(DECLARED)) {
      const [importer, specifier] = JSON.parse(aspect.slice(DECLARED.length)) as [string, string | null];
      return this.#host.foreign?.stampOf?.({ importer: this.#local(importer), specifier }) ?? "";
    }
    if (aspect.startsWith(ENTRY)) return this.#entryFingerprint(record, aspect);
    const part = this.#parts.get(aspect.startsWith(WHOLE) ? aspect.slice(WHOLE.length) : aspect)!;
    const held = this.#held(record, part);
    // A warning gives a place with the file's name, which depends on where the command was run.
    const name = part === PLACES ? file.path : "";
    return (held.fingerprint ??= this.#digest(name + this.#textOf(held, part)));
  }

  #entryFingerprint(record: ModuleRecord, aspect: string): string {
    const part = this.#parts.get(partOfEntry(aspect))!;
    const held = this.#held(record, part);
    const known = (held.entries ??= new Map<string, string>());
    if (!known.has(aspect)) {
      const key = aspect.slice(ENTRY.length + part.name.length + 1);
      const text = part.encodeEntry!(this.#valueOf(held, part), key, (path) => this.#portable(path));
      known.set(aspect, this.#digest(text));
    }
    return known.get(aspect)!;
  }

  #textOf(held: Held, part: Part<unknown>): string {
    return (held.text ??= part.encode(held.value, (path) => this.#portable(path)));
  }

  #note({ reads }: ModuleRecord, other: ModuleRecord, aspect: string): void {
    if (this.#options.isPassing) return;
    const name = this.#portable(other.file.path);
    const aspects = reads.get(name) ?? reads.set(name, new Map()).get(name)!;
    if (!aspects.has(aspect)) aspects.set(aspect, this.#fingerprint(other, aspect));
  }

  /** Makes the part for the module, and first for all that it leads to. */
  #held(root: ModuleRecord, part: Part<unknown>): Held {
    const { name } = part;
    this.#parts.set(name, part);
    this.#settle(root);
    if (!root.parts.has(name)) this.#makeBelow(root, part, true);
    return root.parts.get(name)!;
  }

  #makeBelow(root: ModuleRecord, part: Part<unknown>, withRoot: boolean): void {
    const { name } = part;
    const { revision } = this.files;
    const isOpen = ({ ready }: ModuleRecord): boolean => ready.get(name) !== revision;
    for (const members of components([root], (record) => this.#imports(record).filter(isOpen))) {
      const { group } = members[0]!;
      if (group === root.group && !withRoot) continue;
      if (!group.members.every(({ parts }) => parts.has(name))) {
        const isSpare = this.#host.savesMemory && group.members.every(({ analysis }) => !analysis);
        this.#make(group, part);
        if (isSpare) this.#letGo(group);
      }
      for (const { ready } of group.members) ready.set(name, revision);
    }
  }

  /** Whoever wants one part of an interface will want its types too. */
  #letGo({ members }: Group): void {
    this.#held(members[0]!, TYPES);
    for (const record of members) record.release();
  }

  #make(group: Group, part: Part<unknown>): void {
    const { members } = group;
    const making = this.#making.get(part) ?? this.#making.set(part, new Set()).get(part)!;
    // An analysis takes the problems of a pass only once.
    for (const record of members) if (record.ran.has(part)) record.release();
    making.add(group);
    try {
      const values = part.make(members.map((record) => this.#analysisOf(record)));
      members.forEach((record, index) => {
        record.ran.add(part);
        if (record.parts.has(part.name)) return;
        record.parts.set(part.name, { value: values[index] });
        this.#unsaved.set(record.file.path, record);
      });
    } finally {
      making.delete(group);
    }
    // Later, an importer's need of these would cost another parse and check of this module, and of all below it.
    for (const other of part === TYPES ? [PLACES, DEFINITIONS] : [])
      if (!members.every(({ parts }) => parts.has(other.name))) this.#make(group, other);
  }

  #valueOf<Value>(held: Held, part: Part<Value>): Value {
    return (held.value ??= part.decode(held.text!, this.#known)) as Value;
  }

  /** Gives `null` if the file cannot be read. */
  part<Value>(path: string, part: Part<Value>): Value | null {
    const record = this.#record(path);
    return record ? this.#valueOf(this.#held(record, part), part) : null;
  }

  /**
   * Something that is made of one module alone, that no other reads, and that is kept for as long as `fits` says and the
   * module is not stale. One that is encoded as nothing is not cached. Making it uses up the analysis.
   */
  product<Value>(path: string, part: Part<Value>, fits: (value: Value) => boolean, others: Others): Value {
    const record = this.#record(path)!;
    this.#parts.set(part.name, part);
    const held = record.parts.get(part.name);
    if (held && fits(this.#valueOf(held, part))) return held.value as Value;
    // An importer may have had the types checked already, and what is reported must not depend on that.
    if (record.ran.has(TYPES) && (!others.hasTypes || record.analysis!.reporter.failed)) record.release();
    try {
      for (const each of others.wanted) this.#held(record, each);
      const [value] = part.make([this.#analysisOf(record)]);
      record.parts.set(part.name, { value });
      this.#unsaved.set(record.file.path, record);
      return value!;
    } finally {
      record.release();
    }
  }

  /** Whether the module has the product, or the part, and it is not stale. */
  has(path: string, { name }: Part<unknown>): boolean {
    return this.#record(path)?.parts.has(name) === true;
  }

  release(path: string): void {
    this.#records.get(this.files.get(path))?.release();
  }

  /** Gives the cache what is new. */
  save(): void {
    const { cache } = this.#host;
    for (const record of cache ? this.#unsaved.values() : []) {
      if (record.file.outline.syntaxErrors.length > 0) continue;
      const textOf = (name: string): string | null => {
        const held = record.parts.get(name)!;
        return (held.text ?? this.#textOf(held, this.#parts.get(name)!)) || null;
      };
      cache!.store(record.file.path, encodeRecord(record, textOf));
    }
    this.#unsaved.clear();
  }

  /** Gives `null` if the file cannot be read. */
  analysis(path: string, continuing?: Continuing): Analysis | null {
    const record = this.#record(path);
    return record ? this.#analysisOf(record, continuing) : null;
  }

  #analysisOf(record: ModuleRecord, continuing?: Continuing): Analysis {
    if (record.analysis) return record.analysis;
    const { file } = record;
    const analyse = (parsed: ParsedFile): Analysis => {
      const resolved = resolve(parsed, this.#opener(record, parsed.reporter.dependencies), continuing);
      return new Analysis(resolved, this.#surroundings(record));
    };
    const literal = analyse(file.takeParse());
    // Layout never matters to a sound program. In one with errors, it may explain them.
    const isSuspect = literal.reporter.failed && literal.syntax.damage.isSuspect;
    const guessed = isSuspect ? analyse(parseFile(file.input!, file.path, true)) : literal;
    return (record.analysis = isSuspect && countErrors(guessed) > countErrors(literal) ? literal : guessed);
  }

  #opener(reader: ModuleRecord, dependencies: string[]): Open {
    const met = new Set([reader.file]);
    return (specifier, path) => {
      const importer = path === reader.file.path ? reader : this.#records.get(this.files.get(path))!;
      const { file, problem } = this.files.link(importer.file, specifier);
      this.#note(reader, importer, LINK + specifier);
      if (file && !met.has(file) && !libraryName(file.path)) dependencies.push(file.path);
      if (file) met.add(file);
      if (problem) return problem;
      const record = this.#records.get(file)!;
      const { exports, defined, syntaxErrors } = file.outline;
      this.#note(reader, record, "exports");
      const defines = (name: string): boolean => (this.#note(reader, record, "defined"), defined.includes(name));
      return { path: file.path, exports, syntaxErrors, broken: syntaxErrors.length > 0, defines };
    };
  }

  #surroundings(own: ModuleRecord): Surroundings {
    const { analyses } = this.#options;
    const read = <Value>(part: Part<Value>, path: string, key?: string): Value | null => {
      const record = this.#records.get(this.files.get(path));
      if (!record) return null;
      this.#settle(record);
      if (this.#making.get(part)?.has(record.group)) return null;
      const held = this.#held(record, part);
      // The fingerprint of a cycle stands for all that is in it.
      const aspects = key === undefined ? [part.name] : [WHOLE + part.name, `${ENTRY}${part.name} ${key}`];
      if (record.group !== own.group) for (const aspect of aspects) this.#note(own, record, aspect);
      return this.#valueOf(held, part);
    };
    const { foreign } = this.#host;
    const noteDeclared = ({ importer, specifier }: Basis): void =>
      this.#note(own, own, DECLARED + JSON.stringify([this.#portable(importer), specifier]));
    return {
      foreign: foreign && noting(foreign, noteDeclared),
      read,
      run: (part) => {
        if (own.ran.has(part)) return;
        this.#parts.set(part.name, part);
        this.#settle(own);
        this.#makeBelow(own, part, false);
        this.#make(own.group, part);
      },
      isInCycle: (path) => {
        this.#settle(own);
        return this.#records.get(this.files.get(path))?.group === own.group;
      },
      hasJavaScript: (specifier) => {
        const link = this.files.link(own.file, specifier);
        return !link.problem && link.hasJavaScript === true;
      },
      analysis: (path) => {
        const analysis = analyses?.get(path) ?? this.analysis(path);
        if (analysis) analyses?.set(path, analysis);
        return analysis;
      },
      withText: (text, options) => {
        const parsed = parseFile(text, own.file.path);
        return new Analysis(resolve(parsed, this.#opener(own, []), options), this.#surroundings(own));
      },
    };
  }
}

function countErrors({ diagnostics }: Analysis): number {
  return diagnostics.filter(({ severity }) => severity === "error").length;
}
