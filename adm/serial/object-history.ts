// One document cannot change an object's gain, references or tracks. So each stretch of a flow in which they stay the
// same is noted as a spell, and a content or an object that changes its place in the programmes gets a node for each.
import { PeriphonError } from "../../findings/finding.js";
import type { AudioObject, Content, Programme } from "../model/document.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import { formatClock, SAME_INSTANT, toSeconds } from "../model/time.js";
import { groupBy } from "../select/allocation.js";
import { cycleError } from "../select/cycles.js";
import type { FrameSpan } from "./channel-history.js";
import { BURST_DELAY } from "./document-clock.js";
import { type FlowState, objectStartOf } from "./flow-state.js";
import { type Formats, formatsKey, formatsOf } from "./object-formats.js";

/** Each spell becomes an object, and IDs have room for some 61,000. */
const MOST_SPELLS = 20_000;

/** A programme, content or object in one place of the tree. */
export interface TreeNode<Element = Programme | Content | AudioObject> {
  readonly number: number;
  /** The latest version. */
  element: Element;
  readonly children: Set<TreeNode>;
  /** The members of the complementary group that it leads. */
  readonly alternatives: Set<TreeNode>;
}

/** Times are in seconds from the start of the audio. */
export interface Spell {
  readonly node: TreeNode;
  object: AudioObject;
  readonly formats: Formats;
  /** The programmes and contents that name each of the object's value sets. */
  readonly valueSets: readonly (readonly [owner: TreeNode, id: string])[];
  readonly from: number;
  to: number;
}

export function cannotChange(what: string, element: string, time: number): PeriphonError {
  return new PeriphonError({
    code: "flow-change-unsupported",
    element,
    message: `${what} at ${formatClock(time)}, which one ADM document cannot hold`,
    remedy: "Cut the audio and its flow there, and render each part.",
  });
}

const soundOf = ({ name, start, duration, objectIds, complementaryIds, ...rest }: AudioObject) => rest;
const hasTracks = ({ trackUids, packIds, objectIds }: AudioObject) =>
  trackUids.length > 0 || (packIds.length > 0 && objectIds.length === 0);

function holders<Holder>(all: Iterable<Holder>, held: (holder: Holder) => readonly string[]) {
  const pairs = [...all].flatMap((holder) => held(holder).map((id) => ({ holder, id })));
  const groups = groupBy(pairs, ({ id }) => id);
  return (id: string) => (groups.get(id) ?? []).map(({ holder }) => holder);
}

export class ObjectHistory {
  readonly programmes = new Map<string, TreeNode<Programme>>();
  readonly contents = new Map<string, TreeNode<Content>>();
  readonly objects = new Map<string, TreeNode<AudioObject>>();
  /** In the order of their starts. */
  readonly spells: Spell[] = [];
  /** The first time at which each programme was missing. */
  readonly absences = new Map<string, number>();
  readonly #grouped = new Map<string, TreeNode>();
  #open = new Map<string, { spell: Spell; key: string }>();
  #nodeCount = 0;
  #bareFormats: string | undefined;

  constructor(private readonly state: FlowState) {}

  /** For a frame at which some element has changed. `lag` is 0 unless its blocks are in total time. */
  update(frame: FrameSpan, lag: number): void {
    const { state } = this;
    const time = frame.isFirst ? 0 : frame.position;
    const { owners, objects } = this.#placeAll(time);
    const namers = holders(owners, ({ element }) => element.alternativeValueSetIds);
    const open = new Map<string, { spell: Spell; key: string }>();
    for (const node of objects) {
      const object = node.element;
      const formats = state.formats.get(object.id);
      if (!formats || !hasTracks(object)) continue;
      const valueSets = object.alternativeValueSets.flatMap(({ id }) => namers(id).map((by) => [by, id] as const));
      const named = valueSets.map(([{ number }, id]) => [number, id]);
      const key = JSON.stringify([node.number, soundOf(object), objectStartOf(object), named]) + formatsKey(formats);
      const before = this.#open.get(object.id);
      if (before?.key === key) {
        before.spell.object = object;
        open.set(object.id, before);
        this.#open.delete(object.id);
        continue;
      }
      const own = objectStartOf(object) + frame.shift;
      let from = Math.max(own, before ? time : time - lag);
      if (frame.isFirst && own <= frame.position - frame.lag + SAME_INSTANT) from = 0;
      else if (!before && own >= time - BURST_DELAY) from = Math.max(0, own);
      const spell = { node, object, formats, valueSets, from, to: Infinity };
      if (this.spells.push(spell) > MOST_SPELLS + state.ever.objects.size)
        throw cannotChange(`objects have changed more than ${MOST_SPELLS} times`, object.id, time);
      open.set(object.id, { spell, key });
    }
    this.close(time, frame.shift);
    this.#open = open;
    this.#checkBareTracks(time);
  }

  /** Ends the spells that are open, at this time or at their objects' own ends. */
  close(time: number, shift: number): void {
    for (const { spell } of this.#open.values()) {
      const { duration } = spell.object;
      spell.to = Math.min(time, duration ? objectStartOf(spell.object) + toSeconds(duration) + shift : Infinity);
    }
  }

