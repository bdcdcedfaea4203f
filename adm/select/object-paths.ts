// Which objects play: the programme, its contents, nesting and complementary groups.
import { PeriphonError } from "../../findings/finding.js";
import { looseName } from "../../settings/text.js";
import type { AudioObject, Content, Programme } from "../model/document.js";
import type { DocumentIndex } from "../model/document-index.js";
import { canonicalId } from "../model/ids.js";
import { LIMITS, limitExceeded } from "../model/limits.js";
import { cycleError } from "./cycles.js";

export interface ObjectPath {
  readonly content: Content | undefined;
  /** From a root object down. */
  readonly objects: readonly AudioObject[];
}

/** The ID of the element whose name this is in any case and spacing, unless several have it. */
function onlyOneCalled(elements: readonly (Programme | AudioObject)[], wanted: string): string | undefined {
  const called = elements.filter(({ name }) => name !== undefined && looseName(name) === looseName(wanted));
  return called.length === 1 ? called[0]?.id : undefined;
}

/** The one asked for, else the one with the lowest ID. */
export function chooseProgramme(index: DocumentIndex, wanted: string | undefined): Programme | undefined {
  const programmes = [...index.document.programmes].sort((a, b) => (a.id < b.id ? -1 : 1));
  const faulty = [...(index.document.faults?.keys() ?? [])].filter((id) => id.startsWith("APR_"));
  const ids = [...programmes.map(({ id }) => id), ...faulty].sort();
  const chosen =
    wanted === undefined
      ? ids[0]
      : // The name of a programme that could not be read is not known, so it may be that one.
        (ids.find((id) => id === canonicalId(wanted)) ??
        programmes.find(({ name }) => name === wanted)?.id ??
        onlyOneCalled(programmes, wanted) ??
        faulty[0]);
  if (chosen !== undefined) return index.programmes.get(chosen, chosen);
  if (wanted === undefined) return undefined;
  throw new PeriphonError({
    code: "programme-unknown",
    element: wanted,
    message: "the file has no such programme",
    remedy:
      programmes.length > 0
        ? `Choose from ${programmes.map(({ id }) => id).join(", ")}.`
        : "It has no programmes at all.",
  });
}

/** The members that any of their complementary groups passes over. */
function passedOver(index: DocumentIndex, choices: readonly string[]): Set<string> {
  const known = (id: string, from: string) => (index.objects.isFaulty(id) ? id : index.objects.get(id, from).id);
  const groups = index.document.objects
    .filter(({ complementaryIds }) => complementaryIds.length > 0)
    .map(({ id, complementaryIds }) => [id, ...complementaryIds.map((other) => known(other, id))]);
  const members = new Set(groups.flat());
  const named = index.document.objects.filter(({ id }) => members.has(id));
  const idOf = (choice: string) =>
    members.has(canonicalId(choice)) ? canonicalId(choice) : (onlyOneCalled(named, choice) ?? canonicalId(choice));
  const chosen = new Set(choices.map(idOf));
  const stranger = [...chosen].find((id) => !members.has(id));
  if (stranger) {
    throw new PeriphonError({
      code: "complementary-choice",
      element: stranger,
      message: "it is not a member of any group of complementary objects",
      remedy:
        members.size > 0 ? `Choose from ${[...members].slice(0, 20).join(", ")}.` : "The file has no such groups.",
    });
  }
  const dropped = new Set<string>();
  const playing = new Set<string>();
  for (const group of groups) {
    const [leader = ""] = group;
    const picks = [...new Set(group)].filter((id) => chosen.has(id));
    if (picks.length > 1) {
      throw new PeriphonError({
        code: "complementary-choice",
        element: leader,
        message: `${picks.join(" and ")} belong to one group, of which only one member can play`,
        remedy: "Choose one of them.",
      });
    }
    // Where the members all name each other, the group is met once for each; the first meeting decides.
    const decided = group.find((id) => playing.has(id) && index.objects.find(id)?.complementaryIds.includes(leader));
    const pick = picks[0] ?? decided ?? leader;
    playing.add(pick);
    for (const id of group) if (id !== pick) dropped.add(id);
  }
  return dropped;
}

/** Every way from a root to an object that plays. An object that is reached twice plays twice. */
export function objectPaths(
  index: DocumentIndex,
  programme: Programme | undefined,
  choices: readonly string[],
): ObjectPath[] {
  const dropped = passedOver(index, choices);
  const paths: ObjectPath[] = [];
  let visits = 0;
  const visit = (content: Content | undefined, above: readonly AudioObject[], id: string, from: string): void => {
    if (++visits > LIMITS.items) throw limitExceeded("the number of objects to play", LIMITS.items, id);
    if (dropped.has(id)) return;
    const object = index.objects.get(id, from);
    const objects = [...above, object];
    if (above.includes(object)) throw cycleError("object", above.slice(above.indexOf(object)));
    if (objects.length > LIMITS.objectNesting)
      throw limitExceeded("the nesting of objects", LIMITS.objectNesting, object.id);
    paths.push({ content, objects });
    for (const inner of object.objectIds) visit(content, objects, inner, id);
  };
  if (programme) {
    for (const content of programme.contentIds.map((id) => index.contents.get(id, programme.id))) {
      for (const id of content.objectIds) visit(content, [], id, content.id);
    }
    return paths;
  }
  const { objects, contents } = index.document;
  const held = new Set(objects.flatMap(({ objectIds }) => objectIds));
  const contentOf = new Map(contents.flatMap((content) => content.objectIds.map((id) => [id, content] as const)));
  const roots = objects.filter(({ id }) => !held.has(id));
  // Objects that all hold each other have no root; walking them shows the cycle.
  for (const root of roots.length > 0 ? roots : objects) visit(contentOf.get(root.id), [], root.id, root.id);
  return paths;
}
