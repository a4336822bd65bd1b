import nuloop from "nuloop/vite";
import { defineConfig } from "vite";

export default defineConfig({ plugins: [nuloop()] });
