import type { AdmDocument, Content } from "../../adm/model/document.js";
import type { Item } from "../../adm/select/item.js";
import type { FindingLog } from "../../findings/log.js";
import type { StemMode } from "./options.js";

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
  for (const id of new Set(items.map(({ content }) => content?.id))) {
    if (kind(id) !== "mixed" && kind(id) !== "unmarked") continue;
    log.warn({
      code: "stem-kind-unclear",
      element: id,
      message: `the content is ${kind(id)}, so it may hold dialogue and is left out of the M&E`,
      remedy: "Mark each audioContent with a dialogue value of 0 or 1.",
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

export function stemsOf(items: readonly Item[], document: AdmDocument, mode: StemMode, log: FindingLog): Stem[] {
  return mode === "content" ? stemsByContent(items) : stemsByKind(items, document, log);
}
