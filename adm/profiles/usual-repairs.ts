// An Atmos master departs from ADM in ways that Dolby's profile demands or that its tools cause. They are no faults to mend.
import { type Finding, PeriphonError, type Problem } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";
import { type BlockTable, COLUMN, ROW_LENGTH } from "../model/block-table.js";
import type { AdmDocument } from "../model/document.js";
import { RAMP } from "./atmos-tables.js";
import { ROUNDING } from "./rule.js";

/** This remedy is also what marks such a repair, wherever findings are stored or sent. */
const USUAL = "This is usual in an Atmos master.";

/** The repairs that the profile itself makes necessary. */
export const DEMANDED_BY_ATMOS: readonly string[] = ["stream-names-pack", "lfe-unmarked", "interpolation-too-long"];

function isAtmosMaster({ programmes, contents, streams }: AdmDocument): boolean {
  const isAllMixed = contents.length > 0 && contents.every(({ dialogue }) => dialogue?.value === 2);
  const hasAtmosStreams = streams.some(({ packId, channelId }) => packId && channelId);
  return hasAtmosStreams && (isAllMixed || programmes.some(({ name }) => name === "Atmos_Master"));
}

/** The most seconds by which a block overlaps the next, and the longest ramp. */
function worstTimes(tables: readonly BlockTable[]): { overlap: number; ramp: number } {
  let [overlap, ramp] = [0, 0];
  for (const { rows } of tables) {
    const seconds = (offset: number) => (rows[offset] ?? Number.NaN) / (rows[offset + 1] ?? 1);
    for (let row = 0; row < rows.length; row += ROW_LENGTH) {
      const over =
        seconds(row + COLUMN.rtime) + seconds(row + COLUMN.duration) - seconds(row + ROW_LENGTH + COLUMN.rtime);
      overlap = Math.max(overlap, over || 0);
      ramp = Math.max(ramp, rows[row + COLUMN.interpolationLength] || 0);
    }
  }
  return { overlap, ramp };
}

/** It needs the document before its repairs: an overlap or a ramp is usual only if it is as small as Dolby's. */
function atmosRemedies(document: AdmDocument): (repair: Problem) => string | undefined {
  const { overlap, ramp } = worstTimes(
    document.channels.flatMap((channel) => (channel.type === "Objects" ? [channel.blocks] : [])),
  );
  const usual = [
    ...["stream-names-pack", "lfe-unmarked", "blocks-gap"],
    ...(overlap <= ROUNDING ? ["blocks-overlap"] : []),
    ...(ramp <= RAMP.most ? ["interpolation-too-long"] : []),
  ];
  return ({ code, remedy }) =>
    usual.includes(code) ? USUAL : remedy?.replace("periphon repair", "periphon repair --profile atmos");
}

/** Runs the repairs. An Atmos master's get other remedies, since a plain `periphon repair` would break the profile. */
export function withAtmosRemedies(document: AdmDocument, log: FindingLog, repair: () => void): void {
  const remedyOf = isAtmosMaster(document) ? atmosRemedies(document) : undefined;
  try {
    repair();
  } catch (error) {
    if (!(error instanceof PeriphonError && remedyOf?.(error) === USUAL)) throw error;
    const remedy = `${USUAL} Leave out --strict, and check it with periphon validate --profile atmos.`;
    throw new PeriphonError({ code: error.code, element: error.element, message: error.message, remedy });
  }
  if (remedyOf) log.reword(remedyOf);
}

const isUsualInAtmos = ({ severity, remedy }: Finding): boolean => severity === "repair" && remedy === USUAL;

/** For people to read: one finding in place of all the usual ones. */
export function foldUsualRepairs(findings: readonly Finding[]): readonly Finding[] {
  const usual = findings.filter(isUsualInAtmos);
  const message = `read with the repairs that Atmos masters need: ${usual.map(({ code }) => code).join(", ")}`;
  const folded: Finding = { severity: "repair", code: "atmos-master", message, count: 1 };
  return findings.flatMap((finding) => (finding === usual[0] ? folded : isUsualInAtmos(finding) ? [] : finding));
}

/** For a repair without the profile, which drops the pack that each stream of an Atmos master must name. */
export function profileLoss(repairs: readonly Finding[]): Finding[] {
  if (!repairs.some((repair) => isUsualInAtmos(repair) && repair.code === "stream-names-pack")) return [];
  const message = "the input is an Atmos master, and the copy is plain ADM, which breaks the Atmos profile";
  return [
    { severity: "warning", code: "profile-lost", message, remedy: "Add --profile atmos to keep to it.", count: 1 },
  ];
}
