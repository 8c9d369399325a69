import { globSync, readFileSync } from "node:fs";
import type { Plugin } from "vite";

/** Vite lists the licences of bundled code. Fonts arrive through CSS, which it overlooks. */
export function fontLicenses(): Plugin {
  return {
    name: "font-licenses",
    apply: "build",
    generateBundle() {
      const texts = globSync("node_modules/@fontsource*/*/LICENSE")
        .toSorted()
        .map((path) => readFileSync(path, "utf8"));
      this.emitFile({ type: "asset", fileName: "font-licenses.txt", source: texts.join("\n\n") });
    },
  };
}
