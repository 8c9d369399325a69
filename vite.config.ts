import { defineConfig } from "vite";

export default defineConfig({
  root: "client",
  // Relative URLs let the page work under any path prefix.
  base: "./",
  build: { outDir: "../dist/client", emptyOutDir: true, target: "es2023" },
});
