// Unknown attributes and children of elements that the model holds as a bare value, such as <gain vendor="x">.
import { canonicalId } from "../model/ids.js";
import type { Extra } from "../model/values.js";
import { childElements, textOf, type XmlElement } from "../model/xml-element.js";

type Leaves = NonNullable<Extra["leaves"]>;

/** The attributes that are part of the value. */
const INTERPRETED = new Map([
  ["position", ["coordinate", "bound", "screenEdgeLock"]],
  ["positionOffset", ["coordinate"]],
  ["gain", ["gainUnit"]],
  ["frequency", ["typeDefinition"]],
]);

/** A screen has no edge in depth, so a lock on such a coordinate is kept unread. */
function isInterpreted({ name, attributes }: XmlElement, attribute: string): boolean {
  if (attribute === "screenEdgeLock" && /^\s*(distance|Y)\s*$/.test(attributes.coordinate ?? "")) return false;
  return INTERPRETED.get(name)?.includes(attribute) ?? false;
}

function keyOf(leaf: XmlElement): string {
  if (/Ref$|^speakerLabel$/.test(leaf.name) && leaf.name !== "screenRef") return canonicalId(textOf(leaf));
  const naming = ["coordinate", "bound", "typeDefinition"].filter((name) => INTERPRETED.get(leaf.name)?.includes(name));
  return naming.map((name) => leaf.attributes[name]?.trim() ?? "").join(" ");
}

/** What is unknown in those of `before` that the fields took, and so are no longer among `left`. */
export function leafExtras(before: readonly XmlElement[], left: readonly XmlElement[]): Leaves {
  const leaves: Leaves = [];
  const kept = new Set(left);
  for (const leaf of before) {
    if (kept.has(leaf)) continue;
    const unknown = Object.entries(leaf.attributes).filter(([name]) => !isInterpreted(leaf, name));
    const children = childElements(leaf);
    if (unknown.length > 0 || children.length > 0)
      leaves.push({ name: leaf.name, key: keyOf(leaf), attributes: Object.fromEntries(unknown), children });
  }
  return leaves;
}

export function restoreLeafExtras(element: XmlElement, leaves: Leaves): void {
  if (leaves.length === 0) return;
  const written = new Map(childElements(element).map((leaf) => [`${leaf.name} ${keyOf(leaf)}`, leaf]));
  for (const { name, key, attributes, children } of leaves) {
    const leaf = written.get(`${name} ${key}`);
    if (leaf)
      Object.assign(leaf, {
        attributes: { ...leaf.attributes, ...attributes },
        children: leaf.children.concat(children),
      });
  }
}
