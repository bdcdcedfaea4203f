// The list of contents and objects, and what its solo, mute and gain controls come to.

import { type Item, inputsOf, type Named } from "../../adm/select/item.js";
import { printable } from "../../findings/describe.js";
import { fromDecibels } from "../../render/dsp/gain-vector.js";

export interface Row {
  /** Unique in the tree; an object that two contents hold has two rows, with one ID. */
  readonly key: string;
  /** Undefined for a track that belongs to no object, and so cannot be given a gain. */
  readonly id: string | undefined;
  readonly name: string;
  readonly isContent: boolean;
  readonly depth: number;
  readonly children: Row[];
  /** All that it holds, at any depth. */
  readonly items: Item[];
  /** Counted from 0. */
  readonly tracks: Set<number>;
  /** Its place in the palette. */
  hue: number;
}

export interface ContentTree {
  readonly roots: readonly Row[];
  /** Each row, before those that it holds. */
  readonly rows: readonly Row[];
  /** The deepest row of each item. */
  readonly rowOf: ReadonlyMap<Item, Row>;
}

/** By ID. Gains are in dB. */
export interface Marks {
  readonly solo: ReadonlySet<string>;
  readonly mute: ReadonlySet<string>;
  readonly gains: ReadonlyMap<string, number>;
}

export const NO_MARKS: Marks = { solo: new Set(), mute: new Set(), gains: new Map() };

export const nameOf = ({ id, name }: Named): string => printable(name?.trim() || id);
const pathOf = ({ content, objects }: Item): Named[] => (content ? [content, ...objects] : [...objects]);
const withAllBelow = (row: Row): Row[] => [row, ...row.children.flatMap(withAllBelow)];

export function buildTree(items: readonly Item[]): ContentTree {
  const roots: Row[] = [];
  const byKey = new Map<string, Row>();
  const rowOf = new Map<Item, Row>();
  for (const [index, item] of items.entries()) {
    const path = pathOf(item);
    let parent: Row | undefined;
    for (const [depth, step] of (path.length > 0 ? path : [item]).entries()) {
      const id = step === item ? undefined : step.id;
      const key = `${parent?.key ?? ""}/${id ?? index}`;
      let row = byKey.get(key);
      if (!row) {
        const isContent = step === item.content;
        row = { key, id, name: nameOf(step), isContent, depth, children: [], items: [], tracks: new Set(), hue: 0 };
        byKey.set(key, row);
        (parent?.children ?? roots).push(row);
      }
      row.items.push(item);
      for (const { track } of inputsOf(item)) row.tracks.add(track);
      rowOf.set(item, row);
      parent = row;
    }
  }
  // Colour tells the contents apart, or the objects where there is only one content.
  const groups = roots.length === 1 ? (roots[0]?.children ?? []) : roots;
  for (const [hue, group] of groups.entries()) for (const row of withAllBelow(group)) row.hue = hue;
  return { roots, rows: roots.flatMap(withAllBelow), rowOf };
}

/** The renderer's option `objectGains`. A solo mutes the highest rows that hold nothing soloed. */
export function objectGainsOf({ roots, rows }: ContentTree, { solo, mute, gains }: Marks): Record<string, number> {
  const isSoloed = ({ id }: Row) => id !== undefined && solo.has(id);
  const holdsSolo = (row: Row) => withAllBelow(row).some(isSoloed);
  const needed = new Set(rows.filter(isSoloed).flatMap((row) => withAllBelow(row).map(({ id }) => id)));
  const passedOver = (row: Row): Row[] =>
    needed.has(row.id) ? [] : holdsSolo(row) ? row.children.flatMap(passedOver) : [row];
  const silenced = needed.size > 0 ? roots.flatMap(passedOver).flatMap(({ id }) => id ?? []) : [];
  const changed = [...gains].filter(([, gain]) => gain !== 0);
  return Object.fromEntries([...changed, ...[...mute, ...silenced].map((id) => [id, -Infinity] as const)]);
}

/** The linear gain that `objectGains` gives an item. */
export function gainOf(item: Item, objectGains: Readonly<Record<string, number>>): number {
  return fromDecibels(pathOf(item).reduce((sum, { id }) => sum + (objectGains[id] ?? 0), 0));
}
