// How much a document may hold at levels 1 and 2 of the emission profile. Level 0 has no limits.
import { childrenNamed, type XmlElement } from "../model/xml-element.js";
import { declarationOf, labelsOf } from "./emission-rules.js";
import { attributeOf, CONTENT, DOCUMENT, type ElementRule, OBJECT, PROGRAMME, referencesOf } from "./rule.js";
import { idOf, typeOf, type WrittenDocument } from "./written-document.js";

type Count = (element: XmlElement, document: WrittenDocument) => number;

const defined =
  (name: string): Count =>
  (_, document) =>
    document.all(name).filter((each) => typeOf(each) !== "Matrix").length;
const all =
  (name: string): Count =>
  (_, document) =>
    document.all(name).length;
const named =
  (kind: string): Count =>
  (element) =>
    referencesOf(element, kind).length;

/** A programme's top-level objects: those that lead a complementary group, and those that are in none. */
function groupsOf(programme: XmlElement, document: WrittenDocument) {
  const follow = (element: XmlElement, kind: string) =>
    referencesOf(element, kind).flatMap((id) => document.find(id) ?? []);
  const objects = [...new Set(follow(programme, "audioContent").flatMap((content) => follow(content, "audioObject")))];
  const alternatives = new Set(
    document.all("audioObject").flatMap((object) => referencesOf(object, "audioComplementaryObject")),
  );
  const leads = (object: XmlElement) => referencesOf(object, "audioComplementaryObject").length > 0;
  const alone = new Set(objects.filter((object) => !leads(object) && !alternatives.has(idOf(object))));
  const [groups, independent] = [objects.filter(leads).length, alone.size];
  for (const object of alone) for (const child of follow(object, "audioObject")) alone.add(child);
  const tracks = new Set([...alone].flatMap((object) => referencesOf(object, "audioTrackUID"))).size;
  return { groups, independent: groups + independent, tracks };
}

/** The name, what is counted, where, how, and the most at levels 1 and 2. */
// biome-ignore format: a table
const LIMITS: readonly (readonly [string, string, readonly string[], Count, number, number])[] = [
  ["programmes", "programmes", DOCUMENT, all("audioProgramme"), 8, 16],
  ["contents", "contents", DOCUMENT, all("audioContent"), 16, 28],
  ["objects", "objects", DOCUMENT, all("audioObject"), 48, 84],
  ["packs", "packs, Matrix ones aside", DOCUMENT, defined("audioPackFormat"), 32, 56],
  ["channels", "channels, Matrix ones aside", DOCUMENT, defined("audioChannelFormat"), 32, 56],
  ["uids", "UIDs", DOCUMENT, all("audioTrackUID"), 32, 56],
  ["programme-contents", "contents in a programme", PROGRAMME, named("audioContent"), 16, 28],
  ["programme-value-sets", "value sets in a programme", PROGRAMME, named("alternativeValueSet"), 16, 28],
  ["children", "children of an object", OBJECT, named("audioObject"), 16, 28],
  ["object-uids", "UIDs in an object", OBJECT, named("audioTrackUID"), 12, 24],
  ["alternatives", "complementary objects", OBJECT, named("audioComplementaryObject"), 15, 27],
  ["value-sets", "value sets in an object", OBJECT, (object) => childrenNamed(object, "alternativeValueSet").length, 8, 16],
  ["labels", "labels", [...PROGRAMME, ...CONTENT, ...OBJECT], (element) => labelsOf(element).length, 4, 8],
  ["tracks", "non-complementary tracks", PROGRAMME, (...where) => groupsOf(...where).tracks, 16, 28],
  ["groups", "complementary groups", PROGRAMME, (...where) => groupsOf(...where).groups, 8, 14],
  ["independent-groups", "independent groups", PROGRAMME, (...where) => groupsOf(...where).independent, 16, 16],
];

export function emissionLimits(level: 1 | 2): ElementRule[] {
  return LIMITS.map(([name, what, on, count, first, second]) => {
    const most = level === 1 ? first : second;
    return {
      name: `most-${name}`,
      on,
      wants: `at most ${most} ${what}, at level ${level}`,
      find(element, document) {
        const found = count(element, document);
        return found > most && String(found);
      },
    };
  });
}

/** Where no level is asked for, going past the one that the file declares earns a warning. */
export const DECLARED_LIMITS: readonly ElementRule[] = ([1, 2] as const).flatMap((level) =>
  emissionLimits(level).map(
    (rule): ElementRule => ({
      ...rule,
      isAdvice: true,
      wants: `${rule.wants}, which the file declares`,
      find: (element, document, index) =>
        attributeOf(declarationOf(document), "profileLevel") === String(level) && rule.find(element, document, index),
    }),
  ),
);
