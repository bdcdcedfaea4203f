// A faulty element stops only the renders that play it.
import { type Finding, PeriphonError, type Problem } from "../../findings/finding.js";
import { FindingLog } from "../../findings/log.js";
import type { ByteSource } from "../bw64/bytes.js";
import type { DataTrack } from "../bw64/data-tracks.js";
import type { WaveFile } from "../bw64/wave-file.js";
import type { AdmDocument } from "../model/document.js";
import { LIMITS } from "../model/limits.js";
import { timelineOf } from "../repairs/timeline.js";
import { selectItems } from "../select/select-items.js";
import { faultOf } from "../validate/structure.js";
import { type Metadata, readMetadata } from "./metadata.js";
import type { ReadOptions } from "./options.js";

/**
 * The errors that concern one element, and leave the meaning of the others plain. Of the limits, only that of a gain
 * lets the reading go on.
 */
const LOCAL_ERRORS = new Set(["value-invalid", "duplicate-id", "block-untimed", "limit-exceeded"]);

/** Each block's ID leads to its channel's. */
function channelsOfBlocks({ channels }: AdmDocument, wanted: ReadonlySet<string | undefined>): [string, string][] {
  return channels.flatMap((channel) => {
    const blocks = timelineOf(channel);
    const ids = Array.from({ length: blocks.length }, (_, index) => blocks.id(index) ?? "");
    return ids.filter((id) => wanted.has(id)).map((id): [string, string] => [id, channel.id]);
  });
}

const hasZones = ({ channels }: AdmDocument) =>
  channels.some((each) => each.type === "Objects" && each.blocks.shapes.some(({ zoneExclusion }) => zoneExclusion));

/** By the IDs of the elements that they spoil; `undefined` if one cannot be pinned on an element. */
function faultsById({ document, damaged }: Metadata, log: FindingLog): Map<string, Problem> | undefined {
  const errors = log.findings.filter(({ severity }) => severity === "error");
  // Past a number, errors are only counted, and no longer say where they are. The parser keeps its own list of the
  // elements that it could not read, but a faulty zone is found later, and could hide among those.
  const mayHide = ({ count, element = "" }: Finding) => count > 1 && (!damaged.has(element) || hasZones(document));
  if (errors.some(mayHide)) return undefined;
  const faults = new Map(document.faults);
  const others = errors.filter(({ element = "" }) => !damaged.has(element));
  const ofBlocks = others.length > 0 ? channelsOfBlocks(document, new Set(others.map(({ element }) => element))) : [];
  for (const error of others) {
    faults.set(error.element ?? "", error);
    for (const [block, channel] of ofBlocks) if (block === error.element) faults.set(channel, error);
  }
  const areLocal = errors.every(({ code }) => LOCAL_ERRORS.has(code));
  return areLocal && [...faults.keys()].every((id) => /^A[A-Z]+_/.test(id)) ? faults : undefined;
}

function hasSoundProgramme(file: WaveFile, { document, chna }: Metadata): boolean {
  const { programmes, objects } = document;
  if (programmes.length * objects.length > LIMITS.items) return false;
  return programmes.some(({ id }) => !faultOf(() => selectItems({ ...file, document, chna }, { programme: id })));
}

/** As `readMetadata`, but where some programme plays none of the faulty elements, it is selection that refuses them. */
export async function readPlayableMetadata(
  source: ByteSource,
  file: WaveFile,
  options: ReadOptions,
  log: FindingLog,
  onDataTracks: (tracks: readonly DataTrack[]) => void,
): Promise<Metadata> {
  try {
    return await readMetadata(source, file, options, log, onDataTracks);
  } catch (error) {
    if (!(error instanceof PeriphonError && LOCAL_ERRORS.has(error.code)) || log.options.strict) throw error;
    const all = new FindingLog({ collectErrors: true });
    const read = await readMetadata(source, file, options, all).catch(() => Promise.reject(error));
    // A flow's elements are put together from many frames, so a fault cannot be pinned on one.
    const faults = read.flow ? undefined : faultsById(read, all);
    const metadata = { ...read, document: { ...read.document, faults } };
    if (!faults || !hasSoundProgramme(file, metadata)) throw error;
    const known = new Set(log.findings.map(({ code }) => code));
    for (const { severity, count, ...problem } of all.findings) {
      if (known.has(problem.code)) continue;
      if (severity !== "error") log[severity === "repair" ? "repair" : "warn"](problem, count);
      else {
        const message = `${problem.message}; a render that plays it is refused`;
        log.warn({ code: "fault-not-played", element: problem.element, message, remedy: problem.remedy }, count);
      }
    }
    return metadata;
  }
}
