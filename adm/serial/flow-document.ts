// Writes what a flow has been through as one ordinary document.
import type { ChnaRow } from "../bw64/chna.js";
import { type AdmDocument, type AudioObject, emptyDocument } from "../model/document.js";
import { hex } from "../model/ids.js";
import { SAME_INSTANT } from "../model/time.js";
import { rowsForGivenXml } from "../repairs/track-list.js";
import { groupBy } from "../select/allocation.js";
import { exactTime, timeBetween } from "./finished-channel.js";
import type { FlowState } from "./flow-state.js";
import { type Flowed, FormatCopies, Ids } from "./format-copies.js";
import type { ObjectHistory, Spell, TreeNode } from "./object-history.js";

/** Leaves out the spells in which an object cannot be heard, unless it has no other. */
function spellsToWrite(spells: readonly Spell[], isInFlow: (id: string) => boolean): Spell[] {
  const isHeard = ({ from, to, formats }: Spell) => to - from > SAME_INSTANT && !formats.missing.some(isInFlow);
  const kept = new Set(
    [...groupBy(spells, ({ node }) => node).values()].flatMap((own) =>
      own.some(isHeard) ? own.filter(isHeard) : own.slice(-1),
    ),
  );
  return spells.filter((spell) => kept.has(spell));
}

export function flowDocument(
  state: FlowState,
  history: ObjectHistory,
  flow: Flowed,
): { document: AdmDocument; rows: ChnaRow[] } {
  const known = new Set([...Object.values(state.ever).flatMap((each) => [...each.keys()]), ...state.rowsEver.keys()]);
  for (const object of [...state.ever.objects.values(), ...history.spells.map((spell) => spell.object)])
    for (const { id } of object.alternativeValueSets) known.add(id);
  const isInFlow = (id: string) => known.has(id);
  const ids = new Ids(isInFlow);
  const nodeIds = new Map<TreeNode, string>();
  for (const [prefix, nodes] of Object.entries({
    APR_: history.programmes,
    ACO_: history.contents,
    AO_: history.objects,
  }))
    for (const node of nodes.values()) nodeIds.set(node, ids.take(node.element.id, prefix));
  const idOf = (node: TreeNode) => nodeIds.get(node) ?? node.element.id;
  /** A reference to what the flow never defines stays, for the checks to find. */
  const references = (nodes: Iterable<TreeNode>, written: readonly string[]) => [
    ...Array.from(nodes, idOf),
    ...written.filter((id) => !isInFlow(id)),
  ];

  const document: AdmDocument = { ...emptyDocument(), ...state.root };
  const spells = spellsToWrite(history.spells, isInFlow);
  const spellsOf = groupBy(spells, ({ node }) => node);
  const formats = new FormatCopies(flow, spells, ids, document);
  const valueSets: { owner: TreeNode; id: string }[] = [];
  function write(spell: Spell): AudioObject {
    const { node, object, from, to } = spell;
    const id = spellsOf.get(node)?.length === 1 ? idOf(node) : ids.take(object.id, "AO_");
    const alternativeValueSets = object.alternativeValueSets.map((set, index) => {
      const own = id === object.id ? set.id : `AVS_${id.slice("AO_".length)}_${hex(index + 1, 4)}`;
      for (const [owner, named] of spell.valueSets) if (named === set.id) valueSets.push({ owner, id: own });
      return { ...set, id: own };
    });
    const start = from > 0 || object.start ? exactTime(from, flow.sampleRate) : undefined;
    const duration = to < Infinity ? timeBetween(from, Math.max(from, to), flow.sampleRate) : undefined;
    return {
      ...object,
      ...formats.add(spell),
      id,
      start,
      duration,
      alternativeValueSets,
      objectIds: [],
      complementaryIds: [],
    };
  }
  const written = groupBy(
    spells.map((spell) => ({ node: spell.node, object: write(spell) })),
    ({ node }) => node,
  );
  formats.addUnused(state.rowsEver);

  for (const node of history.objects.values()) {
    const { element } = node;
    const own = (written.get(node) ?? []).map(({ object }) => object);
    const objectIds = references(node.children, element.objectIds);
    const complementaryIds = references(node.alternatives, element.complementaryIds);
    if (own.length <= 1) {
      document.objects.push({ ...(own[0] ?? element), id: idOf(node), objectIds, complementaryIds });
      continue;
    }
    // The object's own ID goes to a group of its copies, so that all that names it still means the whole of it.
    const group = { id: idOf(node), name: element.name, packIds: [], trackUids: [], alternativeValueSets: [] };
    document.objects.push({ ...group, objectIds: [...own.map(({ id }) => id), ...objectIds], complementaryIds });
    for (const copy of own) document.objects.push(copy);
  }
  const setsOf = groupBy(valueSets, ({ owner }) => owner);
  const named = (node: TreeNode, written: readonly string[]) => ({
    id: idOf(node),
    alternativeValueSetIds: [...(setsOf.get(node) ?? []).map(({ id }) => id), ...references([], written)],
  });
  document.programmes = Array.from(history.programmes.values(), (node) => ({
    ...node.element,
    ...named(node, node.element.alternativeValueSetIds),
    contentIds: references(node.children, node.element.contentIds),
  }));
  document.contents = Array.from(history.contents.values(), (node) => ({
    ...node.element,
    ...named(node, node.element.alternativeValueSetIds),
    objectIds: references(node.children, node.element.objectIds),
  }));
  return { document, rows: rowsForGivenXml(document, formats.rows) };
}
