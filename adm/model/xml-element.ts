export interface XmlElement {
  /** The local name of an ADM element; the name as written of any other. */
  name: string;
  attributes: Record<string, string>;
  children: (XmlElement | string)[];
  /** Set on elements that are not ADM's, whatever they are called. */
  foreign?: true;
}

export const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

export const childElements = (element: Pick<XmlElement, "children">): XmlElement[] =>
  element.children.filter((child) => typeof child !== "string");

/** The ADM children of that name. */
export const childrenNamed = (element: XmlElement, name: string): XmlElement[] =>
  childElements(element).filter((child) => child.name === name && !child.foreign);

export const textOf = (element: XmlElement): string =>
  element.children
    .filter((child) => typeof child === "string")
    .join("")
    .trim();

export function createElement(name: string, text?: string, attributes: Record<string, string> = {}): XmlElement {
  return { name, attributes, children: text ? [text] : [] };
}
