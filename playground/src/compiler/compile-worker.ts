import { analyse } from "./analyse.ts";

addEventListener("message", ({ data }: MessageEvent<string>) => {
  const analysis = analyse(data);
  postMessage(analysis, { transfer: analysis.module ? [analysis.module.pairs.buffer] : [] });
});
