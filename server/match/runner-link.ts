import type { Checkpoint, CreateRunner, MatchOrder, PlayedMatch, RunnerCommand, RunnerReport } from "./messages.ts";

/** The reports that answer no question. */
export type RunnerNews = Exclude<RunnerReport, { kind: "checkpoint" | "result" }>;

interface Question<Answer> {
  resolve(answer: Answer): void;
  reject(error: unknown): void;
}

/** A room's end of the messages to and from one runner. */
export class RunnerLink {
  readonly send: (command: RunnerCommand) => void;
  readonly #checkpoints: Question<Checkpoint>[] = [];
  readonly #results: Question<PlayedMatch>[] = [];
  #onNews: ((news: RunnerNews) => void) | undefined;

  constructor(createRunner: CreateRunner, order: MatchOrder, onNews: (news: RunnerNews) => void) {
    this.#onNews = onNews;
    this.send = createRunner(order, (report) => this.#receive(report));
  }

  takeCheckpoint(): Promise<Checkpoint> {
    return this.#ask(this.#checkpoints, { kind: "takeCheckpoint" });
  }

  takeResult(names: readonly string[], playedAt: number): Promise<PlayedMatch> {
    return this.#ask(this.#results, { kind: "takeResult", names, playedAt });
  }

  /** Questions that are under way are still answered. */
  close(): void {
    this.#onNews = undefined;
    this.send({ kind: "close" });
  }

  #ask<Answer>(questions: Question<Answer>[], command: RunnerCommand): Promise<Answer> {
    return new Promise((resolve, reject) => {
      questions.push({ resolve, reject });
      this.send(command);
    });
  }

  #receive(report: RunnerReport): void {
    if (report.kind === "checkpoint") return this.#checkpoints.shift()?.resolve(report);
    if (report.kind === "result") return this.#results.shift()?.resolve(report);
    if (report.kind === "failed") {
      for (const question of [...this.#checkpoints.splice(0), ...this.#results.splice(0)])
        question.reject(report.error);
    }
    this.#onNews?.(report);
  }
}
