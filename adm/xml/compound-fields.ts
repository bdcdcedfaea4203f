// Fields whose value is spread over several attributes or elements.
import { quoted } from "../../findings/describe.js";
import { FORMAT_TYPES, type FormatType, typeFromLabel, typeLabelOf } from "../model/ids.js";
import { childrenNamed, createElement, textOf, type XmlElement } from "../model/xml-element.js";
import { type Codec, DECIBELS, formatNumber, NUMBER, type ReadContext } from "./codecs.js";
import * as field from "./fields.js";

const { decode, invalidValue, isRecord, takeAttribute, takeChildren } = field;

const POLAR = ["azimuth", "elevation", "distance"];
const CARTESIAN = ["X", "Y", "Z"];
export const COORDINATES = [...POLAR, ...CARTESIAN];
const BOUND_KEYS = new Map([
  [undefined, "position"],
  ["min", "minimum"],
  ["max", "maximum"],
]);
const LOCK_AXES = new Map([
  ["azimuth", "horizontal"],
  ["X", "horizontal"],
  ["elevation", "vertical"],
  ["Z", "vertical"],
]);

function setIn(values: field.Values, key: string, name: string, value: unknown, context: ReadContext): void {
  const group = isRecord(values[key]) ? values[key] : {};
  if (group[name] !== undefined && group[name] !== value) {
    throw invalidValue(`${key} gives ${name} more than once, with different values`, context);
  }
  values[key] = { ...group, [name]: value };
}

function coordinateOf(element: XmlElement, context: ReadContext): string {
  const coordinate = element.attributes.coordinate?.trim() ?? "";
  if (COORDINATES.includes(coordinate)) return coordinate;
  throw invalidValue(
    `${element.name} has the coordinate ${quoted(coordinate)}, not one of ${COORDINATES.join(", ")}`,
    context,
  );
}

function writeCoordinates(name: string, group: unknown, attributesFor: (coordinate: string) => Record<string, string>) {
  if (!isRecord(group)) return [];
  return COORDINATES.filter((coordinate) => group[coordinate] !== undefined).map((coordinate) =>
    createElement(name, formatNumber(group[coordinate]), { coordinate, ...attributesFor(coordinate) }),
  );
}

/** `position` elements, with their bounds and screen edge locks. */
export const POSITION: field.Field = {
  read(element, values, context) {
    for (const position of takeChildren(element, "position")) {
      const coordinate = coordinateOf(position, context);
      const key = BOUND_KEYS.get(position.attributes.bound?.trim());
      if (!key) throw invalidValue("a position's bound is neither min nor max", context);
      setIn(
        values,
        key,
        coordinate,
        decode(NUMBER, textOf(position), `the position's ${coordinate}`, context),
        context,
      );
      const [lock, axis] = [position.attributes.screenEdgeLock?.trim(), LOCK_AXES.get(coordinate)];
      if (lock && axis) setIn(values, "screenEdgeLock", axis, lock, context);
    }
    const { position } = values;
    const uses = (names: string[]) => isRecord(position) && names.some((name) => name in position);
    if (uses(POLAR) && uses(CARTESIAN))
      throw invalidValue("the position mixes polar and Cartesian coordinates", context);
    if (!position && (values.minimum || values.maximum))
      throw invalidValue("the position has bounds but no value", context);
  },
  write(values, element) {
    const locks = isRecord(values.screenEdgeLock) ? values.screenEdgeLock : {};
    for (const [bound, key] of BOUND_KEYS) {
      const attributesFor = (coordinate: string): Record<string, string> => {
        const lock = locks[LOCK_AXES.get(coordinate) ?? ""];
        return bound ? { bound } : lock ? { screenEdgeLock: String(lock) } : {};
      };
      element.children.push(...writeCoordinates("position", values[key], attributesFor));
    }
  },
};

/** An object has no bounds, so a position that gives one stays as it is, unread. */
export const OBJECT_POSITION: field.Field = {
  read(element, values, context) {
    const bounds = childrenNamed(element, "position").filter(({ attributes }) => attributes.bound !== undefined);
    const unread = new Set<XmlElement | string>(bounds);
    if (unread.size > 0) element.children = element.children.filter((child) => !unread.has(child));
    POSITION.read(element, values, context);
    for (const bound of bounds) element.children.push(bound);
  },
  write: POSITION.write,
};

export const POSITION_OFFSET: field.Field = {
  read(element, values, context) {
    for (const offset of takeChildren(element, "positionOffset")) {
      const value = decode(NUMBER, textOf(offset), "positionOffset", context);
      setIn(values, "positionOffset", coordinateOf(offset, context), value, context);
    }
  },
  write(values, element) {
    element.children.push(...writeCoordinates("positionOffset", values.positionOffset, () => ({})));
  },
};

function gainCodec(unit: string | undefined, context: ReadContext): Codec {
  const name = unit?.trim().toLowerCase() ?? "linear";
  if (name !== "linear" && name !== "db") throw invalidValue(`gainUnit is ${quoted(name)}, not linear or dB`, context);
  if (unit !== undefined) context.hasGainUnit = true;
  return name === "db" ? DECIBELS : NUMBER;
}

/** A `gain` child, linear or in dB. It is written as linear, unless it equals `fallback`. */
export function gainChild(fallback?: number): field.Field {
  return {
    read(element, values, context) {
      const gain = field.takeChild(element, "gain", context);
      if (gain) values.gain = decode(gainCodec(gain.attributes.gainUnit, context), textOf(gain), "gain", context);
    },
    write: field.child("gain", NUMBER, "gain", fallback).write,
  };
}

export const GAIN_ATTRIBUTE: field.Field = {
  read(element, values, context) {
    field.attribute("gain", gainCodec(takeAttribute(element, "gainUnit"), context)).read(element, values, context);
  },
  write: field.attribute("gain", NUMBER).write,
};

export const FREQUENCY: field.Field = {
  read(element, values, context) {
    for (const frequency of takeChildren(element, "frequency")) {
      const kind = frequency.attributes.typeDefinition?.trim();
      if (kind !== "lowPass" && kind !== "highPass")
        throw invalidValue("a frequency is neither lowPass nor highPass", context);
      values[kind] = decode(NUMBER, textOf(frequency), "frequency", context);
    }
  },
  write(values, element) {
    for (const typeDefinition of ["lowPass", "highPass"]) {
      const hertz = values[typeDefinition];
      if (hertz !== undefined)
        element.children.push(createElement("frequency", formatNumber(hertz), { typeDefinition }));
    }
  },
};

/** The type of a pack or channel, from typeLabel, typeDefinition or both. */
export function typeOf({ attributes: { typeLabel, typeDefinition } }: XmlElement, context: ReadContext): FormatType {
  const labelled = typeLabel === undefined ? undefined : typeFromLabel(typeLabel);
  const defined = FORMAT_TYPES.find((type) => type === typeDefinition?.trim());
  if (labelled && defined && labelled !== defined) {
    throw invalidValue(`typeLabel says ${labelled} but typeDefinition says ${defined}`, context);
  }
  const type = labelled ?? defined;
  if (!type)
    throw invalidValue(`the type is ${quoted(typeDefinition ?? typeLabel ?? "")}, which ADM does not define`, context);
  return type;
}

export const TYPE: field.Field = {
  read(element, values, context) {
    values.type = typeOf(element, context);
    takeAttribute(element, "typeLabel");
    takeAttribute(element, "typeDefinition");
  },
  write(values, element) {
    const type = FORMAT_TYPES.find((known) => known === values.type);
    if (type) Object.assign(element.attributes, { typeLabel: typeLabelOf(type), typeDefinition: type });
  },
};
