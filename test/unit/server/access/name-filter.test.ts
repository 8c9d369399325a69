import { expect, test } from "vitest";
import { NameFilter } from "../../../../server/access/name-filter.ts";
import { parseWordList } from "../../../../server/config/word-list.ts";

test("an obscenity is seen through look-alikes, accents, digits, invisible letters and spelling out", () => {
  const filter = new NameFilter();
  const disguises = [
    "fuck",
    "FUCK",
    "xXfuuuckXx",
    "ｆｕｃｋ",
    "𝐟𝐮𝐜𝐤",
    "fuсk",
    "fück",
    "f\u200bu\u200bck",
    "f u c k",
    "f.u.c.k",
    "f_u_c_k",
    "sh1t",
    "$hit",
    "SНIT",
    "Hit1er",
    "a nazi",
    "BigAss",
  ];
  expect(disguises.filter((name) => filter.passes(name))).toEqual([]);
});

test("innocent names get through", () => {
  const filter = new NameFilter();
  const names =
    `Scunthorpe Penistone Essex Sussex Arsenal Dickens Hancock Hitchcock Cockburn Peacock Cassandra Assange Analise Analyst Kshitij Shiitake Fukuda Nigel Nigeria Nazir Nazira Ashkenazi Titus Cumberbatch Anusha Sexton Grape Therapist Raccoon Bass Class Matsushita Yamashita Takeshita Dickinson Spicy Japan Pakistan Giraffe Twiga 麒麟 Жираф زرافة 🦒 1234 Uranus Janus Titan Cucumber Document Button Night Knight Montenegro Homer`.split(
      " ",
    );
  const phrases = ["Giraffe 2", "Ann (2)", "Hard bot", "Push it", "Ana L", "Chris Hitchens", "Bot 455", "Giraffe 69"];
  expect([...names, ...phrases].filter((name) => !filter.passes(name))).toEqual([]);
});

test("a host's list adds and allows words, however its editor saved it", () => {
  const text = "\ufeff# Ours\r\nOkapi\r\n  gnu , зебра\r\n\r\n!Dick Turpin # a regular\r\n";
  for (const bytes of [Buffer.from(text), Buffer.from(text, "utf16le")]) {
    const filter = new NameFilter(parseWordList(bytes));
    const names = ["0KAP1 fan", "Окарi", "o k a p i", "the gnu", "Magnus", "ЗЕБРА", "Dick Turpin", "Ours"];
    expect(names.filter((name) => filter.passes(name))).toEqual(["Magnus", "Dick Turpin", "Ours"]);
  }
});
