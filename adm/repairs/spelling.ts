// Repairs that must happen on the XML, because the element could not be read as it is.
import type { Problem } from "../../findings/finding.js";
import { FORMAT_TYPES, type FormatType, typeFromLabel } from "../model/ids.js";
import { childElements, childrenNamed, createElement, textOf, type XmlElement } from "../xml/element.js";

const remedy = "Run periphon repair to write the standard form.";
const repairs = {
  oldName: (old: string, name: string) => ({ code: "name-outdated", message: `${old} is read as ${name}`, remedy }),
  misspelt: (name: string, text: string, value: string) => ({
    code: "value-misspelt",
    message: `${name} is written as ${text}, and is read as ${value}`,
    remedy,
  }),
  empty: (name: string) => ({ code: "attribute-empty", message: `${name} is empty, and is left out`, remedy }),
  noType: (type: string) => ({ code: "type-missing", message: `no type is given; the ID says ${type}`, remedy }),
  noCoordinate: (name: string) => ({
    code: "coordinate-missing",
    message: `the position has no ${name}, which is taken as 0`,
    remedy,
  }),
};

/** Gives the standard's spelling of a value, or `undefined` if it knows none. */
type Spelling = (text: string) => string | undefined;

const oneOf =
  (...words: readonly string[]): Spelling =>
  (text) =>
    words.find((word) => word.toLowerCase() === text.toLowerCase());
const integer: Spelling = (text) => /^([+-]?\d+)\.0*$/.exec(text)?.[1];
const flag: Spelling = (text) => integer(text) ?? oneOf("true", "false")(text);
/** A timecode on a whole second needs no frame rate. */
const time: Spelling = (text) => /^(\d\d:\d\d:\d\d)[:;]00$/.exec(text)?.[1]?.concat(".00000");
const each = (names: string, spelling: Spelling) => names.split(" ").map((name) => [name, spelling] as const);

const ATTRIBUTE_SPELLINGS = new Map([
  ...each("importance dialogue sampleRate bitDepth", integer),
  ...each("nonDialogueContentKind dialogueContentKind mixedContentKind", integer),
  ...each("start end rtime duration", time),
  ["coordinate", oneOf("azimuth", "elevation", "distance", "X", "Y", "Z")],
  ["bound", oneOf("min", "max")],
  ["screenEdgeLock", oneOf("left", "right", "top", "bottom")],
  ["typeDefinition", oneOf(...FORMAT_TYPES, "lowPass", "highPass")],
]);
const TEXT_SPELLINGS = new Map([
  ...each("importance dialogue order degree", integer),
  ...each("cartesian channelLock jumpPosition screenRef mute", flag),
  ["normalization", oneOf("SN3D", "N3D", "FuMa")],
]);
const OPTIONAL_NUMBERS = new Set(["interpolationLength", "maxDistance", "azimuthRange", "positionRange"]);
const CHILDREN_WITH_ATTRIBUTES = new Set(["position", "positionOffset", "frequency", "objectDivergence"]);

function respellValues(element: XmlElement, found: Problem[]): void {
  const { name, attributes } = element;
  for (const key in attributes) {
    const spelling = ATTRIBUTE_SPELLINGS.get(key);
    if (!spelling && !OPTIONAL_NUMBERS.has(key)) continue;
    const text = attributes[key]?.trim() ?? "";
    const value = spelling?.(text) ?? text;
    if (text === "") {
      delete attributes[key];
      found.push(repairs.empty(key));
    } else if (value !== text) {
      attributes[key] = value;
      found.push(repairs.misspelt(key, text, value));
    }
  }
  const value = TEXT_SPELLINGS.get(name)?.(textOf(element));
  if (value === undefined || value === textOf(element)) return;
  found.push(repairs.misspelt(name, textOf(element), value));
  element.children = [value, ...childElements(element)];
}

function respellTree(element: XmlElement, found: Problem[]): void {
  respellValues(element, found);
  for (const child of element.children) {
    if (typeof child === "string" || child.foreign) continue;
    if (child.name === "alternativeValueSet") respellTree(child, found);
    else if (CHILDREN_WITH_ATTRIBUTES.has(child.name) || TEXT_SPELLINGS.has(child.name)) respellValues(child, found);
  }
}

function renameOldNames(element: XmlElement, found: Problem[]): void {
  const { attributes } = element;
  for (const [old, name] of [
    ["startTime", element.name === "audioBlockFormat" ? "rtime" : "start"],
    ["endTime", "end"],
  ] as const) {
    const text = attributes[old];
    if (text === undefined || name in attributes) continue;
    attributes[name] = text;
    delete attributes[old];
    found.push(repairs.oldName(old, name));
  }
  for (const reference of childrenNamed(element, "outputChannelIDRef")) {
    reference.name = "outputChannelFormatIDRef";
    found.push(repairs.oldName("outputChannelIDRef", reference.name));
  }
}

function supplyType({ name, attributes }: XmlElement, found: Problem[]): void {
  if (attributes.typeDefinition?.trim() || typeFromLabel(attributes.typeLabel ?? "")) return;
  const type = typeFromLabel(/^\s*A[CP]_(\d{4})/i.exec(attributes[`${name}ID`] ?? "")?.[1] ?? "");
  const label = attributes.typeLabel?.trim().toLowerCase();
  if (!type || (label && label !== type.toLowerCase())) return;
  attributes.typeDefinition = type;
  found.push(repairs.noType(type));
}

function supplyCoordinates(block: XmlElement, found: Problem[]): void {
  const positions = childrenNamed(block, "position").filter(({ attributes }) => !attributes.bound);
  const given = positions.map(({ attributes }) => attributes.coordinate?.trim());
  const has = (...names: string[]) => names.some((name) => given.includes(name));
  const needed = has("azimuth", "elevation") ? ["azimuth", "elevation"] : has("X", "Y", "Z") ? ["X", "Y"] : [];
  for (const coordinate of needed.filter((name) => !has(name))) {
    block.children.push(createElement("position", "0", { coordinate }));
    found.push(repairs.noCoordinate(coordinate));
  }
}

export function respell(element: XmlElement, channelType?: FormatType): Problem[] {
  const found: Problem[] = [];
  renameOldNames(element, found);
  respellTree(element, found);
  if (element.name === "audioPackFormat" || element.name === "audioChannelFormat") supplyType(element, found);
  if (channelType === "Objects" || channelType === "DirectSpeakers") supplyCoordinates(element, found);
  return found;
}
