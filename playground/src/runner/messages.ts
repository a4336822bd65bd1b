/** What the page and the worker that runs a program say to each other. */
export type LineStyle = "printed" | "warning" | "error" | "value" | "aside";

/** Both count from 1. */
export interface CodePlace {
  readonly line: number;
  readonly column: number;
}

export type RunMessage =
  | { readonly kind: "line"; readonly style: LineStyle; readonly text: string }
  | { readonly kind: "finished"; readonly milliseconds: number }
  | {
      readonly kind: "threw";
      readonly milliseconds: number;
      readonly text: string;
      /** The frames of the stack that are in the compiled code, the innermost first. */
      readonly frames: readonly CodePlace[];
    };
