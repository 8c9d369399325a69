import type { JSX } from "preact";

export function Figures({ rows }: { readonly rows: readonly (readonly [name: string, value: string])[] }): JSX.Element {
  return (
    <dl>
      {rows.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd aria-label={name}>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
