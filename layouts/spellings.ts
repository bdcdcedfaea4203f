// The ways in which people and other tools write a layout's name.
import { LAYOUT_DEFINITIONS } from "./definitions.js";

/** Applied in turn to a name in lower case. Each leaves the layout that is meant as it is. */
const REWRITES: readonly (readonly [RegExp, string])[] = [
  // "BS.2051 System J", "Dolby Atmos 7.1.4"
  [/^(itu([\s_-]?r)?[\s_-]*)?(bs[\s._-]?2051[\s:_-]*)?((sound[\s_-]*)?system[\s_-]*)?/, ""],
  [/^(dolby[\s_-]*)?(atmos[\s_-]*)?(?=\d)/, ""],
  // ffmpeg's names for one pair of surrounds, which differ only in the channel mask.
  [/^(5\D[01](?:\D[24])?|quad)[\s_-]*\(?(side|back|rear)\)?$/, "$1"],
  [/[\s_-]*(ch|channels?|surround)$/, ""],
  // MPEG-H's "5.1+4H"
  [/(\d)h$/, "$1"],
  [/[\s.,_+:\p{Pd}]+/gu, "."],
  // Pro Tools' "7.1.0"
  [/^([1-9]\.[01])\.0$/, "$1"],
  // "51" and "714", which YAML reads as the numbers 51.0 and 714.0.
  [/^([3579])1([246])(\.0)?$/, "$1.1.$2"],
  [/^([57](?=[01])|2(?=0))(\d)(\.0)?$/, "$1.$2"],
  [/^(?:ambix|hoa|ambisonics?)\.?(\d)$|^(\d)oa$/, "ambix.$1$2"],
];

const OTHER_WORDS = new Map([
  ["1", "mono"],
  ["2", "0+2+0"],
  ["quadraphonic", "quad"],
  ["headphone", "binaural"],
  ["headphones", "binaural"],
  ["foa", "ambix:1"],
  ["soa", "ambix:2"],
  ["toa", "ambix:3"],
]);

const withPoints = (name: string) => name.toLowerCase().replaceAll("+", ".");

/** The name that periphon has for the layout, such as `4+7+0` for `7_1_4`; `undefined` if none is meant. */
export function layoutNameFor(typed: string): string | undefined {
  const lower = typed.normalize("NFKC").trim().toLowerCase();
  const key = REWRITES.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), lower);
  if (key === "binaural" || /^ambix\.[1-7]$/.test(key)) return key.replace(".", ":");
  const named = LAYOUT_DEFINITIONS.find(({ name, aliases }) => [name, ...aliases].map(withPoints).includes(key));
  return named?.name ?? OTHER_WORDS.get(key);
}
