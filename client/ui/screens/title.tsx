import type { JSX } from "preact";
import type { Menu } from "../../app/model/page.ts";
import { useApp } from "../hooks/use-app.ts";
import { Face } from "../parts/face.tsx";
import { MenuButton, StartButton } from "../widgets/buttons.tsx";
import { NameField } from "../widgets/name-field.tsx";
import { RatingBadge } from "../widgets/own-record.tsx";
import { Progress } from "../parts/progress.tsx";
import { SeatOfferButton } from "../widgets/seat-offer.tsx";
import { MENUS } from "./menus.ts";
import { practice, TUTORIAL } from "../../app/model/plan.ts";

export function TitleScreen(): JSX.Element {
  const { engineState } = useApp();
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
        <MenuButton menu="bots" icon="bot" primary detail="Press Space twice to fight">
          Play a bot
        </MenuButton>
        <StartButton action="quick-match" icon="bolt" detail="Duel someone online" plan={{ kind: "quickMatch" }}>
          Quick match
        </StartButton>
        <StartButton
          action="invite"
          icon="people"
          detail="One link for up to 16"
          plan={{ kind: "create", request: { party: true } }}
        >
          Invite friends
        </StartButton>
        <StartButton action="tv" icon="eye" detail="The best fight of the moment" plan={{ kind: "tv" }}>
          Watch
        </StartButton>
        <div class="title-more wrap">
          <StartButton action="tutorial" plan={TUTORIAL}>
            Tutorial
          </StartButton>
          <StartButton action="practice" plan={practice("stand")}>
            Practice
          </StartButton>
          {Object.entries(MENUS).map(
            ([menu, row]) =>
              "onTitle" in row && (
                <MenuButton menu={menu as Menu} key={menu}>
                  {row.onTitle}
                </MenuButton>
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
  const { name, message, announcement, tuned } = useApp().server.current.value ?? {};
  if (!name && !message && !announcement && !tuned) return null;
  return (
    <aside class="server-card plate" aria-label="About this server">
      {name && (
        <h2 dir="auto" translate={false}>
          {name}
        </h2>
      )}
      {message && <p dir="auto">{message}</p>}
      {tuned && <p>This server has rules of its own, also against bots. No match is rated.</p>}
      {announcement && (
        <p dir="auto" class="announcement">
          {announcement}
        </p>
      )}
    </aside>
  );
}
