import { expect, test } from "vitest";
import { defaultSettings, openSettings } from "../../../../client/settings/settings.ts";
import { name } from "../../../../server/base/fields.ts";
import { longestNameIn } from "../../../../shared/protocol/names.ts";
import { slotWith } from "../../../support/browser-storage.ts";

test.for(["W", "🦒", "👨‍👩‍👧‍👦", "🇰🇪", "கி", "क्षि", "بِ", "e\u0301\u0302\u0303"])(
  "the field, the stored settings and the server all take 24 of %s, and no more",
  (character) => {
    const [longest, tooLong] = [character.repeat(24), character.repeat(25)];
    const stored = (text: string) =>
      openSettings(slotWith(JSON.stringify({ version: 1, player: { name: text } })), defaultSettings(false)).current
        .value.player.name;
    expect([stored(longest), stored(tooLong)]).toEqual([longest, ""]);
    expect([longest, tooLong].map((text) => name.safeParse(text).success)).toEqual([true, false]);
    expect([longest, tooLong].map(longestNameIn)).toEqual([longest, longest]);
  },
);
