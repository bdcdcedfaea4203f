import { withSource } from "../adm/node/file-source.js";
import { type ReadFileOptions, readOpenMaster } from "../adm/node/read-master-file.js";
import { type Item, inputsOf } from "../adm/select/item.js";
import { FindingLog } from "../findings/log.js";
import { type ContentOptions, chooseItems } from "../render/scene/content.js";
import { formatLevel, formatTable, printFindings, printJson, printResult } from "./print.js";

function describeItem(item: Item) {
  const object = item.objects.at(-1);
  return {
    type: item.type,
    id: item.id,
    name: item.name ?? null,
    object: object ? { id: object.id, name: object.name ?? null } : null,
    content: item.content ? { id: item.content.id, name: item.content.name ?? null } : null,
    tracks: [...new Set(inputsOf(item).map(({ track }) => track + 1))],
    gainDb: item.gain === 0 ? null : 20 * Math.log10(Math.abs(item.gain)),
    importance: item.importance,
  };
}

/** `render --list`: the items that the options choose. */
export async function listItems(
  input: string,
  options: ContentOptions & ReadFileOptions,
  flags: { json?: boolean; quiet?: boolean },
): Promise<void> {
  const log = new FindingLog({ strict: options.strict });
  const master = await withSource(input, (source) => readOpenMaster(source, options, log));
  const items = chooseItems(master, options, log).map(describeItem);
  if (!flags.quiet) printFindings(log.findings);
  if (flags.json) {
    printJson({ version: 1, input, items, warnings: log.findings });
    return;
  }
  const label = (element: { id: string; name: string | null } | null) =>
    element ? `${element.id} ${element.name ?? ""}` : "";
  const rows = items.map((item) => [
    item.tracks.join(",") || "silent",
    item.type,
    label(item),
    label(item.object),
    label(item.content),
    formatLevel(item.gainDb, "dB"),
    String(item.importance),
  ]);
  printResult(formatTable([["Tracks", "Type", "Channel or pack", "Object", "Content", "Gain", "Importance"], ...rows]));
}
