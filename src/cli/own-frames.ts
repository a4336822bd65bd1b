/** Tells the command's own frames in a stack trace from the program's. */
import { join } from "node:path";

/** How the paths of its pieces start, and the script that loads the first. */
export const COMMAND_FRAMES = [
  join(import.meta.filename, "../command"),
  join(import.meta.filename, "../../bin/nuloop.js"),
];
