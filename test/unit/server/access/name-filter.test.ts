import { allLocales } from "@faker-js/faker";
import { expect, onTestFinished, test, vi } from "vitest";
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

const filterOf = (text: string) => new NameFilter(parseWordList(Buffer.from(text)));

test("under 1 in 1,000 of the world's first and last names is refused", () => {
  const filter = new NameFilter();
  const lists = Object.values(allLocales).flatMap(({ person }) => [person?.first_name, person?.last_name]);
  const names = [...new Set(lists.flatMap((list) => (Object.values(list ?? {}) as string[][]).flat()))];
  expect(names.length).toBeGreaterThan(40_000);
  expect(names.filter((name) => !filter.passes(name)).length).toBeLessThan(names.length / 1000);
  const samples = [
    "Annalena",
    "Annalise",
    "Harshit",
    "Anushree",
    "Semenov",
    "Fukumoto",
    "Cummings",
    "Nazlı",
    "Bích Hà",
  ];
  const typed = samples.flatMap((name) => [name, name.toLowerCase(), name.toUpperCase(), `${name}99`, `Dr ${name} 🦒`]);
  expect(typed.filter((name) => !filter.passes(name))).toEqual([]);
});

test("an obscenity that is joined to more English, padded or disguised is still refused", () => {
  const filter = new NameFilter();
  const stems = ["anal", "anus", "cum", "dick", "fag", "fuk", "shit", "semen", "porn", "wank", "piss", "ass"];
  const tails = ["s", "ed", "head", "lord", "giraffe", "xx", "zz", "69", "h3ad", "monster", "slut", "formoney"];
  const insults = [
    ...stems.flatMap((stem) => tails.map((tail) => stem + tail)),
    ...["big", "bull", "horse", "mr", "ilove", "xx"].flatMap((head) => [`${head}shit`, `${head}dick`, `${head}anus`]),
    ..."biganal,faggots,pornography,Harsh1t,HarShit,Ofuckov,Shitty,Harshit shit,FU,bich".split(","),
  ];
  expect(
    insults.flatMap((name) => [name, name[0]!.toUpperCase() + name.slice(1)]).filter((name) => filter.passes(name)),
  ).toEqual([]);
});

test.for([
  ["傻逼", ["你是傻逼吗", "傻 逼", "Big傻逼"], ["傻瓜", "逼真"]],
  ["バカ", ["ばかやろう", "ﾊﾞｶ", "大バカ者"], ["ハカセ", "はかま"]],
  ["시바", ["시바놈", "이시바"], ["시발", "시비"]],
  ["ควาย", ["ไอ้ควายโง่"], ["ความ"]],
  ["หี", ["ไอ้หีนี่"], ["หา", "หู"]],
  ["хуй", ["ХУЙ", "xyй", "ты Хуй"], ["хуи", "Хуйлунь"]],
  ["козёл", ["КОЗЕЛ", "Козёл77", "кoзeл"], ["Козеп"]],
  ["μαλάκας", ["ΜΑΛΑΚΑΣ", "ομαλακασ"], ["Μαλάμω"]],
  ["كلب", ["الكلب", "كَلْب", "كـلـب", "يا کلب"], ["قلب", "كلباء"]],
  ["חמור", ["החמור", "חֲמוֹר"], ["חומר"]],
  ["साला", ["तू साला"], ["साल", "सेल", "मसाला"]],
  ["scheiße", ["SCHEISSE", "Scheißekerl"], ["Schiess"]],
  ["coño", ["COÑO", "el coño"], ["Cono"]],
  ["cabrón", ["cabron", "C4BRÓN"], ["Cabrera"]],
  ["piç", ["PİÇ"], ["Pic"]],
  ["poop", ["Pooooop", "p00p"], ["Pop"]],
  ["all", ["ALL"], ["Ali", "Al"]],
  ["1488", ["Ann1488", "1488"], ["Ia", "Ann14880"]],
  ["🖕", ["hi🖕🏽there"], ["🦒"]],
  ["Ann88", ["ANN88", "xAnn 88"], ["Ann", "Joanne"]],
  ["b**m", ["B**M"], ["Abmal"]],
  ["gnu*", ["Gnus"], ["Gun"]],
] as const)("a host's word %j is found as its readers would find it", ([word, refused, passed]) => {
  const filter = filterOf(word);
  expect([...refused, ...passed].filter((name) => filter.passes(name))).toEqual(passed);
});

test.for([
  "1. okapi\n2. gnu\n",
  "1) okapi\r2) gnu",
  "1 okapi\n2 gnu",
  "1\tokapi\t12\r\n2\tgnu\t7\r\n3\t\t\r\n",
  "okapi\tgnu",
  'sep=;\n"1";"okapi"\n"2";"gnu"',
  "- okapi\n• gnu",
  '["okapi", "gnu"]',
  "okapi、gnu",
])("a list saved as %j blocks its words, and not its numbers", (text) => {
  expect(parseWordList(Buffer.from(text))).toEqual({ blocked: ["okapi", "gnu"], allowed: [] });
});

test.for([
  ["", "no words"],
  ["\ufeff# To do\n,,\t\n", "no words"],
  ["okapi\none two three four five six seven eight nine", "line 2 is longer than any name"],
  ["{\\rtf1 okapi}", "plain text"],
])("a list saved as %j is refused with its cause", ([text, cause]) => {
  expect(() => filterOf(text!)).toThrow(cause);
});

test("a name costs no more comparisons under a list of 10,000 words than under one of 100", () => {
  const wordOf = (index: number) => `qw${(1e6 + index).toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[+digit]!)}`;
  const [few, many] = [100, 10_000].map((length) => {
    const filter = filterOf(Array.from({ length }, (_, index) => (index % 2 ? "!" : "") + wordOf(index)).join("\n"));
    const spies = (["includes", "replaceAll", "slice"] as const).map((method) => vi.spyOn(String.prototype, method));
    onTestFinished(() => void vi.restoreAllMocks());
    filter.passes("Twiga the Tall");
    const calls = spies.reduce((sum, { mock }) => sum + mock.calls.length, 0);
    vi.restoreAllMocks();
    return calls;
  });
  expect(many).toBeLessThan(few! * 1.5);
});
