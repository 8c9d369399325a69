import { FACTS } from "./facts.ts";

interface TopicLines {
  /** 0 fills a silence, 1 is a remark, 2 is news, and 3 interrupts anything less. */
  readonly urgency: 0 | 1 | 2 | 3;
  /** `{actor}` and `{target}` stand for names. */
  readonly lines: readonly string[];
}

function subject(urgency: TopicLines["urgency"], ...lines: string[]): TopicLines {
  return { urgency, lines };
}

/** All that the narrator can say. A line claims only what its topic guarantees. */
export const SCRIPT = {
  fact: subject(0, ...FACTS),
  twoRivals: subject(
    2,
    "Evening on the savanna. {actor} and {target} have something to discuss.",
    "Here we find two bulls, and only one opinion can prevail.",
    "{actor} has noticed {target}. The plain is large, but apparently not that large.",
    "Two of the tallest animals alive prepare to be very silly.",
  ),
  manyRivals: subject(
    2,
    "A group of giraffes is called a tower. This one is about to be demolished.",
    "Several bulls have arrived, each under the impression that he is in charge.",
    "A committee meeting, in the traditional style.",
  ),
  foraging: subject(
    2,
    "The best leaves hang just out of reach. It may come to cooperation.",
    "{actor} and {target} have agreed to have dinner.",
    "Two giraffes, several trees, and a deadline.",
  ),
  nextRound: subject(
    1,
    "Having learnt nothing, they resume.",
    "The dust settles. It is about to be disturbed again.",
    "A short rest, and the negotiations reopen.",
    "They return to their places, as if it had been their own idea.",
  ),
  decider: subject(
    2,
    "Honours are even, which nobody can bear.",
    "All square. The herd pretends not to watch.",
    "Level, so far. Somebody will have to be second tallest.",
  ),
  firstBlow: subject(
    2,
    "{actor} opens the conversation.",
    "First contact. {target} had hoped that it would not come to this.",
    "And with that, {actor} has introduced himself.",
    "Diplomacy has ended.",
  ),
  tap: subject(
    1,
    "A tap. {target} may not have been informed.",
    "{actor} strikes with the full force of a falling leaf.",
    "Technically, that was a blow.",
    "That was really only a suggestion.",
  ),
  flankBlow: subject(
    1,
    "{actor} tests the ribs. They are all present.",
    "The flank: broad, patient, and hard to miss.",
    "{target} makes the sound of a large drum.",
    "A sound blow to the side. Lunch will have felt that.",
    "{actor} knocks. {target} is at home.",
  ),
  rumpBlow: subject(
    1,
    "{actor} addresses the rear of the argument.",
    "A blow to the rump. The news will reach {target}'s head shortly.",
    "There is no dignified way to be hit there.",
    "{target} is reminded that he has another end.",
  ),
  neckBlow: subject(
    1,
    "On the neck. There is, in fairness, a great deal of it.",
    "{target} bends in a place that he was saving for later.",
    "This is why it is called necking.",
    "{actor} counts {target}'s vertebrae. Still seven.",
    "A ripple passes up {target}, and eventually arrives.",
  ),
  headBlow: subject(
    2,
    "A meeting of minds.",
    "To the head. Fortunately {target} was not using it.",
    "{actor} puts an idea directly into {target}'s skull.",
    "That hollow note is perfectly normal.",
  ),
  hugeBlow: subject(
    2,
    "Oh, I say.",
    "Millions of years of evolution, and it was all for that.",
    "Some way off, a zebra winces.",
    "{target} will be thinking about that one for the rest of the dry season.",
    "{actor} has used his head, in the only way he knows.",
    "The sound recordist has taken off the headphones.",
  ),
  streak: subject(
    2,
    "{actor} again. {target} is welcome to join in.",
    "It has become less a debate than a lecture.",
    "{target} appears to be collecting these.",
  ),
  comeback: subject(
    2,
    "And {actor}, whom the vultures had pencilled in, is ahead.",
    "The tide turns, a long way from any sea.",
    "{actor} takes the lead, and looks as surprised as anyone.",
  ),
  reeling: subject(
    2,
    "{actor} is now upright mainly out of habit.",
    "{actor} sways. There is no wind to speak of.",
    "Little remains of {actor}'s composure.",
    "{actor} has begun to consider a quieter life.",
  ),
  block: subject(
    1,
    "{target} parries with the only thing he has.",
    "Blocked. A neck is also a fence.",
    "{actor} proposes. {target} declines.",
    "{target} saw that coming. It is an advantage of height.",
  ),
  miss: subject(
    1,
    "{actor} deals the air a terrible blow.",
    "A magnificent swing, in the wrong part of Africa.",
    "{actor} misses a target five metres tall.",
    "He will say that he was stretching.",
    "Several flies have had a narrow escape.",
  ),
  dodge: subject(
    2,
    "{actor} is, quite suddenly, elsewhere.",
    "A tonne of giraffe slips discreetly aside.",
    "{target} arrives to find that {actor} has moved house.",
  ),
  exhausted: subject(
    1,
    "{actor} is out of breath. It has a long way to travel.",
    "{actor}'s neck now has the vigour of boiled asparagus.",
    "Enthusiasm, {actor} discovers, is a finite resource.",
  ),
  leaning: subject(
    1,
    "The necks have become tangled. It is a hazard of the design.",
    "Each is now the other's furniture.",
    "Fourteen vertebrae, and nobody is sure whose are whose.",
  ),
  slip: subject(
    1,
    "They come unknotted, and agree not to mention it.",
    "{actor} and {target} step back to count their necks.",
    "There is no referee, so they have separated themselves.",
  ),
  guardBroken: subject(
    2,
    "{target} was ready for anything, except a tongue.",
    "A fine guard. {actor} has picked it like a lock.",
    "{target} has built a wall, and {actor} has licked it down.",
    "The stiffer the neck, the better the handle.",
  ),
  peril: subject(
    2,
    "{actor} is in no state to receive what is being prepared.",
    "One good swing now, and {actor} will be horizontal.",
    "Viewers who are fond of {actor} may wish to look away.",
  ),
  keepingAway: subject(
    1,
    "{actor} has remembered an appointment.",
    "{actor} keeps his distance, and it is costing him his reputation.",
    "It is early in the year for {actor} to migrate.",
  ),
  hold: subject(
    1,
    "{actor} has taken hold of {target}. With his tongue. We shall keep filming.",
    "The tongue is prehensile, as {target} is finding out.",
    "{actor} cannot hold his tongue, but it can hold {target}.",
    "There is no rule against this. Nobody thought that one was needed.",
  ),
  branchHold: subject(
    1,
    "{actor} takes the tree firmly by the twig.",
    "If the giraffe cannot reach the leaves, the leaves must come to the giraffe.",
    "{actor} is now attached to the scenery.",
  ),
  holdBroken: subject(
    1,
    "{target} is free, and slightly damp.",
    "The tongue returns to its owner, at speed.",
    "They part. It was never going to last.",
  ),
  spoil: subject(
    1,
    "{target} had something big planned. Not any more.",
    "{actor} interrupts. It is rude, and effective.",
    "All that preparation, and {target} has nothing to show for it.",
  ),
  eyeLick: subject(
    2,
    "{actor} has licked {target} in the eye. Science has no comment.",
    "For {target}, the rainy season has come early.",
    "Giraffes have excellent eyesight. {target} remembers it fondly.",
    "That was an eye. I am so sorry.",
  ),
  groom: subject(
    1,
    "{actor} has found a spot that {target} missed.",
    "A lick. It is either affection or a need for salt.",
    "{target} is being washed. He did not book.",
  ),
  caress: subject(
    2,
    "But wait. The mood appears to have changed.",
    "The line between a fight and a cuddle is, in giraffes, largely a matter of speed.",
    "{actor} and {target} have forgotten what it was about.",
    "Gently, now. Either could still ruin this.",
  ),
  bonding: subject(
    2,
    "Something is blossoming, and it is not the acacia.",
    "The camera operator has been asked to look at the sunset.",
    "They are very close now, in every sense.",
  ),
  betrayal: subject(
    3,
    "Oh, {actor}. How could you.",
    "{target} opened his heart, and also his guard.",
    "Nature is cruel, but that was personal.",
  ),
  pluck: subject(
    1,
    "{actor} pauses for a salad.",
    "One leaf. Only several thousand to go today.",
    "{actor} eats. It is important to have priorities.",
    "The acacia grew thorns to prevent exactly this.",
    "{actor} finds the leaf agreeable, with notes of leaf.",
  ),
  // Short, because an instant replay is.
  again: subject(
    3,
    "Once more, for science.",
    "Again, for those who blinked.",
    "Slowly, it is no better.",
    "Note the technique.",
    "Observe the exact moment of regret.",
    "{target} would rather we did not.",
    "Here it is again. Sorry, {target}.",
    "Nature, at its most subtle.",
  ),
  knockOut: subject(
    3,
    "One blow. {target} has been switched off.",
    "Giraffes sleep very little. {target} is catching up.",
    "Timber.",
    "{target} is now the longest animal on the savanna, rather than the tallest.",
  ),
  yield: subject(
    3,
    "{actor} yields, and will tell it differently later.",
    "{actor} has had enough. He had enough some time ago.",
    "{actor} lowers his head, and takes an interest in the grass.",
    "That concludes {actor}'s remarks.",
    "{actor} concedes the point, and several others.",
    "And {actor} folds, like a deckchair.",
  ),
  timeUp: subject(
    3,
    "Time. Even the sun has other things to do.",
    "The clock succeeds where violence could not.",
    "Time is up, and the matter goes to the accountants.",
  ),
  victory: subject(
    3,
    "{actor} prevails. His prize is to go on standing here.",
    "The savanna belongs to {actor}, who will use it for chewing.",
    "And so {actor} is the greater giraffe, until about Thursday.",
    "{actor} has won. In an hour they will be sharing a tree.",
  ),
  forfeit: subject(
    3,
    "{actor} wins by the ancient method of still being here.",
    "The opposition has wandered off. {actor} will take it.",
  ),
  draw: subject(3, "Nothing has been settled. It seldom is.", "A draw. All that neck, and not a nose between them."),
  affection: subject(
    3,
    "They came to fight, and stayed for the company. Both have won.",
    "And so, as the sun goes down, {actor} and {target} are an item.",
    "It is love. We did not have that in the schedule.",
  ),
  harvest: subject(
    3,
    "Fed, and still on speaking terms. A rare result.",
    "The trees have lost. Teamwork, and eight stomach chambers.",
  ),
  famine: subject(
    3,
    "Night falls on two hungry giraffes and some smug trees.",
    "Not enough. Each privately blames the other.",
  ),
  graduation: subject(
    3,
    "The youngster is ready. The savanna has been warned.",
    "Education is complete. The rest is bruising.",
  ),
} as const;

export type Topic = keyof typeof SCRIPT;
