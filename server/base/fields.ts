/** The values that requests and room messages are made of. Each error completes a sentence that names the field. */
import { z } from "zod";
import { MAX_NAME_LENGTH } from "../../shared/protocol/api.ts";
import { isShortEnough, tidyName } from "../../shared/protocol/names.ts";

export function oneOf<const Choices extends readonly string[]>(choices: Choices): z.ZodType<Choices[number]> {
  return z.enum(choices, `must be one of ${choices.join(", ")}`);
}

export function whole(min: number, max: number): z.ZodType<number, number> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.int(error).min(min, error).max(max, error);
}

export const text = z.string("must be text");
export const flag = z.boolean("must be true or false");
export const name = text.transform(tidyName).refine(isShortEnough, `must be at most ${MAX_NAME_LENGTH} characters`);

/** One line of text, tidied as a name is. */
export function line(length: number): z.ZodType<string> {
  return text.transform(tidyName).refine((tidy) => tidy.length <= length, `must be at most ${length} characters`);
}

/** `subject` stands for the whole value, when no one field is at fault. */
export function faultOf({ issues }: z.ZodError, subject: string): string {
  const { path, message } = issues[0]!;
  return `${path.length > 0 ? `"${path.join(".")}"` : subject} ${message}`;
}
