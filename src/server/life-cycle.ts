/** Which messages the protocol allows before `initialize`, and after `shutdown`. */
import { ErrorCodes } from "vscode-languageserver/node";
import type { Call, Reject } from "./framing.ts";

export class LifeCycle {
  #stage: "new" | "running" | "shut down" = "new";

  get isShutDown(): boolean {
    return this.#stage === "shut down";
  }

  /** It sees the messages in their order. A request that is out of turn gets an error, and a notification is dropped. */
  admits({ id, method, params }: Call, reject: Reject): boolean {
    const refuse = (code: number, message: string): false => (id !== undefined && reject(id, code, message), false);
    if (method === "exit") return true;
    if (this.#stage === "shut down") return refuse(ErrorCodes.InvalidRequest, "The server has been shut down.");
    if (method !== "initialize" || id === undefined) {
      if (this.#stage === "new") return refuse(ErrorCodes.ServerNotInitialized, "The first request is `initialize`.");
      if (method === "shutdown" && id !== undefined) this.#stage = "shut down";
      return true;
    }
    if (this.#stage === "running") return refuse(ErrorCodes.InvalidRequest, "The server is already initialized.");
    if (params !== Object(params) || Array.isArray(params))
      return refuse(ErrorCodes.InvalidParams, "`initialize` needs its parameters.");
    this.#stage = "running";
    return true;
  }
}
