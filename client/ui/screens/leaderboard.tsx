import type { JSX } from "preact";
import { useApp } from "../app-context.ts";
import { Listing } from "../parts/listing.tsx";
import { Panel } from "../parts/panel.tsx";

export function LeaderboardScreen(): JSX.Element {
  const { api } = useApp();
  return (
    <Panel title="Leaderboard" closable wide>
      <Listing
        load={(offset, limit) => api.leaderboard(offset, limit).then(({ players, more }) => ({ items: players, more }))}
        empty="Nobody has a rank yet. Win a quick match and the top is yours."
      >
        {(players) => (
          <table class="table ranking">
            <thead>
              <tr>
                <th aria-label="Rank">#</th>
                <th>Giraffe</th>
                <th>Rating</th>
                <th>Won</th>
              </tr>
            </thead>
            <tbody>
              {players.map(({ rank, name, rating, wins, matches }) => (
                <tr key={rank}>
                  <td>{rank}</td>
                  <td class="name">
                    <bdi>{name}</bdi>
                  </td>
                  <td>{Math.round(rating)}</td>
                  <td>
                    {wins}/{matches}
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </Listing>
      <p class="note">Quick matches between people are rated. This browser carries your rating: there is no sign-up.</p>
    </Panel>
  );
}
