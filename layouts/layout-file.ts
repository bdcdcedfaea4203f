import * as z from "zod/mini";
import { type Finding, PeriphonError } from "../findings/finding.js";
import { FindingLog } from "../findings/log.js";
import { requireArgument } from "../settings/arguments.js";
import { text } from "../settings/kinds.js";
import { checkOptions, option } from "../settings/option.js";
import { parseSettings } from "../settings/settings-file.js";
import { freeFeeds } from "./free-layout.js";
import { hasLoudspeakers, type Layout } from "./layout.js";
import { layoutFileSchema } from "./layout-schema.js";
import { movedFeeds } from "./moved-layout.js";
import { getLayout } from "./named-layouts.js";
import { DEFAULT_SCREEN, screenEdges } from "./screen.js";
import { checkSeparation, readSpeakers, wiringOf } from "./speakers.js";

export const MAX_LAYOUT_FILE_BYTES = 256 * 1024;

const LAYOUT_FILE_OPTIONS = {
  system: option(text, { group: "Target", help: "the named layout that the file moves and wires" }),
  fileName: option({ schema: z.string() }, { group: "Target", help: "what messages call the file" }),
};

/**
 * Reads a layout file, YAML or JSON. With `system` the file moves and wires that named layout; without, its speakers
 * are a free layout. `fileName` is only for messages. Mistakes are thrown, and `findings` holds the warnings.
 */
export function parseLayoutFile(
  content: Uint8Array | string,
  given: { system?: string | undefined; fileName?: string | undefined } = {},
): { layout: Layout; findings: Finding[] } {
  requireArgument(
    typeof content === "string" || ArrayBuffer.isView(content),
    "parseLayoutFile needs text or a Uint8Array",
    content,
  );
  const log = new FindingLog();
  const { system, fileName = "layout file" } = checkOptions(LAYOUT_FILE_OPTIONS, given, log);
  const named = system === undefined ? undefined : getLayout(system);
  const { value, placeOf } = parseSettings(content, layoutFileSchema(), {
    code: "layout-file-invalid",
    fileName,
    maxBytes: MAX_LAYOUT_FILE_BYTES,
    version: 1,
    listKey: "speakers",
    log,
  });
  const { screen = DEFAULT_SCREEN, speakers: entries } = value;
  if (screen) screenEdges(screen, placeOf(["screen"]));
  if (named && !entries) return { layout: { ...named, screen }, findings: log.findings };
  if (named && !hasLoudspeakers(named)) {
    throw new PeriphonError({
      code: "layout-file-invalid",
      element: placeOf(["speakers"]),
      message: `the file lists speakers, and ${named.name} has none`,
      remedy: "Give only the screen.",
    });
  }

  const speakers = readSpeakers(entries ?? [], (index) => placeOf(["speakers", index]));
  const feeds = named ? movedFeeds(named, speakers, fileName, log) : freeFeeds(speakers, fileName);
  checkSeparation(feeds);
  const wiring = wiringOf(feeds, speakers, log);
  const channels = feeds.map(({ channel }) => channel);
  const layout: Layout = { name: named?.name ?? "free", kind: named?.kind ?? "free", channels, screen };
  return { layout: wiring ? { ...layout, wiring } : layout, findings: log.findings };
}
