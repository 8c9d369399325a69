import type { Plugin } from "vite";
import { hashBuild } from "../server/base/source-hash.ts";

/** In the HTML, because in a script it would rename every chunk on every build, and browsers would fetch them all anew. */
export function buildIdInPage(): Plugin {
  return {
    name: "build-id-in-page",
    // A page with hot reload belongs to no build.
    apply: "build",
    transformIndexHtml: () => [{ tag: "meta", attrs: { name: "build", content: hashBuild(".") }, injectTo: "head" }],
  };
}

export function buildIdsInServer(): Plugin {
  const code = `export const BUILD_ID = "${hashBuild(".")}";`;
  return {
    name: "build-ids-in-server",
    load: { filter: { id: /server\/base\/build-ids\.ts$/ }, handler: () => code },
  };
}
