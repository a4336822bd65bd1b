/** `nuloop/vm` under Node, where imports come from the disk by default. */
import * as portable from "../vm/index.ts";
import { hostedByNode } from "./machine-host.ts";

export * from "../vm/index.ts";

export const evaluate: typeof portable.evaluate = (input, options = {}) =>
  portable.evaluate(input, hostedByNode(options));
