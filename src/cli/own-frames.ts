/** Tells the command's own frames in a stack trace from the program's. */
import { join } from "node:path";

/** The name that bin/load.js gives the bundle, and the script that starts it. */
export const COMMAND_FRAMES = ["nuloop/dist/command.cjs", join(import.meta.filename, "../../bin/nuloop.js")];
