/** What is known of one content of one module, and the text that a cache keeps of it. */
import type { Analysis, Part } from "../analysis.ts";
import { type Family, familyFrom } from "../resolve/known.ts";
import type { Entry, Outline } from "../resolve/outline.ts";
import type { File } from "./files.ts";

/** A part as a value, as text, or as both. Each is made from the other when it is first needed. */
export interface Held {
  value?: unknown;
  text?: string;
  fingerprint?: string;
  /** The fingerprints of the entries that some module relies on. */
  entries?: Map<string, string>;
}

export class ModuleRecord {
  readonly file: File;
  /** Tells this content from the others that the file has had. */
  readonly digest: string;
  analysis: Analysis | null = null;
  /** The parts that have been made from that analysis. */
  readonly ran = new Set<Part<unknown>>();
  readonly parts = new Map<string, Held>();
  /** All that the above rest on: by the portable name of a module and an aspect of it, that aspect's fingerprint. */
  readonly reads = new Map<string, Map<string, string>>();
  /** The modules of its cycle, or itself alone, as of the revision `settled`. */
  group: Group = { members: [this], fingerprint: "" };
  settled = 0;
  /** The paths of the modules that were settled after it because they import it. */
  readonly importers = new Set<string>();
  /** The revision in which each part was last known to be there for all that it imports. */
  readonly ready = new Map<string, number>();
  exportsFingerprint: string | undefined;

  constructor(file: File, digest: string) {
    this.file = file;
    this.digest = digest;
  }

  release(): void {
    this.analysis = null;
    this.ran.clear();
  }

  reset(): void {
    this.release();
    this.parts.clear();
    this.reads.clear();
    this.ready.clear();
  }
}

export interface Group {
  readonly members: readonly ModuleRecord[];
  /** Empty unless it is a cycle. */
  readonly fingerprint: string;
}

interface Stored {
  readonly digest: string;
  readonly requests: readonly string[];
  readonly exports: FlatExports;
  readonly defined: readonly string[];
  readonly reads: readonly (readonly [module: string, aspects: readonly (readonly [string, string])[]])[];
  /** Their texts follow, a line each, so that only those in use are parsed. */
  readonly parts: readonly string[];
}

/** `textOf` gives `null` for a part that is not to be kept. */
export function encodeRecord(
  { file, digest, reads, parts }: ModuleRecord,
  textOf: (name: string) => string | null,
): string {
  const { requests, exports, defined } = file.outline;
  const kept = [...parts.keys()].filter((name) => textOf(name) !== null);
  const stored: Stored = {
    digest,
    requests,
    exports: flattenExports(exports),
    defined,
    reads: Array.from(reads, ([name, aspects]) => [name, [...aspects]]),
    parts: kept,
  };
  return [JSON.stringify(stored), ...kept.map(textOf)].join("\n");
}

/** Fills in the record, if the text is about the same content. */
export function restoreRecord(record: ModuleRecord, text: string): void {
  const [head, ...texts] = text.split("\n");
  const { digest, requests, exports, defined, reads, parts } = JSON.parse(head!) as Stored;
  if (digest !== record.digest) return;
  record.file.outline = { requests, exports: restoreExports(exports), defined, syntaxErrors: [] };
  for (const [name, aspects] of reads) record.reads.set(name, new Map(aspects));
  parts.forEach((name, index) => record.parts.set(name, { text: texts[index]! }));
}

type FlatFamily = [name: string, members: [tag: string, arity: number][]];

/** As JSON has them: a constructor is the number of its family, and its own number in that. */
interface FlatExports {
  readonly families: FlatFamily[];
  readonly entries: [name: string, entry: Entry, family?: number, member?: number][];
}

export function flattenExports(exports: Outline["exports"]): FlatExports {
  const numbers = new Map<Family, number>();
  const entries = Array.from(exports, ([name, entry]): FlatExports["entries"][number] => {
    const { value } = entry;
    if (value?.kind !== "constructor") return [name, entry];
    if (!numbers.has(value.family)) numbers.set(value.family, numbers.size);
    return [name, { ...entry, value: undefined }, numbers.get(value.family)!, value.family.members.indexOf(value)];
  });
  const flat = ({ name, members }: Family): FlatFamily => [name, members.map(({ tag, arity }) => [tag, arity])];
  return { families: Array.from(numbers.keys(), flat), entries };
}

function restoreExports({ families, entries }: FlatExports): Outline["exports"] {
  const made = families.map(([name, members]) => familyFrom(name, members));
  return new Map(
    entries.map(([name, entry, family, member]) => [
      name,
      family === undefined ? entry : { ...entry, value: made[family]!.members[member!] },
    ]),
  );
}
