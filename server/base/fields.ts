/** The values that requests and room messages are made of. Each error completes a sentence that names the field. */
import { z } from "zod";
import { MAX_NAME_LENGTH } from "../../shared/protocol/api.ts";

/** Room for a name wholly of joined emoji, but not for a tower of combining marks. */
const MAX_NAME_CODE_POINTS = MAX_NAME_LENGTH * 8;

/** Controls, broken surrogates, and the marks that would reorder the text around a name. Joiners are needed and stay. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu;
const INVISIBLE = /^[\p{Default_Ignorable_Code_Point}\s\u2800]*$/u;
const graphemes = new Intl.Segmenter();

function tidyName(text: string): string {
  const name = text.replace(/\s/g, " ").replace(UNPRINTABLE, "").replace(/ +/g, " ").trim().normalize();
  return INVISIBLE.test(name) ? "" : name;
}

function isShortEnough(name: string): boolean {
  return Array.from(name).length <= MAX_NAME_CODE_POINTS && [...graphemes.segment(name)].length <= MAX_NAME_LENGTH;
}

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
