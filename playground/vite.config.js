import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let the page work from any path.
  base: "./",
  worker: { format: "es" },
  build: {
    // The page holds other people's code, so it carries their notices.
    license: { fileName: "LICENSES.md" },
    // The editor is one piece, and all of it is needed at once.
    chunkSizeWarningLimit: 600,
  },
});
