/** The dev server knows a `.nul` module by its `import` query. These add it where no `import` statement led there. */
import type { Connect } from "vite";

/**
 * For `<script src="x.nul">`. Without the query the server goes by a header that browsers send only to secure origins,
 * and a module that imports the entry back gets a second copy.
 */
export function markEntryScripts(html: string): string {
  return html.replace(
    /(<script\b[^>]*\ssrc=(["'])(?![a-z]+:|\/\/)[^"'?]*\.nul)(?:\?(t=\d+))?\2/gi,
    (_all, start: string, quote: string, time?: string) => `${start}?${time ? `${time}&` : ""}import${quote}`,
  );
}

/** For a worker's own file, which the server would otherwise send as it is on the disk. */
export const markWorkerRequests: Connect.NextHandleFunction = (request, _response, next) => {
  if (/^[^?]*\.nul\?(.*&)?worker_file(&|$)/.test(request.url ?? "")) request.url += "&import";
  next();
};
