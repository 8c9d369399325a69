import { options } from "preact";

/** An element whose text another program has swapped for nodes of its own. */
interface Rewrite {
  /** Preact's nodes, which are back in their places but empty, and what each said. */
  readonly originals: Map<Text, string>;
  readonly strangers: Set<Node>;
}

/**
 * Keeps text live on a page that is translated, or rewritten by an add-on. Such tools swap text nodes for their own,
 * while Preact goes on writing to the old ones. So each old node is put back, empty. When Preact next touches its
 * element, the tool's nodes go and the text returns, to be translated anew.
 */
export function outlastRewriting(root: Element): void {
  const rewrites = new WeakMap<Node, Rewrite>();
  const observer = new MutationObserver((records) => settle(records, false));

  function undo(element: Node | null, except: ReadonlySet<Node>): void {
    const rewrite = element && rewrites.get(element);
    if (!rewrite) return;
    rewrites.delete(element);
    for (const stranger of rewrite.strangers) if (stranger.parentNode === element) element.removeChild(stranger);
    for (const [text, said] of rewrite.originals) if (!except.has(text)) text.data = said;
  }

  function adopt({ target, addedNodes, removedNodes, nextSibling }: MutationRecord, added: ReadonlySet<Node>): void {
    const rewrite = rewrites.get(target) ?? { originals: new Map(), strangers: new Set() };
    rewrites.set(target, rewrite);
    for (const node of removedNodes) {
      if (!(node instanceof Text) || node.isConnected || added.has(node) || rewrite.strangers.has(node)) continue;
      target.insertBefore(node, nextSibling?.parentNode === target ? nextSibling : null);
      if (!rewrite.originals.has(node)) rewrite.originals.set(node, node.data);
      node.data = "";
    }
    for (const node of addedNodes) if (!rewrite.originals.has(node as Text)) rewrite.strangers.add(node);
  }

  /** A signal writes to its text node outside any render, so a write to an emptied node is always the page's own. */
  function settle(records: readonly MutationRecord[], isOwn: boolean): void {
    const changes = records.filter(({ type }) => type === "childList");
    const written = new Set(records.flatMap(({ type, target }) => (type === "childList" ? [] : target)));
    if (!isOwn) {
      const added = new Set(changes.flatMap(({ addedNodes }) => [...addedNodes]));
      const swapped = new Set(changes.flatMap((each) => ([...each.removedNodes].some(isText) ? each.target : [])));
      // Newest first, so that each record's neighbours are in place.
      for (const change of changes.toReversed()) {
        if (swapped.has(change.target) || rewrites.has(change.target)) adopt(change, added);
      }
    }
    for (const text of written) {
      if (text.parentNode && rewrites.get(text.parentNode)?.originals.has(text as Text)) undo(text.parentNode, written);
    }
    for (const { target } of changes) {
      // With no stranger left, the tool has been switched off.
      const isLeft = [...(rewrites.get(target)?.strangers ?? [])].some(({ parentNode }) => parentNode === target);
      if (isOwn || !isLeft) undo(target, written);
    }
    observer.takeRecords();
  }

  options.debounceRendering = (renderAll) =>
    queueMicrotask(() => {
      settle(observer.takeRecords(), false);
      renderAll();
      settle(observer.takeRecords(), true);
    });
  observer.observe(root, { childList: true, characterData: true, subtree: true });
}

function isText(node: Node): boolean {
  return node instanceof Text;
}
