/** Answers the editor with the language server's own services. The optimiser runs elsewhere, and keeps nothing waiting. */
import type { Analysis } from "../../../src/analyse.ts";
import { complete } from "../../../src/editor/completion.ts";
import { formattingEdits } from "../../../src/editor/formatting.ts";
import { hover } from "../../../src/editor/hover.ts";
import { Project } from "../../../src/editor/project.ts";
import { resolveRelative } from "../../../src/program/paths.ts";
import { FILENAME, readFile, withoutMark } from "./module.ts";

const project = new Project({
  readFile,
  resolveFile: resolveRelative,
  stampOf: () => "",
  listFiles: () => [],
  listFolder: () => [],
});

const services = {
  hover,
  complete(analysis: Analysis, offset: number) {
    const { span, end, candidates } = complete(project, analysis, offset);
    return { span, end, candidates: candidates.map(({ label, kind }) => ({ label, kind })) };
  },
  describe(analysis: Analysis, offset: number, label: string) {
    const { candidates } = complete(project, analysis, offset);
    return candidates.find((each) => each.label === label)?.describe?.() ?? null;
  },
  format: ({ source }: Analysis) => ({ edits: formattingEdits(source) }),
};

export type Services = typeof services;

export interface Question {
  readonly service: keyof Services;
  readonly source: string;
  readonly offset: number;
  readonly label: string;
}

addEventListener("message", ({ data: { service, source, offset, label } }: MessageEvent<Question>) => {
  project.setBuffer(FILENAME, withoutMark(source));
  postMessage(services[service](project.analysis(FILENAME)!, offset, label));
});
