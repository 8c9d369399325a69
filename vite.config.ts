import { defineConfig } from "vite";
import { buildIdInPage } from "./scripts/build-id.ts";
import { fontLicenses } from "./scripts/font-licenses.ts";
import { precompress } from "./scripts/precompress.ts";
import { rapierWasm } from "./scripts/rapier-wasm.ts";
import { trimFont } from "./scripts/trim-font.ts";

export default defineConfig({
  root: "client",
  // Relative URLs let the page work under any path prefix.
  base: "./",
  plugins: [buildIdInPage(), rapierWasm(), trimFont(), fontLicenses(), precompress()],
  worker: { plugins: () => [rapierWasm()] },
  build: {
    outDir: "../dist/client",
    emptyOutDir: true,
    target: "es2023",
    cssTarget: ["chrome110", "firefox115", "safari16.4"],
    // Bundling drops the notices that the libraries' licences ask us to pass on.
    license: { fileName: "licenses.txt" },
    reportCompressedSize: false,
    // Compression takes most of a first build, as it should.
    rolldownOptions: { checks: { bundlerTimings: false } },
    // Babylon is one large chunk, loaded after the menu.
    chunkSizeWarningLimit: 2000,
  },
});
