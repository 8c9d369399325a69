import type { Controller } from "./source.ts";
import { TOUCH } from "./sources/touch.ts";

/**
 * Suggests a controller for each person at this machine. With too few it splits the keyboard. Touch comes
 * last, since on a laptop a hand on the screen hides the match from everyone.
 */
export function suggestControllers(available: readonly Controller[], people: number): string[] {
  const wholes = available.filter((controller) => !controller.partOf && controller !== TOUCH);
  const touch = available.filter((controller) => controller === TOUCH);
  const unsplit = wholes.filter((whole) => !available.some((part) => part.partOf === whole.id));
  const parts = available.filter((controller) => controller.partOf);
  return (wholes.length >= people ? wholes : [...parts, ...unsplit, ...touch]).slice(0, people).map(({ id }) => id);
}

/** Why these people cannot play with these controllers, for the player to read; undefined if they can. */
export function assignmentProblem(
  available: readonly Controller[],
  chosen: readonly (string | undefined)[],
): string | undefined {
  for (const [player, id] of chosen.entries()) {
    const controller = available.find((each) => each.id === id);
    if (!controller) return `Player ${player + 1} has no controller. Connect a gamepad and press one of its buttons.`;
    if (chosen.indexOf(id) < player) return `Two players have chosen “${controller.label}”.`;
    if (controller.partOf && chosen.includes(controller.partOf))
      return "To share the keyboard, take one side of it each.";
  }
  return undefined;
}
