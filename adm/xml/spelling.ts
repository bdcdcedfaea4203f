// Repairs that must happen on the XML, because the element could not be read as it is.
import type { Problem } from "../../findings/finding.js";
import { FORMAT_TYPES, type FormatType, typeFromLabel } from "../model/ids.js";
import { childElements, childrenNamed, createElement, textOf, type XmlElement } from "../model/xml-element.js";
import { parseNumber } from "./codecs.js";

const remedy = "Run periphon repair to write the standard form.";
const repairs = {
  oldName: (old: string, name: string) => ({ code: "name-outdated", message: `${old} is read as ${name}`, remedy }),
  misspelt: (name: string, text: string, value: string) => ({
    code: "value-misspelt",
    message: `${name} is written as ${text}, and is read as ${value}`,
    remedy,
  }),
  empty: (name: string) => ({ code: "attribute-empty", message: `${name} is empty, and is left out`, remedy }),
  emptyReference: (name: string) => ({ code: "reference-empty", message: `${name} is empty, and is left out`, remedy }),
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
const integer: Spelling = (text) => {
  const value = /[.e]/i.test(text) ? parseNumber(text) : undefined;
  return Number.isSafeInteger(value) ? String(value) : undefined;
};
const flag: Spelling = (text) => integer(text) ?? oneOf("true", "false")(text);
/** A timecode on a whole second needs no frame rate. */
const time: Spelling = (text) => /^(\d\d:\d\d:\d\d)[:;]00$/.exec(text)?.[1]?.concat(".00000");
const coordinateName = oneOf("azimuth", "elevation", "distance", "X", "Y", "Z");
const each = (names: string, spelling: Spelling) => names.split(" ").map((name) => [name, spelling] as const);

const ATTRIBUTE_SPELLINGS = new Map([
  ...each("importance dialogue sampleRate bitDepth", integer),
  ...each("nonDialogueContentKind dialogueContentKind mixedContentKind", integer),
  ...each("start end rtime duration", time),
  ["coordinate", coordinateName],
  ["bound", oneOf("min", "max")],
  ["screenEdgeLock", oneOf("left", "right", "top", "bottom")],
  ["typeDefinition", oneOf(...FORMAT_TYPES, "lowPass", "highPass")],
]);
const TEXT_SPELLINGS = new Map([
  ...each("importance dialogue order degree", integer),
  ...each("cartesian channelLock jumpPosition screenRef mute headLocked", flag),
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

function mendReferences(element: XmlElement, found: Problem[]): void {
  const references = childElements(element).filter(({ name, foreign }) => !foreign && name.endsWith("IDRef"));
  const empty = new Set<XmlElement | string>();
  for (const reference of references) {
    const text = textOf(reference);
    // A channel in a track format's place is spelt as in chna.
    const channelId = element.name === "audioTrackUID" && /^(AC_[0-9a-f]{8})_00$/i.exec(text)?.[1];
    if (channelId) {
      found.push(repairs.misspelt(reference.name, text, channelId));
      Object.assign(reference, { name: "audioChannelFormatIDRef", children: [channelId] });
    } else if (reference.children.every((child) => typeof child === "string") && text === "") {
      found.push(repairs.emptyReference(reference.name));
      empty.add(reference);
    }
  }
  if (empty.size > 0) element.children = element.children.filter((child) => !empty.has(child));
}

/** Some writers give a screen's coordinates as they give a block's, one element each. */
function gatherCoordinates(screen: XmlElement, name: string, found: Problem[]): void {
  const parts = childrenNamed(screen, name).filter(({ attributes }) => attributes.coordinate);
  const names = parts.map(({ attributes }) => coordinateName(attributes.coordinate?.trim() ?? ""));
  if (parts.length === 0 || names.includes(undefined) || new Set(names).size < parts.length) return;
  const attributes = parts.flatMap((part, index) => {
    const { coordinate, ...others } = part.attributes;
    return [...Object.entries(others), [names[index], textOf(part)]];
  });
  const gathered = new Set<XmlElement | string>(parts);
  screen.children = [
    ...screen.children.filter((child) => !gathered.has(child)),
    { name, attributes: Object.fromEntries(attributes), children: parts.flatMap(childElements) },
  ];
  found.push(repairs.misspelt(name, "one element per coordinate", "attributes"));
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
  if (!channelType) mendReferences(element, found);
  for (const screen of element.name === "audioProgramme" ? childrenNamed(element, "audioProgrammeReferenceScreen") : [])
    for (const name of ["screenCentrePosition", "screenWidth"]) gatherCoordinates(screen, name, found);
  if (element.name === "audioPackFormat" || element.name === "audioChannelFormat") supplyType(element, found);
  if (channelType === "Objects" || channelType === "DirectSpeakers") supplyCoordinates(element, found);
  return found;
}
