import type { Plugin } from "vite";

const INLINED = /\w+\.toByteArray\("AGFzbQ[^"]+"\)\.buffer/;

/**
 * Rapier's package carries its WebAssembly as base64, which compresses badly and cannot be compiled while it
 * downloads. This moves those very bytes into a file of their own.
 */
export function rapierWasm(): Plugin {
  return {
    name: "rapier-wasm",
    apply: "build",
    transform: {
      filter: { id: /rapier3d-compat\/dist\/rapier\.mjs$/ },
      handler(code) {
        const inlined = INLINED.exec(code)?.[0];
        if (!inlined) this.error("Rapier no longer inlines its WebAssembly in the way that this plugin knows.");
        const source = Buffer.from(inlined.split('"')[1]!, "base64");
        const file = this.emitFile({ type: "asset", name: "rapier.wasm", source });
        return { code: code.replace(INLINED, `import.meta.ROLLUP_FILE_URL_${file}`), map: null };
      },
    },
  };
}
