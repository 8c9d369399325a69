import { nextUnit, type Random } from "../../shared/math/random.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { modeOf } from "../../shared/sim/modes/modes.ts";
import { isolated } from "../isolated.ts";
import { Observer } from "./observer.ts";
import { SCRIPT, type Topic } from "./script.ts";

/** By urgency: the silence required before a line, and how long its subject stays worth mentioning. */
const PAUSE_MS = [9000, 2500, 500, 0] as const;
const FRESH_MS = [0, 1200, 2500, 9000] as const;
/** A topic's cooldown after its line. The most urgent topics have none. */
const TOPIC_REST_MS = 15_000;
const LINE_MS = 1300;
const CHARACTER_MS = 62;

interface Remark {
  readonly topic: Topic;
  readonly actor: number;
  readonly target: number;
  readonly atMs: number;
}

/**
 * Decides what is said, and when. No line is said twice in a match: a topic that has run out of lines goes unremarked.
 * In later matches the lines that have been said least come first.
 */
export class Commentary {
  readonly #random: Random;
  readonly #timesSaid = new Map<string, number>();
  readonly #saidThisMatch = new Set<string>();
  readonly #topicSaidMs = new Map<Topic, number>();
  #setup: MatchSetup | undefined;
  #observer: Observer | undefined;
  /** Urgent remarks queue. The others share one slot, which goes to the more urgent, or else the newer. */
  #waiting: Remark[] = [];
  #line: string | undefined;
  #nowMs = 0;
  #urgency = 0;
  #endMs = -Infinity;
  /** When this stretch of watching began. */
  #arrivedMs: number | undefined;

  constructor(random: Random) {
    this.#random = random;
  }

  /** The line that is being said at this time, if any. */
  update(frame: Frame, nowMs: number): string | undefined {
    const observer = this.#follow(frame, nowMs);
    this.#arrivedMs ??= nowMs;
    observer.watch(frame);
    if (nowMs >= this.#endMs) this.#line = undefined;
    while (this.#waiting[0] && this.#isStale(this.#waiting[0])) this.#waiting.shift();
    // Stay quiet in the tutorial, where the player has instructions to read.
    if (nowMs - Math.max(this.#endMs, this.#arrivedMs) > PAUSE_MS[0] && !modeOf(frame.setup.mode).hasLessons)
      this.#consider("fact", 0, 0);
    if (this.#waiting[0] && this.#mayBegin(this.#waiting[0])) this.#say(this.#waiting.shift()!, frame);
    return this.#line;
  }

  /** Fills a silence with this topic at once. Gives the line that is then being said. */
  interject(
    topic: Topic,
    { actor, target }: Omit<Remark, "topic" | "atMs">,
    frame: Frame,
    nowMs: number,
  ): string | undefined {
    this.#follow(frame, nowMs);
    const hasLines = SCRIPT[topic].lines.some((line) => !this.#saidThisMatch.has(line));
    if (nowMs >= this.#endMs && hasLines) this.#say({ topic, actor, target, atMs: nowMs }, frame);
    return this.#line;
  }

  /** Drops the line that is being said, the one that was to follow, and any streak or comeback in the making. */
  stop(): void {
    this.#line = this.#arrivedMs = this.#observer = undefined;
    this.#waiting = [];
    this.#endMs = -Infinity;
  }

  #follow({ setup }: Frame, nowMs: number): Observer {
    this.#nowMs = nowMs;
    if (this.#setup !== setup) {
      this.stop();
      this.#saidThisMatch.clear();
      this.#topicSaidMs.clear();
      this.#setup = setup;
    }
    return (this.#observer ??= new Observer((...noticed) => this.#consider(...noticed)));
  }

  #consider(topic: Topic, actor: number, target: number): void {
    const { urgency, lines } = SCRIPT[topic];
    const ahead = this.#waiting[0] ? SCRIPT[this.#waiting[0].topic].urgency : 0;
    const resting = urgency < 3 && this.#nowMs - (this.#topicSaidMs.get(topic) ?? -Infinity) < TOPIC_REST_MS;
    if (ahead > urgency || resting || lines.every((line) => this.#saidThisMatch.has(line))) return;
    this.#waiting = ahead === 3 ? this.#waiting.filter((remark) => remark.topic !== topic) : [];
    this.#waiting.push({ topic, actor, target, atMs: this.#nowMs });
  }

  #isStale({ topic, atMs }: Remark): boolean {
    return this.#nowMs - atMs > FRESH_MS[SCRIPT[topic].urgency];
  }

  #mayBegin({ topic }: Remark): boolean {
    const { urgency } = SCRIPT[topic];
    return (urgency === 3 && this.#urgency < 3) || this.#nowMs >= this.#endMs + PAUSE_MS[urgency];
  }

  #say({ topic, actor, target }: Remark, { seats }: Frame): void {
    const unsaid = SCRIPT[topic].lines.filter((line) => !this.#saidThisMatch.has(line));
    const least = Math.min(...unsaid.map((line) => this.#timesSaid.get(line) ?? 0));
    const freshest = unsaid.filter((line) => (this.#timesSaid.get(line) ?? 0) === least);
    const line = freshest[Math.floor(nextUnit(this.#random) * freshest.length)]!;
    this.#timesSaid.set(line, least + 1);
    this.#saidThisMatch.add(line);
    this.#topicSaidMs.set(topic, this.#nowMs);
    this.#line = line.replace(/\{(actor|target)\}/g, (_, who) => {
      const name = seats[who === "actor" ? actor : target]?.name;
      return name ? isolated(name) : "the other one";
    });
    this.#urgency = SCRIPT[topic].urgency;
    this.#endMs = this.#nowMs + LINE_MS + this.#line.length * CHARACTER_MS;
  }
}
