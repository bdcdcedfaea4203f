// Ways in which a field of the model can lie in XML. One table of these drives both reading and writing.
import { quoted } from "../../findings/describe.js";
import { PeriphonError } from "../../findings/finding.js";
import type { Extra } from "../model/values.js";
import { childElements, childrenNamed, createElement, textOf, type XmlElement } from "../model/xml-element.js";
import type { Codec, ReadContext } from "./codecs.js";
import { leafExtras, restoreLeafExtras } from "./leaf-extras.js";

export type Values = Record<string, unknown>;

export interface Field {
  /** Moves what it understands out of `element` and into `values`; what no field takes is kept as `extra`. */
  read(element: XmlElement, values: Values, context: ReadContext): void;
  write(values: Values, element: XmlElement): void;
}

export const isRecord = (value: unknown): value is Values => typeof value === "object" && value !== null;
const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : value === undefined ? [] : [value]);

export function invalidValue(message: string, context: ReadContext): PeriphonError {
  return new PeriphonError({
    code: "value-invalid",
    element: context.owner,
    message,
    remedy: "Correct it as ITU-R BS.2076 describes.",
  });
}

export function decode(codec: Codec, text: string, what: string, context: ReadContext): unknown {
  const value = codec.parse(text.trim(), context);
  if (value === undefined) throw invalidValue(`${what} is ${quoted(text)}, which is not ${codec.expected}`, context);
  return value;
}

export function takeAttribute(element: XmlElement, name: string): string | undefined {
  const text = element.attributes[name];
  if (text !== undefined) delete element.attributes[name];
  return text;
}

export function takeChildren(element: XmlElement, name: string): XmlElement[] {
  const taken = childrenNamed(element, name);
  if (taken.length > 0) {
    element.children = element.children.filter(
      (child) => typeof child === "string" || child.foreign || child.name !== name,
    );
  }
  return taken;
}

/** A child that may appear once. Exact repeats say nothing new; differing ones leave the meaning open. */
export function takeChild(element: XmlElement, name: string, context: ReadContext): XmlElement | undefined {
  const [first, ...repeats] = takeChildren(element, name);
  const spelling = repeats.length > 0 && JSON.stringify(first);
  for (const repeat of repeats) {
    if (JSON.stringify(repeat) !== spelling)
      throw invalidValue(`${name} is given more than once, with different values`, context);
    Object.assign(repeat, { attributes: {}, children: [] });
  }
  return first;
}

export function hasExtraShape(value: unknown): value is Extra {
  return isRecord(value) && isRecord(value.attributes) && Array.isArray(value.children);
}

/** Empties `element`, since all of it is now in the values. */
export function readFields(fields: readonly Field[], element: XmlElement, context: ReadContext): Values {
  const values: Values = {};
  const before = childElements(element);
  for (const field of fields) field.read(element, values, context);
  const children = childElements(element);
  const leaves = leafExtras(before, children);
  if (children.length > 0 || leaves.length > 0 || Object.keys(element.attributes).length > 0) {
    values.extra = { attributes: element.attributes, children, ...(leaves.length > 0 && { leaves }) };
  }
  Object.assign(element, { attributes: {}, children: [] });
  return values;
}

export function writeFields(name: string, fields: readonly Field[], values: Values): XmlElement {
  const element = createElement(name);
  for (const field of fields) field.write(values, element);
  if (hasExtraShape(values.extra)) {
    restoreLeafExtras(element, values.extra.leaves ?? []);
    element.attributes = { ...element.attributes, ...values.extra.attributes };
    element.children = element.children.concat(values.extra.children);
  }
  return element;
}

export function attribute(name: string, codec: Codec, key = name): Field {
  return {
    read(element, values, context) {
      const text = takeAttribute(element, name);
      if (text !== undefined) values[key] = decode(codec, text, name, context);
    },
    write(values, element) {
      if (values[key] !== undefined) element.attributes[name] = codec.format(values[key]);
    },
  };
}

/** The element's own text. */
export function content(codec: Codec, key: string): Field {
  return {
    read(element, values, context) {
      const text = textOf(element);
      if (text || codec.expected !== "text") values[key] = decode(codec, text, element.name, context);
    },
    write(values, element) {
      if (values[key] !== undefined) element.children.push(codec.format(values[key]));
    },
  };
}

/** A child that holds one value. It is not written where it equals `fallback`, the standard's default. */
export function child(name: string, codec: Codec, key = name, fallback?: unknown): Field {
  return {
    read(element, values, context) {
      const found = takeChild(element, name, context);
      if (found) values[key] = decode(codec, textOf(found), name, context);
    },
    write(values, element) {
      const value = values[key];
      const hasExtras = hasExtraShape(values.extra) && values.extra.leaves?.some((leaf) => leaf.name === name);
      if (value !== undefined && (value !== fallback || hasExtras))
        element.children.push(createElement(name, codec.format(value)));
    },
  };
}

/** A child that no render depends on: where it is not of its kind, such as a loudness of -inf, it stays as it is. */
export function lenientChild(name: string, codec: Codec): Field {
  const strict = child(name, codec);
  return {
    read(element, values, context) {
      const [only, another] = childrenNamed(element, name);
      if (only && !another && codec.parse(textOf(only), context) !== undefined) strict.read(element, values, context);
    },
    write: strict.write,
  };
}

export function childList(name: string, codec: Codec, key: string): Field {
  return {
    read(element, values, context) {
      values[key] = takeChildren(element, name).map((found) => decode(codec, textOf(found), name, context));
    },
    write(values, element) {
      for (const value of asList(values[key])) element.children.push(createElement(name, codec.format(value)));
    },
  };
}

function writeRecords(name: string, fields: readonly Field[], key: string): Field["write"] {
  return (values, element) => {
    for (const value of asList(values[key]).filter(isRecord)) element.children.push(writeFields(name, fields, value));
  };
}

/** A child with fields of its own. */
export function record(name: string, fields: readonly Field[], key = name): Field {
  return {
    read(element, values, context) {
      const found = takeChild(element, name, context);
      if (found) values[key] = readFields(fields, found, context);
    },
    write: writeRecords(name, fields, key),
  };
}

export function recordList(name: string, fields: readonly Field[], key: string): Field {
  return {
    read(element, values, context) {
      values[key] = takeChildren(element, name).map((found) => readFields(fields, found, context));
    },
    write: writeRecords(name, fields, key),
  };
}
