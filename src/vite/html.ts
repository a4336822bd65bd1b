/**
 * Adds the query by which the dev server knows a module to `<script src="x.nul">`. Without it the server goes by a
 * header that browsers send only to secure origins, and a module that imports the entry back gets a second copy.
 */
export function markEntryScripts(html: string): string {
  return html.replace(
    /(<script\b[^>]*\ssrc=(["'])(?![a-z]+:|\/\/)[^"'?]*\.nul)(?:\?(t=\d+))?\2/gi,
    (_all, start: string, quote: string, time?: string) => `${start}?${time ? `${time}&` : ""}import${quote}`,
  );
}