  /** What no programme ever played is still part of the document, in its latest version. */
  addUnplayed(): void {
    const { ever, rowsEver } = this.state;
    const index = this.state.index();
    const nodes = new Map<string, TreeNode>();
    for (const node of [...this.contents.values(), ...this.objects.values()]) nodes.set(node.element.id, node);
    const unplayed = <Element extends Content | AudioObject>(
      all: Map<string, Element>,
      known: Map<string, TreeNode<Element>>,
    ) =>
      [...all.values()].filter(({ id }) => !nodes.has(id)).map((element) => this.#node(known, [element.id], element));
    const [contents, objects] = [unplayed(ever.contents, this.contents), unplayed(ever.objects, this.objects)];
    for (const node of objects) nodes.set(node.element.id, node);
    for (const { element, children } of [...contents, ...objects])
      for (const child of element.objectIds.flatMap((id) => nodes.get(id) ?? [])) children.add(child);
    for (const node of objects.filter(({ element }) => hasTracks(element))) {
      const object = node.element;
      const from = objectStartOf(object);
      const to = object.duration ? from + toSeconds(object.duration) : Infinity;
      this.spells.push({ node, object, formats: formatsOf(object, index, rowsEver), valueSets: [], from, to });
    }
  }

  #node<Element>(known: Map<string, TreeNode<Element>>, place: unknown[], element: Element): TreeNode<Element> {
    const key = JSON.stringify(place);
    const node = known.get(key) ?? { number: this.#nodeCount++, element, children: new Set(), alternatives: new Set() };
    known.set(key, node);
    node.element = element;
    return node;
  }

  #placeProgrammes(time: number): TreeNode<Programme>[] {
    const { programmes } = this.state;
    for (const { element } of this.programmes.values()) {
      const now = programmes.get(element.id);
      if (!now && !this.absences.has(element.id)) this.absences.set(element.id, time);
      if (now && JSON.stringify(now.referenceScreen) !== JSON.stringify(element.referenceScreen))
        throw cannotChange("the programme's reference screen changes", element.id, time);
    }
    return [...programmes.values()].map((programme) => {
      const count = this.programmes.size;
      const node = this.#node(this.programmes, [programme.id], programme);
      if (time > 0 && this.programmes.size > count) this.absences.set(programme.id, 0);
      return node;
    });
  }

  /** The nodes of all that can be played now. */
  #placeAll(time: number) {
    const { state } = this;
    const programmes = this.#placeProgrammes(time);
    const place = <Element extends Content | AudioObject>(
      known: Map<string, TreeNode<Element>>,
      element: Element,
      parents: readonly TreeNode[],
      traits: unknown,
    ) => {
      if (parents.length === 0 && programmes.length > 0) return [];
      const node = this.#node(known, [element.id, parents.map(({ number }) => number).sort(), traits], element);
      for (const { children } of parents) children.add(node);
      return [node];
    };
    const programmesOf = holders(programmes, ({ element }) => element.contentIds);
    const contents = [...state.contents.values()].flatMap((content) =>
      place(this.contents, content, programmesOf(content.id), content.dialogue),
    );
    const contentsOf = holders(contents, ({ element }) => element.objectIds);
    const groupsOf = holders(state.objects.values(), ({ objectIds }) => objectIds);
    const leadersOf = holders(state.objects.values(), ({ complementaryIds }) => complementaryIds);
    const placed = new Map<string, TreeNode<AudioObject>[]>();
    const placeObject = (object: AudioObject, below: readonly AudioObject[]): TreeNode<AudioObject>[] => {
      if (below.includes(object)) throw cycleError("object", below.slice(below.indexOf(object)));
      if (below.length > LIMITS.objectNesting)
        throw limitExceeded("the nesting of objects", LIMITS.objectNesting, object.id);
      const known = placed.get(object.id);
      if (known) return known;
      const parents = [
        ...contentsOf(object.id),
        ...groupsOf(object.id).flatMap((group) => placeObject(group, [...below, object])),
      ];
      const traits = [
        leadersOf(object.id).map(({ id }) => id),
        hasTracks(object) ? object.objectIds.length > 0 : soundOf(object),
      ];
      const nodes = place(this.objects, object, parents, traits);
      placed.set(object.id, nodes);
      return nodes;
    };
    const objects = [...state.objects.values()].flatMap((object) => placeObject(object, []));
    for (const leader of objects) {
      const members = leader.element.complementaryIds.flatMap((id) => placed.get(id) ?? []);
      for (const member of members) leader.alternatives.add(member);
      for (const node of members.length > 0 ? [leader, ...members] : []) this.#keepGrouped(node, time);
    }
    return { owners: [...programmes, ...contents], objects };
  }

  /** A member of a complementary group is chosen by its ID, so it must stay one element. */
  #keepGrouped(node: TreeNode, time: number): void {
    const { id } = node.element;
    if ((this.#grouped.get(id) ?? node) !== node)
      throw cannotChange("a complementary object changes its place in the programmes", id, time);
    this.#grouped.set(id, node);
  }

  /** With no objects, there is nothing to end and start again. */
  #checkBareTracks(time: number): void {
    const { ever, rowsEver } = this.state;
    if (ever.objects.size > 0 || rowsEver.size === 0) return;
    const key = formatsKey(formatsOf({ packIds: [], trackUids: [...rowsEver.keys()] }, this.state.index(), rowsEver));
    this.#bareFormats ??= key;
    if (key !== this.#bareFormats)
      throw cannotChange("the tracks of a flow with no objects change", "audioFormatExtended", time);
  }
}
