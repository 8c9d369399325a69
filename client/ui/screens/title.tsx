import type { JSX } from "preact";
import type { Menu } from "../../app/model/page.ts";
import { useApp } from "../hooks/use-app.ts";
import { Button } from "../parts/button.tsx";
import { Face } from "../parts/face.tsx";
import { NameField } from "../widgets/name-field.tsx";
import { RatingBadge } from "../widgets/own-record.tsx";
import { Progress } from "../parts/progress.tsx";
import { SeatOfferButton } from "../widgets/seat-offer.tsx";
import { MENUS } from "./menus.ts";
import { practice, TUTORIAL } from "../../app/model/plan.ts";

export function TitleScreen(): JSX.Element {
  const { navigation, engineState } = useApp();
  const invite = (): void => navigation.start({ kind: "create", request: { party: true } });
  return (
    <>
      <header class="logo">
        <h1 class="outlined" aria-label="Necking" translate={false}>
          NECK
          <span class="logo-neck">
            <Face />
          </span>
          NG
        </h1>
        <p class="outlined">Settle it like giraffes.</p>
      </header>
      <ServerCard />
      <SeatOfferButton />
      <nav class="title-menu" aria-label="Main menu">
        <Button
          action="bots"
          icon="bot"
          primary
          detail="Press Space twice to fight"
          onPress={() => navigation.open("bots")}
        >
          Play a bot
        </Button>
        <Button
          action="quick-match"
          icon="bolt"
          detail="Duel someone online"
          onPress={() => navigation.start({ kind: "quickMatch" })}
        >
          Quick match
        </Button>
        <Button action="invite" icon="people" detail="One link for up to 16" onPress={invite}>
          Invite friends
        </Button>
        <Button
          action="tv"
          icon="eye"
          detail="The best fight of the moment"
          onPress={() => navigation.start({ kind: "tv" })}
        >
          Watch
        </Button>
        <div class="title-more">
          <Button action="tutorial" onPress={() => navigation.start(TUTORIAL)}>
            Tutorial
          </Button>
          <Button action="practice" onPress={() => navigation.start(practice("stand"))}>
            Practice
          </Button>
          {Object.entries(MENUS).map(
            ([menu, row]) =>
              "onTitle" in row && (
                <Button key={menu} action={menu} onPress={() => navigation.open(menu as Menu)}>
                  {row.onTitle}
                </Button>
              ),
          )}
        </div>
      </nav>
      <div class="title-name">
        <NameField />
        <RatingBadge />
      </div>
      {engineState.value === "loading" && (
        <div class="title-loading">
          <span class="outlined">Raising the sun…</span>
          <Progress label="Loading the picture" share={0.9} />
        </div>
      )}
    </>
  );
}

/** What this server's host has to say. */
function ServerCard(): JSX.Element | null {
  const { name, message, announcement } = useApp().server.current.value ?? {};
  if (!name && !message && !announcement) return null;
  return (
    <aside class="server-card" aria-label="About this server">
      {name && (
        <h2 dir="auto" translate={false}>
          {name}
        </h2>
      )}
      {message && <p dir="auto">{message}</p>}
      {announcement && (
        <p dir="auto" class="announcement">
          {announcement}
        </p>
      )}
    </aside>
  );
}
