import type { JSX } from "preact";
import { ADMIN_VERBS, operandsOf, VERBS, type AdminVerb } from "../../shared/protocol/admin.ts";
import { routeOf } from "../app/platform/route.ts";
import { Button } from "../ui/parts/button.tsx";
import type { Desk } from "./desk.ts";
import { LISTS } from "./lists.ts";

/** Most of the others have a button on a row of a list too. */
const FIRST: readonly AdminVerb[] = ["announce", "delete-replay", "recompute"];
const ACTS = new Set([...FIRST, ...VERBS.filter((verb) => verb !== "health" && !(verb in LISTS))]);
const PLACEHOLDERS: Readonly<Record<string, string>> = {
  id: "Its link or id",
  who: "Who, as the lists name them",
  name: "The name",
  text: "The words",
  time: "Time, as 12h",
};

/** The backup, and a form for every act. */
export function Tools({ desk }: { desk: Desk }): JSX.Element {
  return (
    <>
      <Button
        action="backup"
        icon="download"
        primary
        detail="All of the database, in one file"
        onPress={() => desk.isBusy.value || desk.downloadBackup()}
      >
        Download a backup
      </Button>
      {[...ACTS].map((verb) => (
        <ActForm key={verb} desk={desk} verb={verb} />
      ))}
    </>
  );
}

function ActForm({ desk, verb }: { desk: Desk; verb: AdminVerb }): JSX.Element {
  const operands = operandsOf(verb);
  function submit(form: HTMLFormElement): void {
    const fields = new FormData(form);
    const values = operands.map(({ name, isOptional }) => {
      const text = (fields.get(name) as string).trim();
      return [name, name === "id" ? idIn(text) : isOptional ? text || undefined : text] as const;
    });
    void desk.act(verb, Object.fromEntries(values));
  }
  return (
    <form
      class="act row wrap"
      data-verb={verb}
      onSubmit={(event) => (event.preventDefault(), submit(event.currentTarget))}
    >
      <p class="note">{ADMIN_VERBS[verb].help}</p>
      {operands.map(({ name, isOptional }) => (
        <input
          key={name}
          type="text"
          name={name}
          aria-label={`${verb}: ${PLACEHOLDERS[name]}`}
          placeholder={PLACEHOLDERS[name]}
          autocapitalize={name === "text" ? "sentences" : "off"}
          autocomplete="off"
          required={!isOptional && name !== "text"}
        />
      ))}
      <Button action={verb}>{verb.replace("-", " ")}</Button>
    </form>
  );
}

function idIn(text: string): string {
  const route = /^https?:\/\/\S+$/.test(text) && routeOf(text);
  return route && "id" in route ? route.id : text;
}
