/** Joins the driver, which is synchronous, to a bundler, which asks for one module at a time and resolves in its own time. */
import { existsSync } from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";
import {
  type Analysis,
  CompileError,
  type Compiled,
  type ImportRequest,
  type OutputOptions,
  Program,
} from "../index.ts";
import { readIfPossible, resolveFile } from "../node/disk.ts";
import { diskHost } from "../node/host.ts";
import { isRelative } from "../node/specifiers.ts";
import type { Input } from "../program/host.ts";
import { libraryName } from "../resolve/library.ts";
import { requestedPackage, withExtension } from "../program/paths.ts";

export type Resolve = (specifier: string, importer: string) => Promise<string | undefined>;

interface Found {
  readonly path: string;
  /** The spelling that the bundler resolves to it. */
  readonly specifier: string;
}

export function isSource(path: string | undefined): path is string {
  return path !== undefined && path.endsWith(".nul") && existsSync(path);
}

const keyOf = (specifier: string, importer: string): string => `${importer}\0${specifier}`;

export class Sources {
  readonly #program: Program;
  /** What an earlier plugin has made of a file, or what the bundler has in place of one. */
  readonly #given = new Map<string, Input>();
  readonly #found = new Map<string, Found>();
  readonly #finding = new Map<string, Promise<void>>();
  /** The options of each file's last compile, and whether that failed. */
  readonly #served = new Map<string, { readonly options: OutputOptions; readonly hasFailed: boolean }>();
  /** Since the last look at the disk: the files that were compiled, and those below which all is resolved. */
  #round = { compiled: new Set<string>(), resolved: new Set<string>() };
  /** The driver has needed an import before the bundler had resolved it. */
  #hasGuessed = false;

  constructor() {
    const host = diskHost();
    this.#program = new Program({
      ...host,
      // The bundler has settled which paths are one file.
      identifyFile: (path) => path.replaceAll(sep, "/"),
      readFile: (path) => this.#given.get(path) ?? host.readFile(path),
      resolveFile: (specifier, importer) => {
        const found = this.#found.get(keyOf(specifier, importer));
        this.#hasGuessed ||= !found;
        return found?.path ?? host.resolveFile(specifier, importer);
      },
    });
  }

  /** The files may have changed. With `haveMoved`, imports may lead elsewhere too. */
  refresh(haveMoved = true): void {
    if (haveMoved) this.#found.clear();
    this.#finding.clear();
    this.#round = { compiled: new Set(), resolved: new Set() };
    this.#hasGuessed = false;
    this.#program.refresh();
  }

  /** The files that must be compiled again, now that this one has changed. */
  staleAfter(changed: string): string[] {
    this.#given.delete(changed);
    this.refresh(false);
    const stale = [...this.#served].filter(
      // Any new file might be the one that an alias failed to find.
      ([path, { options, hasFailed }]) => hasFailed || !this.#program.isCompiled(path, options),
    );
    return (this.#hasGuessed ? [...this.#served] : stale).map(([path]) => path);
  }

  hasFailed(path: string): boolean {
    return this.#served.get(path)?.hasFailed === true;
  }

  isDependency(path: string): boolean {
    return this.#program.isDependency(path);
  }

  /** Of a file that has been compiled. */
  analysis(path: string): Analysis {
    return this.#program.analysis(path)!;
  }

  /** The sources that the file imports itself, or with `isDeep` all that it leads to. Missing ones are among them. */
  importsOf(path: string, isDeep = false): string[] {
    const importers = isDeep ? this.#program.modules([path]).map((module) => module.path) : [path];
    const all = new Set(importers.flatMap((importer) => this.#program.importsOf(importer)));
    return [...all].filter((each) => each !== path && !libraryName(each));
  }

  /** `input` is the file as the bundler has it. */
  async compile(
    path: string,
    input: Input,
    resolve: Resolve,
    options: OutputOptions,
  ): Promise<Compiled | CompileError> {
    if (this.#round.compiled.has(path) || this.hasFailed(path)) this.refresh();
    const isAsOnDisk = readIfPossible(path)?.equals(Buffer.from(input));
    if (isAsOnDisk) this.#given.delete(path);
    else this.#given.set(path, input);
    const known = this.#program.contentOf(path);
    if (known === null || !Buffer.from(known).equals(Buffer.from(input))) this.refresh(false);

    do if (this.#hasGuessed) this.refresh(false);
    while (!(await this.#resolveBelow(path, resolve)));
    this.#round.compiled.add(path);
    const outcome = this.compileAgain(path, options);
    this.#served.set(path, { options, hasFailed: outcome instanceof CompileError });
    return outcome;
  }

  /** The file that was just compiled, with other options. */
  compileAgain(path: string, options: OutputOptions): Compiled | CompileError {
    const rewriteImport = (request: ImportRequest): string => {
      if (request.package) return wayTo(request.path, path);
      if (request.from === "javascript") return request.specifier;
      return this.#found.get(keyOf(request.specifier, path))?.specifier ?? wayTo(request.path, path);
    };
    try {
      return this.#program.compile(path, { rewriteImport, ...options });
    } catch (error) {
      if (error instanceof CompileError) return error;
      throw error;
    }
  }

  /** Gives `false` if the files were looked at again meanwhile, or the driver has had to guess. */
  async #resolveBelow(root: string, resolve: Resolve): Promise<boolean> {
    const round = this.#round;
    const reached = new Set([root]);
    for (let level = round.resolved.has(root) ? [] : [root]; level.length > 0;) {
      const requests = level.flatMap((importer) =>
        this.#program.requestsOf(importer).map((specifier) => this.#resolve(specifier, importer, resolve)),
      );
      await Promise.all(requests);
      if (round !== this.#round) return false;
      const imported = level.flatMap((importer) => this.#program.importsOf(importer));
      level = imported.filter(
        (path) => !libraryName(path) && !round.resolved.has(path) && !reached.has(path) && reached.add(path),
      );
    }
    for (const path of reached) round.resolved.add(path);
    return round === this.#round && !this.#hasGuessed;
  }

  #resolve(specifier: string, importer: string, resolve: Resolve): Promise<void> {
    const key = keyOf(specifier, importer);
    const isOurs = specifier.startsWith("nuloop:") || requestedPackage(specifier) !== null;
    if (!isOurs && !this.#found.has(key) && !this.#finding.has(key)) {
      const finding = find(specifier, importer, resolve).then((found) => void this.#found.set(key, found));
      this.#finding.set(key, finding);
    }
    return this.#finding.get(key) ?? Promise.resolve();
  }
}

function wayTo(path: string, importer: string): string {
  const way = relative(dirname(importer), path).replaceAll(sep, "/");
  return isRelative(way) || isAbsolute(way) ? way : `./${way}`;
}

/** `(file "lib/x")` means the neighbour if there is one, as it does outside a bundler, and else an alias or a package. */
async function find(written: string, importer: string, resolve: Resolve): Promise<Found> {
  const name = withExtension(written);
  const isBare = !isRelative(name) && !isAbsolute(name);
  for (const specifier of new Set([isBare ? `./${name}` : name, name, written])) {
    // A package's `exports` throws at a subpath that it does not list.
    const path = await resolve(specifier, importer).catch(() => undefined);
    if (isSource(path)) return { path, specifier };
  }
  return { path: resolveFile(written, importer), specifier: name };
}
