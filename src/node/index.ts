/** `nuloop` under Node, where imported files come from the disk by default. */
import * as portable from "../index.ts";
import { onDisk } from "./host.ts";

export * from "../index.ts";
export { diskHost, type DiskOptions, typeScriptTypes } from "./host.ts";

export const analyse: typeof portable.analyse = (input, options = {}) => portable.analyse(input, onDisk(options));
export const compile: typeof portable.compile = (input, options = {}) => portable.compile(input, onDisk(options));
export const explain: typeof portable.explain = (input, options = {}) => portable.explain(input, onDisk(options));
