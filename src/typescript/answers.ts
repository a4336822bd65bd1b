/** The answers about one subject, kept on disk with the stamps of all that TypeScript looked at to give them. */
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { type Answer, hashOf, type Question, type Subject } from "./questions.ts";
import type { Stamps } from "./stamps.ts";

interface Stored {
  readonly build: string;
  readonly stamp: string;
  readonly files: readonly (readonly [path: string, stamp: string])[];
  readonly origins: readonly (readonly [id: string, question: Question])[];
  readonly answers: readonly (readonly [question: string, answer: Answer])[];
}

const UNASKED = "unasked";

export class Answers {
  readonly subject: Subject;
  /** The question whose answer first named each object. */
  readonly origins = new Map<string, Question>();
  /** Stays the same while the answers hold, however many are added. */
  stamp = UNASKED;
  readonly #known = new Map<string, Answer>();
  readonly #files = new Map<string, string>();
  readonly #stamps: Stamps;
  readonly #build: string;
  readonly #path: string | null;
  #isSaved = true;

  constructor(subject: Subject, folder: string | null, stamps: Stamps, build: string) {
    this.subject = subject;
    this.#stamps = stamps;
    this.#build = build;
    this.#path = folder && join(folder, Buffer.from(hashOf(JSON.stringify(subject)), "base64url").toString("hex"));
    const manifest = join(subject.typescript, "package.json");
    this.#files.set(manifest, stamps.of(manifest));
    this.load();
  }

  /** Takes in what another process or thread has found, if there is nothing here yet. */
  load(): void {
    const stored = this.stamp === UNASKED ? this.#read() : null;
    if (!stored) return;
    this.stamp = stored.stamp;
    for (const [path, stamp] of stored.files) this.#files.set(path, stamp);
    for (const [id, question] of stored.origins) this.origins.set(id, question);
    for (const [question, answer] of stored.answers) this.#known.set(question, answer);
  }

  /** The first line is a digest of the rest, so a damaged file is a miss. */
  #read(): Stored | null {
    try {
      if (!this.#path || !statSync(this.#path).isFile()) return null;
      const [digest, text = ""] = readFileSync(this.#path, "utf8").split("\n");
      const stored = digest === hashOf(text) ? (JSON.parse(text) as Stored) : null;
      return stored?.build === this.#build && this.isCurrent(stored.files) ? stored : null;
    } catch {
      return null;
    }
  }

  isCurrent(files: Stored["files"] = [...this.#files]): boolean {
    return files.every(([path, stamp]) => this.#stamps.of(path) === stamp);
  }

  get(question: string): Answer | undefined {
    return this.#known.get(question);
  }

  set(question: string, answer: Answer): void {
    if (this.stamp === UNASKED) this.stamp = hashOf([...this.#files].sort().join());
    this.#known.set(question, answer);
    this.#isSaved = false;
  }

  /** TypeScript's own library changes only with its `package.json`. */
  dependOn(path: string): void {
    const isOwn =
      resolve(path).startsWith(this.subject.typescript + sep) || /\/@typescript\/typescript-[^/]+\/lib\//.test(path);
    if (!isOwn && !this.#files.has(path)) this.#files.set(path, this.#stamps.of(path));
  }

  /** In one step, since another process may be reading. */
  save(): void {
    if (this.#isSaved || !this.#path) return;
    this.#isSaved = true;
    const stored: Stored = {
      build: this.#build,
      stamp: this.stamp,
      files: [...this.#files],
      origins: [...this.origins],
      answers: [...this.#known],
    };
    const temporary = `${this.#path}.${process.pid}.${Math.random().toString(36).slice(2)}`;
    try {
      mkdirSync(dirname(this.#path), { recursive: true });
      try {
        const text = JSON.stringify(stored);
        writeFileSync(temporary, `${hashOf(text)}\n${text}`);
        renameSync(temporary, this.#path);
      } finally {
        rmSync(temporary, { force: true });
      }
    } catch {
      // Without a cache, the next build is only slower.
    }
  }
}
