import type { ComponentChildren, JSX } from "preact";
import { Button } from "./button.tsx";

interface PanelProps {
  title: ComponentChildren;
  /** Shows a button that closes this menu. */
  onBack?: () => void;
  wide?: boolean;
  /** A button at the end of the header. */
  corner?: ComponentChildren;
  /** These stay in view while the body scrolls. */
  tabs?: ComponentChildren;
  footer?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ title, onBack, wide, corner, tabs, footer, children }: PanelProps): JSX.Element {
  return (
    <section class={wide ? "panel wide" : "panel"} role="dialog" aria-labelledby="panel-title">
      <header class="row">
        {onBack && <Button action="back" icon="back" label="Back" back onPress={onBack} />}
        <h1 id="panel-title" class="outlined">
          {title}
        </h1>
        {corner}
      </header>
      {tabs && <nav>{tabs}</nav>}
      <div class="panel-body stack">{children}</div>
      {footer && <footer class="row wrap">{footer}</footer>}
    </section>
  );
}

/** What the page gives a menu. */
export interface MenuProps {
  onBack: () => void;
}
