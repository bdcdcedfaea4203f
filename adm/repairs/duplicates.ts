// Elements that are defined twice, and common definitions that a file repeats without their content.
import type { FindingLog } from "../../findings/log.js";
import type { AdmDocument } from "../model/document.js";
import { commonChannel, commonPack, hasTwoForms } from "../model/later-definitions.js";

function areEqual(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return Object.is(a, b);
  if (a instanceof Float64Array && b instanceof Float64Array)
    return a.length === b.length && a.every((value, index) => Object.is(value, b[index]));
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].every((key) => areEqual(Reflect.get(a, key), Reflect.get(b, key)));
}

function dropCopies(elements: { id: string }[], log: FindingLog): void {
  const byId = new Map<string, { id: string }>();
  for (const element of elements) {
    const { id } = element;
    const first = byId.get(id);
    if (!first) byId.set(id, element);
    else if (areEqual(first, element)) {
      const message = "the element is defined again in the same way; the copy is dropped";
      log.repair({ code: "element-repeated", element: id, message, remedy: "Run periphon repair to drop it." });
    } else {
      const message = "two different elements have this ID, so references to it are ambiguous";
      log.error({ code: "duplicate-id", element: id, message, remedy: "Give each element its own ID." });
    }
  }
  elements.length = 0;
  for (const element of byId.values()) elements.push(element);
}

/** The file's own definition wins, but one that holds nothing would only silence its tracks. */
function fillStubs({ channels, packs }: AdmDocument, log: FindingLog): void {
  const report = (element: string) =>
    log.repair({
      code: "common-definition-empty",
      element,
      message: "the file repeats a common definition without its content, which is taken from ITU-R BS.2094",
      remedy: "Run periphon repair to fill it in.",
    });
  for (const channel of channels.filter(({ type, blocks }) => blocks.length === 0 && type !== "Binaural")) {
    const common = commonChannel(channel.id);
    if (common?.type !== channel.type || common.type === "Objects") continue;
    const blocks = common.blocks.map((block) => ({
      ...structuredClone(block),
      id: `AB${channel.id.slice(2)}_00000001`,
    }));
    Object.assign(channel, { blocks, lowPass: channel.lowPass ?? common.lowPass });
    report(channel.id);
  }
  for (const pack of packs.filter(({ channelIds, packIds }) => channelIds.length + packIds.length === 0)) {
    const common = commonPack(pack.id);
    if (common?.type !== pack.type) continue;
    // Only the tracks can tell which form is meant.
    if (hasTwoForms(pack.id)) packs.splice(packs.indexOf(pack), 1);
    else Object.assign(pack, { channelIds: [...common.channelIds], packIds: [...common.packIds] });
    report(pack.id);
  }
}

export function repairDuplicates(document: AdmDocument, log: FindingLog): void {
  const { programmes, contents, objects, packs, channels, streams, trackFormats, trackUids } = document;
  for (const list of [programmes, contents, objects, packs, channels, streams, trackFormats, trackUids])
    dropCopies(list, log);
  fillStubs(document, log);
}
