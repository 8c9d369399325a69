import type { ComponentChildren, JSX } from "preact";
import { Icon, type IconName } from "./icon.tsx";

export interface ButtonProps {
  /** A name that stays when the wording changes: the focus returns by it, and tests find the button by it. */
  action: string;
  onPress?: () => void;
  icon?: IconName;
  /** For a button that shows only its icon. */
  label?: string;
  /** A second line, which makes it a large button. */
  detail?: ComponentChildren;
  /** The screen's main choice, which has the focus at first. */
  primary?: boolean;
  /** Escape and a pad's back button press it. */
  back?: boolean;
  /** Never has the focus at first, so that one press too many on the screen before does not undo it. */
  skipFocus?: boolean;
  disabled?: boolean;
  children?: ComponentChildren;
}

/** With no `onPress`, it submits its form. */
export function Button(props: ButtonProps): JSX.Element {
  const { action, onPress, icon, label, detail, primary, back, skipFocus, disabled, children } = props;
  return (
    <button
      type={onPress ? "button" : "submit"}
      class={["button", primary && "primary", detail && "large", label && "round"].filter(Boolean).join(" ")}
      data-action={action}
      data-default={skipFocus ? false : primary || undefined}
      data-back={back || undefined}
      aria-label={label}
      title={label}
      disabled={disabled}
      onClick={() => onPress?.()}
    >
      {icon && <Icon name={icon} />}
      {children && (
        <span>
          {children}
          {detail && <small>{detail}</small>}
        </span>
      )}
    </button>
  );
}
