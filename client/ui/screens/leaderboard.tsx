import type { JSX } from "preact";
import { RATED_MATCHES_A_DAY } from "../../../shared/protocol/records.ts";
import { useApp } from "../hooks/use-app.ts";
import { Icon } from "../parts/icon.tsx";
import { Listing } from "../parts/listing.tsx";
import { OwnRecord, useOwnProfile } from "../widgets/own-record.tsx";
import { Panel, type MenuProps } from "../parts/panel.tsx";
import { ReportName } from "../widgets/report-name.tsx";

export function LeaderboardScreen({ onBack }: MenuProps): JSX.Element {
  const { api } = useApp();
  const own = useOwnProfile();
  return (
    <Panel title="Leaderboard" onBack={onBack} wide>
      {own && own.recent.length + own.matches > 0 && <OwnRecord profile={own} />}
      <Listing
        name="leaderboard"
        load={(offset, limit) => api.leaderboard(offset, limit).then(({ players, more }) => ({ items: players, more }))}
        empty="Nobody has a rank yet. Win a quick match and the top is yours."
      >
        {(players) => (
          <>
            <table class="table ranking">
              <thead>
                <tr>
                  <th aria-label="Rank">#</th>
                  <th>Giraffe</th>
                  <th>Rating</th>
                  <th>Won</th>
                  <th aria-label="Affections" title="Affections">
                    <Icon name="heart" />
                  </th>
                </tr>
              </thead>
              <tbody>
                {players.map(({ rank, name, rating, wins, matches, affections }) => (
                  <tr key={rank} aria-current={rank === own?.rank && rating === own.rating}>
                    <td>{rank}</td>
                    <td class="name">
                      <bdi>{name}</bdi>
                    </td>
                    <td>{Math.round(rating)}</td>
                    <td>
                      {wins}/{matches}
                    </td>
                    <td>{affections || ""}</td>
                  </tr>
                ))}
              </tbody>
            </table>
            <ReportName names={players.map(({ name }) => name)} />
          </>
        )}
      </Listing>
      <p class="note">
        Quick matches between people are rated, up to {RATED_MATCHES_A_DAY} a day with the same rival. Affection is
        counted apart. This browser carries your rating: there is no sign-up.
      </p>
    </Panel>
  );
}
