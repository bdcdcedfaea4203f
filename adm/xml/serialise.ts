// Elements as XML text.
import { XMLBuilder } from "fast-xml-parser";
import { LIMITS } from "../model/limits.js";
import type { XmlElement } from "../model/xml-element.js";

const NAMED_ENTITIES = new Map(Object.entries({ "&": "amp", "<": "lt", ">": "gt", '"': "quot" }));

/** Replaces the characters that XML 1.0 cannot hold in any form. */
const legal = (text: string) => text.replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");

/** The builder's own escaping leaves tabs and line ends as they are, which a reader then turns into spaces. */
const escaped = (_name: string, value: unknown) =>
  legal(String(value)).replace(
    /[&<>"\t\n\r]/g,
    (found) => `&${NAMED_ENTITIES.get(found) ?? `#${found.charCodeAt(0)}`};`,
  );

const builder = new XMLBuilder({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: "",
  commentPropName: "#comment",
  suppressEmptyNode: true,
  maxNestedTags: 2 * LIMITS.xmlNesting,
  processEntities: false,
  tagValueProcessor: escaped,
  attributeValueProcessor: escaped,
});

function ordered(node: XmlElement | string, prefix: string): object {
  if (typeof node === "string") return { "#text": node };
  const children = node.children.map((child) => ordered(child, prefix));
  return { [node.foreign ? node.name : prefix + node.name]: children, ":@": node.attributes };
}

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** `prefix`, such as "adm:", goes before the name of every element that is not foreign. */
export const serialise = (node: XmlElement | string, prefix = ""): string => builder.build([ordered(node, prefix)]);

/** For an element whose content is too long to be one string. */
export const startTag = (name: string, attributes: XmlElement["attributes"]): string =>
  serialise({ name, attributes, children: [] }).replace(/\/>$/, ">");

export const comment = (text: string): string => builder.build([{ "#comment": [{ "#text": legal(text) }] }]);
