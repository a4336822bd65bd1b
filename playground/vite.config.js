import { defineConfig } from "vite";
import { licences } from "./licences.js";

const { collect, write } = licences();

export default defineConfig({
  // Relative addresses let the page work from any path.
  base: "./",
  plugins: [write],
  worker: { format: "es", plugins: () => [collect()] },
  // The scan does not follow workers, and a package that is found late reloads the page.
  optimizeDeps: { entries: ["index.html", "src/**/*-worker.ts"] },
});
