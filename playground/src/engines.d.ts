/** Not every engine has this, so the browser's types lack it. The runtime's helpers call it where it is there. */
interface ErrorConstructor {
  captureStackTrace?(target: object, above?: unknown): void;
}
