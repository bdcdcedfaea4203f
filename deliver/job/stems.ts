import type { AdmDocument, Content } from "../../adm/model/document.js";
import type { Item } from "../../adm/select/item.js";
import type { FindingLog } from "../../findings/log.js";
import type { DeliveryOptions } from "./options.js";
import { stemsByGroup, warnOfUngrouped } from "./stem-groups.js";

export interface Stem {
  /** As in the file; not yet safe for a path. */
  readonly name: string;
  readonly items: readonly Item[];
}

const KINDS = ["dialogue", "music", "effects", "other", "mixed", "unmarked"] as const;
const NOT_DIALOGUE: readonly string[] = ["music", "effects", "other"];

function kindOf(content: Content | undefined): (typeof KINDS)[number] {
  const { value, nonDialogueContentKind } = content?.dialogue ?? {};
  if (value === 0) return nonDialogueContentKind === 1 ? "music" : nonDialogueContentKind === 2 ? "effects" : "other";
  return value === 1 ? "dialogue" : value === 2 ? "mixed" : "unmarked";
}

function stemsByContent(items: readonly Item[]): Stem[] {
  const stems = new Map<string | undefined, { name: string; items: Item[] }>();
  for (const item of items) {
    const { id, name } = item.content ?? {};
    const stem = stems.get(id) ?? { name: name || id || "unmarked", items: [] };
    stem.items.push(item);
    stems.set(id, stem);
  }
  return [...stems.values()];
}

/** The kinds sum to the mix. The M&E, `me`, comes on top: it is the sum of the kinds that hold no dialogue. */
function stemsByKind(items: readonly Item[], document: AdmDocument, log: FindingLog): Stem[] {
  const contents = new Map(document.contents.map((content) => [content.id, content]));
  const kind = (id: string | undefined) => kindOf(contents.get(id ?? ""));
  const ids = [...new Set(items.map(({ content }) => content?.id))];
  const remedy = ids.every((id) => kind(id) === "mixed")
    ? "All of it is, as in any Atmos master, so there is one stem. Use --stems content, or group by name with --stem me=Music,Effects."
    : "Mark each audioContent with a dialogue value of 0 or 1.";
  for (const id of ids) {
    if (kind(id) !== "mixed" && kind(id) !== "unmarked") continue;
    log.warn({
      code: "stem-kind-unclear",
      element: id,
      message: `the content is ${kind(id)}, so it may hold dialogue and is left out of the M&E`,
      remedy,
    });
  }
  const stem = (name: string, kinds: readonly string[]) => ({
    name,
    items: items.filter(({ content }) => kinds.includes(kind(content?.id))),
  });
  return [...KINDS.map((name) => stem(name, [name])), stem("me", NOT_DIALOGUE)].filter(
    (found) => found.items.length > 0,
  );
}

export function stemsOf(
  items: readonly Item[],
  document: AdmDocument,
  options: DeliveryOptions,
  log: FindingLog,
): Stem[] {
  const { stems, stemGroups = {}, withMix } = options;
  const groups = stemsByGroup(items, stemGroups);
  if (!stems && !withMix) warnOfUngrouped(items, groups, log);
  if (!stems) return groups;
  return [...groups, ...(stems === "content" ? stemsByContent(items) : stemsByKind(items, document, log))];
}
