import { type Command, Option } from "@commander-js/extra-typings";
import { SAMPLE_NAMES } from "../adm/bw64/audio-format.js";
import { dolbyRows } from "../adm/master/dolby-rows.js";
import { type FormatSummary, type Summary, summarise } from "../adm/master/summary.js";
import { FRAME_RATE_OPTION } from "../adm/master/timecode-summary.js";
import { formatClock } from "../adm/model/time.js";
import { withFileOrFrames } from "../adm/node/frame-folder.js";
import { READ_FILE_OPTIONS, withReadOptions } from "../adm/node/read-master-file.js";
import { printable } from "../findings/describe.js";
import { EXIT } from "./exit.js";
import { addFlags } from "./flags.js";
import { printAxml, printChna } from "./info-chunks.js";
import { timecodeRows } from "./info-timecode.js";
import { formatTable, printFindings, printJson, printResult } from "./print.js";
import { findingsAsJson } from "./validate.js";

const SOURCES = {
  axml: "axml",
  bxml: "bxml",
  chna: "chna alone",
  xml: "an XML file",
  sxml: "sxml",
  bursts: "SMPTE ST 2116 bursts",
  frames: "a folder of frames",
  "input-layout": "the input layout",
  "b-format": "the B-format GUID",
  mask: "the channel mask",
  ixml: "the track names in iXML",
};
const DIALOGUE = ["no", "yes", "mixed"];
const LISTED_IN_FULL = 6;

const clock = (seconds: number | null): string => (seconds === null ? "" : formatClock(seconds));

function listed(ids: readonly string[]): string {
  const rest = ids.length - LISTED_IN_FULL;
  return ids.slice(0, LISTED_IN_FULL).join(" ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** Runs of tracks as 1-10. */
function trackRuns(tracks: readonly (number | null)[]): string {
  const follows = (index: number) => Boolean(tracks[index - 1]) && tracks[index] === (tracks[index - 1] ?? 0) + 1;
  const parts = tracks.map((track, index) => {
    if (!follows(index)) return `${index > 0 ? " " : ""}${track === 0 ? "silent" : (track ?? "?")}`;
    return follows(index + 1) ? "" : `-${track}`;
  });
  return parts.join("");
}

/** Leaves out columns that are empty throughout, and the whole table if it has no rows. */
function section(heads: readonly string[], rows: readonly (readonly (string | null | undefined)[])[]): string[] {
  const filled = heads.map((_, column) => rows.some((row) => row[column]));
  const table = [heads, ...rows].map((row) => row.map((cell) => cell ?? "").filter((_, column) => filled[column]));
  return rows.length > 0 ? [formatTable(table)] : [];
}

function formatRows(format: FormatSummary): string[][] {
  const { container, channelCount, sampleRate, sampleFormat, channelMask, duration, frameCount, chunks } = format;
  const mask = channelMask ? `, channel mask 0x${channelMask.toString(16)}` : "";
  const tracks = `${channelCount} track${channelCount === 1 ? "" : "s"}`;
  return [
    ["Format", `${container}, ${tracks}, ${sampleRate} Hz, ${SAMPLE_NAMES[sampleFormat]}${mask}`],
    ["Duration", `${clock(duration)} (${frameCount} frames)`],
    ["Chunks", chunks.map((id) => id.trim()).join(" ")],
  ];
}

function metadataRows(metadata: Summary["metadata"]): string[][] {
  if (!metadata) return [["ADM", "none that can be read"]];
  const { source, admVersion, serialFrame, serialFlow } = metadata;
  const stated = Object.entries(serialFrame ?? {}).flatMap(([name, value]) => (value ? `${name} ${value}` : []));
  if (["b-format", "mask", "ixml"].includes(source)) return [["ADM", `none; the channels are from ${SOURCES[source]}`]];
  const row = ["ADM", `from ${SOURCES[source]}${admVersion ? `, ${admVersion}` : ""}`];
  if (serialFlow) {
    const { frames, lost, track } = serialFlow;
    const read = `${frames} frame${frames === 1 ? "" : "s"}${track ? ` on track ${track}` : ""}`;
    return [row, ["Serial ADM", lost > 0 ? `${read}, and ${lost} lost or damaged` : read]];
  }
  return serialFrame ? [row, ["Serial ADM frame", stated.join(", ")]] : [row];
}

function describe(input: string, summary: Summary): string {
  const { format, metadata, dolby, programmes, contents, objects, tracks } = summary;
  return [
    formatTable([
      ["File", printable(input)],
      ...(format ? formatRows(format) : []),
      ...timecodeRows(summary),
      ...metadataRows(metadata),
    ]),
    ...(dolby ? [formatTable(dolbyRows(dolby))] : []),
    ...section(
      ["Programme", "Name", "Language", "Start", "End", "Contents"],
      programmes.map((each) => [
        each.id,
        each.name,
        each.language,
        clock(each.start),
        clock(each.end),
        listed(each.contents),
      ]),
    ),
    ...section(
      ["Content", "Name", "Language", "Dialogue", "Objects"],
      contents.map((each) => [each.id, each.name, each.language, DIALOGUE[each.dialogue ?? -1], listed(each.objects)]),
    ),
    ...section(
      ["Object", "Name", "Type", "Tracks", "Start", "Duration", "Holds", "Alternatives"],
      objects.map((each) => [
        ...[each.id, each.name, each.types.join(" "), trackRuns(each.tracks), clock(each.start), clock(each.duration)],
        ...[listed(each.objects), listed(each.complementaryObjects)],
      ]),
    ),
    ...section(
      ["Track", "UID", "Pack", "Channel", "Name", "Type", "Blocks"],
      tracks.map(({ track, uid, pack, channel }) => [
        String(track),
        uid,
        pack,
        channel?.id,
        channel?.name,
        channel?.type,
        channel?.blockCount.toString(),
      ]),
    ),
  ].join("\n\n");
}

export function define(command: Command): void {
  const { adm, transport, inputLayout, inputOrder } = READ_FILE_OPTIONS;
  const readFlags = addFlags(command, { adm, transport, inputLayout, inputOrder, frameRate: FRAME_RATE_OPTION });
  command
    .argument("<input>", "a master, a plain WAVE file, an ADM XML file or a folder of frames")
    .addOption(
      new Option("--axml", "print only the XML, as it is in the file").conflicts([
        "chna",
        "json",
        "adm",
        "inputLayout",
        "inputOrder",
      ]),
    )
    .addOption(
      new Option("--chna", "print only the rows of the chna chunk").conflicts(["adm", "inputLayout", "inputOrder"]),
    )
    .option("--json", "print JSON")
    .action(async (input, { axml, chna, json }) => {
      if (axml) return printAxml(input);
      if (chna) return printChna(input, json);
      const { frameRate, ...read } = readFlags();
      const summary = await withFileOrFrames(input, (source) =>
        withReadOptions(read, (opened) => summarise(source, { ...opened, frameRate })),
      );
      const { format, metadata, findings } = summary;
      if (json) printJson({ version: 1, input, ...summary, findings: findingsAsJson(findings) });
      else if (format || metadata) printResult(describe(input, summary));
      if (!json) printFindings(findings);
      if (!metadata && findings.some(({ severity }) => severity === "error")) process.exitCode = EXIT.failed;
    });
}
