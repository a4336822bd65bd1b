/** The live programs. Nothing here runs, and TypeScript is not loaded, until an answer is missing from the cache. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Answers } from "./answers.ts";
import type { Engine } from "./engine.ts";
import type { Answer, Question } from "./questions.ts";
import { Session } from "./session.ts";
import type { Stamps } from "./stamps.ts";
import { version6 } from "./version-6.ts";
import { version7 } from "./version-7.ts";

/** Each holds a checker of some tens of megabytes. One that has been closed is made again when it is needed. */
const MOST_SESSIONS = 12;

export class Sessions {
  readonly #stamps: Stamps;
  readonly #engines = new Map<string, Engine>();
  /** The last was used last. */
  readonly #live = new Map<Answers, Session>();
  readonly #failed = new Set<Answers>();

  constructor(stamps: Stamps) {
    this.#stamps = stamps;
  }

  /** Gives `undefined` if TypeScript fails, in whatever way. */
  answer(answers: Answers, question: Question): Answer | undefined {
    try {
      return this.#sessionFor(answers)?.answer(question);
    } catch (error) {
      if (process.env.NULOOP_DEBUG_TYPESCRIPT) console.error(question, error);
      return undefined;
    }
  }

  #sessionFor(answers: Answers): Session | undefined {
    const { subject, origins } = answers;
    if (this.#failed.has(answers)) return undefined;
    let session = this.#live.get(answers);
    this.#live.delete(answers);
    if (!session) {
      this.#failed.add(answers);
      const engine = this.#engineIn(subject.typescript);
      session = new Session(engine, subject, origins, (path) => answers.dependOn(path));
      this.#failed.delete(answers);
    }
    this.#live.set(answers, session);
    for (const [oldest, closing] of [...this.#live].slice(0, -MOST_SESSIONS)) {
      this.#live.delete(oldest);
      closing.close();
    }
    return session;
  }

  #engineIn(folder: string): Engine {
    if (!this.#engines.has(folder)) {
      const { version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as { version: string };
      this.#engines.set(folder, parseInt(version) >= 7 ? version7(folder) : version6(folder, this.#stamps));
    }
    return this.#engines.get(folder)!;
  }

  close(): void {
    this.#live.clear();
    this.#failed.clear();
    for (const engine of this.#engines.values()) {
      try {
        engine.forget();
      } catch {
        // Its process has ended already.
      }
    }
  }
}
