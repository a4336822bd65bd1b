// vitest leaves this file to Node. An `import()` in any other would send the whole of a `data:` URL to its server and back.
export const importNatively = (url) => import(url);
