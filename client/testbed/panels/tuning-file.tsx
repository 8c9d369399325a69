import { useSignal, type Signal } from "@preact/signals";
import type { JSX } from "preact";
import { formatTuningFile, MAX_TUNING_FILE_BYTES, parseTuningFile } from "../../../shared/sim/tuning-file.ts";
import { TUNABLES } from "../../../shared/sim/tunables.ts";
import { TUNABLE_NAMES } from "../../../shared/sim/tuning.ts";
import { asSource, withValue } from "../changes.ts";
import type { Changes } from "../history.ts";

const FILE_NAME = "necking-tuning.json";

interface Report {
  readonly text: string;
  readonly failed?: boolean;
  /** Shown for copying by hand. */
  readonly source?: string;
  /** Undo brings `before` back, for as long as nothing has been changed since `after`. */
  readonly undo?: { readonly before: Changes; readonly after: Changes };
}

/** Lists the changes so far, with import and export. */
export function TuningFile({ changes }: { readonly changes: Signal<Changes> }): JSX.Element {
  const report = useSignal<Report | undefined>();
  const names = TUNABLE_NAMES.filter((name) => name in changes.value);

  function replace(next: Changes, text: string): void {
    report.value = { text, undo: { before: changes.value, after: next } };
    changes.value = next;
  }

  function save(): void {
    const href = `data:application/json,${encodeURIComponent(formatTuningFile(changes.value))}`;
    Object.assign(document.createElement("a"), { href, download: FILE_NAME }).click();
    report.value = { text: `Host it with: necking serve --tuning ${FILE_NAME}` };
  }

  async function load(input: HTMLInputElement): Promise<void> {
    const file = input.files?.[0];
    if (!file) return;
    try {
      const bytes = new Uint8Array(await file.slice(0, MAX_TUNING_FILE_BYTES + 1).arrayBuffer());
      const { changes: imported, warnings } = parseTuningFile(bytes);
      replace(imported, [`Imported ${file.name}.`, ...warnings].join(" "));
    } catch (error) {
      report.value = { text: `${file.name} was not imported: ${(error as Error).message}.`, failed: true };
    }
    // Otherwise choosing the same file again would fire no change event.
    input.value = "";
  }

  async function copy(): Promise<void> {
    const source = asSource(changes.value);
    try {
      await navigator.clipboard.writeText(source);
      report.value = { text: "Copied. These rows replace their twins in shared/sim/tunables.ts.", source };
    } catch {
      report.value = { text: "This page may not use the clipboard. Copy the rows from here.", source };
    }
  }

  const { text, failed, source, undo } = report.value ?? {};
  const replaced = undo?.after === changes.value && undo.before;
  return (
    <section class="changes" aria-label="Changes">
      <h2>Changes: {names.length}</h2>
      <ul>
        {names.map((name) => (
          <li key={name}>
            <span>{name}</span> {TUNABLES[name].value} → <b>{changes.value[name]}</b>
            <button
              aria-label={`Revert ${name}`}
              onClick={() => (changes.value = withValue(changes.value, name, TUNABLES[name].value))}
            >
              ×
            </button>
          </li>
        ))}
      </ul>
      <div class="buttons">
        <button onClick={save}>Export</button>
        <label>
          Import
          <input type="file" class="unseen" accept=".json,.txt" onChange={(event) => load(event.currentTarget)} />
        </label>
        <button disabled={names.length === 0} onClick={copy}>
          Copy as source
        </button>
        <button disabled={names.length === 0} onClick={() => replace({}, "Back to the defaults.")}>
          Revert all
        </button>
      </div>
      <p role="status" class={failed ? "tip failed" : "tip"}>
        {text} {replaced && <button onClick={() => replace(replaced, "Undone.")}>Undo</button>}
      </p>
      {source && <textarea readOnly aria-label="Source rows" wrap="off" rows={3} value={source} />}
    </section>
  );
}
