import type { ComponentChildren, JSX } from "preact";
import { Icon, type IconName } from "./icon.tsx";

export interface ButtonProps {
  /** A stable id, used to restore the focus and by tests. */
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
  /** Never focused at first, so that a stray press left over from the previous screen does not trigger it. */
  skipFocus?: boolean;
  disabled?: boolean;
  /** Says that the choice which this button made is in force. */
  done?: boolean;
  /** For a button that shows and hides others. */
  expanded?: boolean;
  /** A double press by pointer counts once, unless it `repeats`. One by key or pad counts twice, unless it is `ignored`. */
  twice?: "repeats" | "ignored";
  children?: ComponentChildren;
}

/** With no `onPress`, it submits its form. */
export function Button(props: ButtonProps): JSX.Element {
  const { action, onPress, icon, label, detail, primary, back, skipFocus, disabled, done, expanded, children } = props;
  return (
    <button
      type={onPress ? "button" : "submit"}
      class={["button", primary && "primary", detail && "large", label && "round", done && "done"]
        .filter(Boolean)
        .join(" ")}
      data-action={action}
      data-default={skipFocus ? false : primary || undefined}
      data-back={back || undefined}
      data-twice={props.twice}
      aria-label={label}
      aria-expanded={expanded}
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
