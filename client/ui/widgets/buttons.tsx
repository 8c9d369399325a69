/** Buttons that move the page on, so that a screen needs nothing of the app to have them. */
import type { JSX } from "preact";
import type { Menu } from "../../app/model/page.ts";
import type { Plan } from "../../app/model/plan.ts";
import { useApp } from "../hooks/use-app.ts";
import { Button, type ButtonProps } from "../parts/button.tsx";

export function StartButton({ plan, ...props }: ButtonProps & { plan: Plan }): JSX.Element {
  const { start } = useApp().navigation;
  return <Button {...props} onPress={() => start(plan)} />;
}

/** Its action is the menu's name, by which it regains the focus when the menu closes. */
export function MenuButton({ menu, ...props }: Partial<ButtonProps> & { menu: Menu }): JSX.Element {
  const { open } = useApp().navigation;
  return <Button action={menu} {...props} onPress={() => open(menu)} />;
}

export function LeaveButton(props: Partial<ButtonProps>): JSX.Element {
  return <Button action="leave" children="Leave" {...props} onPress={useApp().navigation.leave} />;
}
