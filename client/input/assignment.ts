import type { Controller } from "./source.ts";

/** Suggests a controller for each person at this machine. It splits the keyboard only if there are too few. */
export function suggestControllers(available: readonly Controller[], people: number): string[] {
  const wholes = available.filter((controller) => !controller.partOf);
  const unsplit = wholes.filter((whole) => !available.some((part) => part.partOf === whole.id));
  const parts = available.filter((controller) => controller.partOf);
  return (wholes.length >= people ? wholes : [...parts, ...unsplit]).slice(0, people).map(({ id }) => id);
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
