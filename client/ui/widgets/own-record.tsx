import type { JSX } from "preact";
import type { Profile, RecentMatch } from "../../../shared/protocol/records.ts";
import { useLifetime } from "../dom/effects.ts";
import { keptSignal } from "../dom/places.ts";
import { useApp } from "../hooks/use-app.ts";
import { dateOf } from "../words/formats.ts";
import { signed } from "../words/ratings.ts";
import { Button } from "../parts/button.tsx";
import { Icon } from "../parts/icon.tsx";
import { MenuButton, StartButton } from "./buttons.tsx";

/** More would push the leaderboard off a phone's screen. */
const SHOWN_AT_FIRST = 3;

const OUTCOMES: Readonly<Record<RecentMatch["outcome"], string>> = {
  win: "Won",
  loss: "Lost",
  draw: "Draw",
  affection: "Affection",
};

/** Asks the server again whenever its component appears. */
export function useOwnProfile(): Profile | undefined {
  const { profile } = useApp();
  useLifetime(profile.refresh);
  return profile.current.value;
}

/** The player's rating and rank, once they have one. It opens the leaderboard. */
export function RatingBadge(): JSX.Element | null {
  const profile = useOwnProfile();
  if (!profile?.rank) return null;
  return (
    <MenuButton menu="leaderboard" action="own-rating" icon="crown" skipFocus>
      <span class="unseen">Your rating </span>
      {profile.rating} <span class="unseen">and rank </span>
      <span class="own-rank">#{profile.rank}</span>
    </MenuButton>
  );
}

export function OwnRecord({ profile }: { profile: Profile }): JSX.Element {
  const { rank, rating, matches, wins, affections, recent } = profile;
  const showsAll = keptSignal("all own matches", false);
  const figures = { Rating: rating, Rank: rank ? `#${rank}` : "–", Won: `${wins}/${matches}`, Affections: affections };
  return (
    <section class="own-record card" aria-labelledby="own-record-title">
      <header class="row">
        <h2 id="own-record-title">You</h2>
        <dl class="wrap">
          {Object.entries(figures).map(([label, value]) => (
            <div key={label}>
              <dt>{label}</dt>
              <dd data-figure={label.toLowerCase()}>{value}</dd>
            </div>
          ))}
        </dl>
      </header>
      {!rank && <p class="note">Your first rated quick match gives you a rank.</p>}
      {recent.length > 0 && (
        <ol aria-label="Your recent matches">
          {(showsAll.value ? recent : recent.slice(0, SHOWN_AT_FIRST)).map((match) => (
            <PastMatch key={match.playedAt} match={match} />
          ))}
        </ol>
      )}
      {recent.length > SHOWN_AT_FIRST && (
        <Button action="more-matches" skipFocus onPress={() => (showsAll.value = !showsAll.value)}>
          {showsAll.value ? "Show fewer" : `Show ${recent.length - SHOWN_AT_FIRST} more`}
        </Button>
      )}
    </section>
  );
}

function PastMatch({ match }: { match: RecentMatch }): JSX.Element {
  const { outcome, rival, playedAt, before, after, unrated, replayId } = match;
  return (
    <li data-outcome={outcome}>
      <b class="outcome">{OUTCOMES[outcome]}</b>
      <div>
        <bdi class="name">{rival}</bdi>
        <span class="note">{dateOf(playedAt)}</span>
      </div>
      <span class="change">
        {!unrated && signed(after - before)}
        {unrated === "affection" && <Icon name="heart" />}
        {unrated === "pairLimit" && <small>daily limit</small>}
      </span>
      {replayId && (
        <StartButton
          action="watch-own"
          icon="play"
          label={`Watch your match with ${rival}`}
          skipFocus
          plan={{ kind: "replay", source: replayId }}
        />
      )}
    </li>
  );
}
