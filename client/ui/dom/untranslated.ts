/**
 * Keeps names and keys from the browser's translator, wherever they appear: every `bdi` and `kbd`, and whatever
 * `isolated` has marked inside a sentence. Import it once, before rendering.
 */
import { h, options, type ComponentChildren } from "preact";
import { ISOLATED } from "../../isolated.ts";

/** These hold text alone, or are the name already. */
const UNSPLIT = new Set(["bdi", "kbd", "option", "title"]);

function withNamesApart(children: ComponentChildren): ComponentChildren {
  if (Array.isArray(children)) return children.map(withNamesApart);
  if (typeof children !== "string" || !ISOLATED.test(children)) return children;
  return children.split(ISOLATED).map((part, index) => (index % 2 ? h("bdi", { class: "name inline" }, part) : part));
}

const earlier = options.vnode?.bind(options);
options.vnode = (vnode) => {
  const { type, props } = vnode;
  if (type === "bdi" || type === "kbd") Object.assign(props, { translate: false });
  if (typeof type === "string" && !UNSPLIT.has(type) && props.children) props.children = withNamesApart(props.children);
  earlier?.(vnode);
};
