// The emission profile's rules on an object's gain and offset, and on how far a listener may change them.
import { childrenNamed, textOf, type XmlElement } from "../model/xml-element.js";
import * as ask from "./rule.js";

const { attributeOf, childOf, firstFound, numberIn, stated } = ask;

/** Gains are in dB. */
const LIMITS = new Map([
  ["gain", { least: -Infinity, most: 21 }],
  ["azimuth", { least: -30, most: 30 }],
  ["X", { least: -1, most: 1 }],
]);
/** Covers a gain in dB that is written as a linear one, to five decimals. */
export const GAIN_ROUNDING = 1e-3;

/** `owner` holds the unit. */
export function decibelsOf(text: string, owner: XmlElement): number {
  if (attributeOf(owner, "gainUnit") !== "dB") return 20 * Math.log10(Math.abs(numberIn(text)));
  return /^-inf/i.test(text) ? -Infinity : numberIn(text);
}

interface Setting {
  /** "gain", or a coordinate. */
  readonly what: string;
  readonly value: number;
  readonly bound: string | undefined;
}

function settingsOf(parent: XmlElement | undefined, gainName: string, positionName: string): Setting[] {
  const read = (child: XmlElement, what: string): Setting => ({
    what,
    value: what === "gain" ? decibelsOf(textOf(child), child) : numberIn(textOf(child)),
    bound: attributeOf(child, "bound"),
  });
  if (!parent) return [];
  return [
    ...childrenNamed(parent, gainName).map((child) => read(child, "gain")),
    ...childrenNamed(parent, positionName).map((child) => read(child, attributeOf(child, "coordinate") ?? "")),
  ];
}

const valuesOf = (holder: XmlElement) => settingsOf(holder, "gain", "positionOffset");
const interactionOf = (holder: XmlElement) => childOf(holder, "audioObjectInteraction");
const rangesOf = (holder: XmlElement) =>
  settingsOf(interactionOf(holder), "gainInteractionRange", "positionInteractionRange");
const withValueSets = (object: XmlElement) => [object, ...childrenNamed(object, "alternativeValueSet")];

const boundOf = (ranges: readonly Setting[], what: string, bound: string) =>
  ranges.find((range) => range.what === what && range.bound === bound)?.value;

const inWords = ({ what, value, bound }: Setting) =>
  `${bound ? `${bound} ` : ""}${what} ${Number(value.toFixed(3))}${what === "gain" ? " dB" : ""}`;

const isWithin = (value: number, least = -Infinity, most = Infinity) =>
  value >= least - GAIN_ROUNDING && value <= most + GAIN_ROUNDING;

function beyondLimit(setting: Setting): ask.Found {
  const limit = LIMITS.get(setting.what);
  return !(limit && isWithin(setting.value, limit.least, limit.most)) && inWords(setting);
}

export const EMISSION_INTERACTION_RULES: readonly ask.ElementRule[] = [
  {
    name: "object-values",
    on: ask.OBJECT,
    wants: "a gain of at most +21 dB, and offsets only in azimuth, within ±30, or X, within ±1",
    find: (object) => firstFound(withValueSets(object).flatMap(valuesOf), beyondLimit),
  },
  {
    name: "values-in-range",
    on: ask.OBJECT,
    wants: "gains and offsets within the object's interaction ranges",
    find: (object) =>
      firstFound(withValueSets(object), (holder) => {
        const ranges = [...rangesOf(holder), ...rangesOf(object)];
        const fits = ({ what, value }: Setting) =>
          isWithin(value, boundOf(ranges, what, "min"), boundOf(ranges, what, "max"));
        return firstFound(valuesOf(holder), (setting) => !fits(setting) && inWords(setting));
      }),
  },
  {
    name: "on-off",
    on: ask.OBJECT,
    wants: "onOffInteract 0",
    find: (object) =>
      firstFound(
        withValueSets(object).map(interactionOf),
        (interaction) => interaction && ask.unlike(interaction, { onOffInteract: "0" }),
      ),
  },
  {
    name: "range-bounds",
    on: ask.OBJECT,
    wants: "ranges with both bounds, that include 0 dB or no offset",
    find: (object) =>
      firstFound(withValueSets(object).map(rangesOf), (ranges) =>
        firstFound(ranges, ({ what }) => {
          const [least, most] = [boundOf(ranges, what, "min"), boundOf(ranges, what, "max")];
          if (least === undefined || most === undefined) return `${stated("a range of", what)} that lacks a bound`;
          return (
            !isWithin(0, least, most) &&
            `${inWords({ what, value: least, bound: "min" })} and ${inWords({ what, value: most, bound: "max" })}`
          );
        }),
      ),
  },
  {
    name: "range-limits",
    on: ask.OBJECT,
    wants: "ranges of gain up to +21 dB, of azimuth within ±30, or of X within ±1",
    find: (object) => firstFound(withValueSets(object).flatMap(rangesOf), beyondLimit),
  },
];
