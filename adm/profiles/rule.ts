// What a profile's rule is, and the small questions that rules ask of an element.
import { quoted } from "../../findings/describe.js";
import { canonicalId, type FormatType } from "../model/ids.js";
import { childElements, childrenNamed, textOf, type XmlElement } from "../model/xml-element.js";
import { parseNumber } from "../xml/codecs.js";
import type { BlockPlace, WrittenDocument } from "./written-document.js";

/** What breaks the rule, in words that follow "found"; nothing if the rule holds. */
export type Found = string | false | undefined;

interface Wording {
  /** After the profile's name, this is the finding's code. */
  readonly name: string;
  /** Words that follow "the profile wants". */
  readonly wants: string;
  /** Set where a breach earns only a warning. */
  readonly isAdvice?: boolean;
}

export interface ElementRule extends Wording {
  /** The names of the elements that it is tried on. */
  readonly on: readonly string[];
  /** `index` counts the elements of that name. */
  find(element: XmlElement, document: WrittenDocument, index: number): Found;
}

export interface BlockRule extends Wording {
  readonly onBlocksOf: readonly FormatType[];
  find(block: XmlElement, place: BlockPlace): Found;
}

export type Rule = ElementRule | BlockRule;

export const DOCUMENT = ["audioFormatExtended"];
export const PROGRAMME = ["audioProgramme"];
export const CONTENT = ["audioContent"];
export const OBJECT = ["audioObject"];
export const PACK = ["audioPackFormat"];
export const CHANNEL = ["audioChannelFormat"];
export const STREAM = ["audioStreamFormat"];
export const TRACK_FORMAT = ["audioTrackFormat"];
export const UID = ["audioTrackUID"];

/** Seconds by which times of five decimals can disagree through rounding. */
export const ROUNDING = 20.002e-6;

export const attributeOf = (element: XmlElement | undefined, name: string): string | undefined =>
  element?.attributes[name]?.trim();

export const childOf = (element: XmlElement | undefined, name: string): XmlElement | undefined =>
  element && childrenNamed(element, name)[0];

export function childText(element: XmlElement | undefined, name: string): string | undefined {
  const child = childOf(element, name);
  return child && textOf(child);
}

/** NaN for what is absent or no number. */
export const numberIn = (text: string | undefined): number => parseNumber(text ?? "") ?? Number.NaN;

/** The IDs in the children `${kind}IDRef`, or `audioTrackUIDRef` for the kind audioTrackUID. */
export const referencesOf = (element: XmlElement, kind: string): string[] =>
  childrenNamed(element, `${kind.replace(/ID$/, "")}IDRef`).map((child) => canonicalId(textOf(child)));

/** The hexadecimal number at the end of an ID such as AO_100b or AP_00031001. */
export const numberOfId = (id: string, digits = 4): number => Number.parseInt(id.slice(-digits), 16);

export function coordinateOf(block: XmlElement, axis: string): string | undefined {
  const position = childrenNamed(block, "position").find(
    (child) => attributeOf(child, "coordinate") === axis && !("bound" in child.attributes),
  );
  return position && textOf(position);
}

export const stated = (name: string, text: string | undefined): string =>
  text === undefined ? `no ${name}` : `${name} ${quoted(text)}`;

export function firstFound<Value>(values: readonly Value[], find: (value: Value, index: number) => Found): Found {
  for (const [index, value] of values.entries()) {
    const found = find(value, index);
    if (found) return found;
  }
  return undefined;
}

/** The first attribute that does not have its value. */
export const unlike = (element: XmlElement, values: Readonly<Record<string, string>>): Found =>
  firstFound(Object.entries(values), ([name, value]) => {
    const text = attributeOf(element, name);
    return text !== value && stated(name, text);
  });

const fieldsOf = (element: XmlElement): string[] => [
  ...Object.keys(element.attributes).filter((name) => !/^xml(ns)?\b/.test(name)),
  ...childElements(element).map(({ name }) => name),
];

/** These three take the names of attributes and children alike. */
export const otherThan = (element: XmlElement, names: readonly string[]): Found =>
  fieldsOf(element).find((name) => !names.includes(name));

export const anyOf = (element: XmlElement, names: readonly string[]): Found =>
  fieldsOf(element).find((name) => names.includes(name));

export const notOnce = (element: XmlElement, names: readonly string[]): Found =>
  firstFound(names, (name) => {
    const { length } = fieldsOf(element).filter((field) => field === name);
    return length !== 1 && (length === 0 ? `no ${name}` : `${name} ${length} times`);
  });
