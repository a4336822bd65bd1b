/** Tells the command's own frames in a stack trace from the program's. */
import { join } from "node:path";

/** The bundle, and the script that starts it. */
export const COMMAND_FRAMES = [import.meta.filename, join(import.meta.filename, "../../bin/nuloop.js")];
