import type { Review } from "../../app/coaching/mistakes.ts";

/** What happened, and what to try. N stands for how often: "once", "twice", "3 times". */
const WORDS: Readonly<Record<Review["point"], readonly [finding: string, remedy: string]>> = {
  notWoundUp: ["You struck without a full wind-up {N}.", "Hold your neck aside until it glows red, then throw it."],
  tired: ["You struck with a tired neck {N}.", "Rest with your neck upright between swings, or eat a leaf."],
  tooClose: ["You struck from too close {N}.", "Step back until the band on the ground is green."],
  glancing: ["Your swing only glanced {N}.", "Face your rival, and throw your neck all the way across."],
  blocked: ["You swung into a guard {N}.", "When you see the shield, grab instead: a grab breaks a guard."],
  outOfReach: ["You swung from out of reach {N}.", "Throw only while the band on the ground is green."],
  missed: ["Your swing missed {N}.", "Face your rival, and throw across and a little forward."],
  dodged: ["Your swing was dodged {N}.", "Follow a rival who backs away, and throw while the band is green."],
  unguarded: ["You were hit with no guard up {N}.", "When a neck lights up, lean yours halfway toward its head."],
  caughtOpen: [
    "You were hit while wide open {N}.",
    "Back away after a miss or a block, and keep your tongue in when a neck lights up.",
  ],
  guardBroken: ["A grab broke your guard {N}.", "Guard only against a wind-up, and swing at a tongue."],
  exhausted: ["You ran out of stamina {N}.", "Throw a wind-up as soon as it is full, and rest with your neck upright."],
  knockedOut: ["You were knocked out {N}.", "It takes a blind or exhausted giraffe: back away at the red sights."],
  keptAway: ["You lost a round by walking away {N}.", "Stay near your rival, and guard instead of running."],
  neverSwung: ["You never landed a swing.", "Hold your neck to one side until it glows red, then throw it across."],
  neverGrabbed: ["You won without a single grab.", "A better rival will guard, and a grab is what breaks a guard."],
  clean: ["You struck {N} and wasted next to nothing.", "Try a feint: wind up, and grab the guard that it draws."],
};

export function reviewWordsOf({ point, count }: Review): { readonly finding: string; readonly remedy: string } {
  const [finding, remedy] = WORDS[point];
  return { finding: finding.replace("{N}", count === 1 ? "once" : count === 2 ? "twice" : `${count} times`), remedy };
}
