/** The host's page. Import this file only dynamically. It knows the server by the admin API alone. */
import { useSignal } from "@preact/signals";
import { render, type JSX } from "preact";
import { Button } from "../ui/parts/button.tsx";
import { boundTo, Choice } from "../ui/parts/fields.tsx";
import { Panel } from "../ui/parts/panel.tsx";
import { Desk } from "./desk.ts";
import { Health } from "./health.tsx";
import { List } from "./list.tsx";
import { SignIn } from "./sign-in.tsx";
import { Tools } from "./tools.tsx";
import "./admin.css";

const TABS = {
  Health: (desk: Desk) => <Health desk={desk} />,
  People: (desk: Desk) => <List desk={desk} verb="people" />,
  Matches: (desk: Desk) => <List desk={desk} verb="matches" />,
  Reports: (desk: Desk) => [<List desk={desk} verb="reports" />, <List desk={desk} verb="names" />],
  Bans: (desk: Desk) => [<List desk={desk} verb="bans" />, <List desk={desk} verb="struck" />],
  Ratings: (desk: Desk) => <List desk={desk} verb="players" />,
  Tools: (desk: Desk) => [<Tools desk={desk} />, <List desk={desk} verb="acts" />],
};
type Tab = keyof typeof TABS;

export function start(root: HTMLElement): void {
  document.title = "Host · Necking";
  document.body.dataset.screen = "admin";
  render(<AdminPage desk={new Desk()} />, root);
}

function AdminPage({ desk }: { desk: Desk }): JSX.Element {
  return <main class="screen screen-admin">{desk.token.value ? <Tabs desk={desk} /> : <SignIn desk={desk} />}</main>;
}

function Tabs({ desk }: { desk: Desk }): JSX.Element {
  const tab = useSignal<Tab>("Health");
  const options = (Object.keys(TABS) as Tab[]).map((name) => [name, name] as const);
  return (
    <Panel
      title="Host"
      wide
      corner={
        <Button action="sign-out" onPress={() => desk.signOut()}>
          Sign out
        </Button>
      }
      tabs={<Choice label="Section" action="tab" options={options} {...boundTo(tab)} />}
      footer={<Outcome desk={desk} />}
    >
      <div key={tab.value} class="stack" aria-busy={desk.isBusy.value}>
        {TABS[tab.value](desk)}
      </div>
    </Panel>
  );
}

function Outcome({ desk }: { desk: Desk }): JSX.Element {
  const { words, hasFailed } = desk.outcome.value;
  return (
    <p role="status" class={hasFailed ? "warning" : undefined} data-outcome={hasFailed ? "failed" : "done"}>
      {words}
    </p>
  );
}
