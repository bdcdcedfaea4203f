// Holds a master against a delivery profile, for `validate`, `pack` and `repair`.
import type { Finding } from "../../findings/finding.js";
import type { WaveFile } from "../bw64/wave-file.js";
import type { XmlBytes } from "../bw64/xml-chunks.js";
import type { AdmDocument } from "../model/document.js";
import { checkProfile } from "../profiles/check-profile.js";
import { mendForAtmos } from "../profiles/mend-atmos.js";
import { ProfileError } from "../profiles/profile-error.js";
import type { ProfileName } from "../profiles/profile-names.js";
import { renumberForAtmos } from "../profiles/renumber-atmos.js";
import { DEMANDED_BY_ATMOS } from "../profiles/usual-repairs.js";
import { readComments } from "../xml/comments.js";
import { writeDocument, writeWithComments } from "../xml/write-document.js";
import { checkFrames } from "./frame-profile.js";
import type { Metadata } from "./metadata.js";

interface Inspected {
  readonly file: WaveFile | undefined;
  readonly metadata: Metadata;
  readonly findings: readonly Finding[];
}

const xmlOf = (document: AdmDocument): XmlBytes =>
  async function* () {
    yield* writeDocument(document);
  };

/** Returns the warnings. */
function refuseErrors(findings: readonly Finding[]): readonly Finding[] {
  const errors = findings.filter(({ severity }) => severity === "error");
  if (errors[0]) throw new ProfileError(errors[0], errors);
  return findings;
}

const hasDecimalFractions = ({ findings }: Inspected) => findings.some(({ code }) => code === "times-decimal");

function documentFindings(inspected: Inspected, profile: ProfileName): Promise<Finding[]> {
  const { file, metadata } = inspected;
  const xml = metadata.xml?.bytes ?? xmlOf(metadata.document);
  return checkProfile({ xml, audio: file, fractionsAreDecimal: hasDecimalFractions(inspected) }, profile);
}

/** The rules that the metadata breaks as it is written, before any repair. Only the emission profile knows frames. */
export function profileFindings(inspected: Inspected, profile: ProfileName): Promise<Finding[]> {
  const { file, metadata } = inspected;
  // What a channel mask implies is not in the file, so its faults are not the file's.
  if (!metadata.xml && !metadata.flow) return checkProfile({ xml: undefined, audio: file }, profile);
  if (!metadata.flow || profile === "atmos") return documentFindings(inspected, profile);
  return checkFrames(
    metadata.flow.carrier,
    { audio: file, fractionsAreDecimal: hasDecimalFractions(inspected) },
    profile,
  );
}

/** For metadata that is written as it is. */
export async function requireProfile(inspected: Inspected, profile: ProfileName): Promise<readonly Finding[]> {
  return refuseErrors(await documentFindings(inspected, profile));
}

/** For metadata that is written as it was repaired. */
export async function requireProfileOfRepair(
  { file, metadata }: Inspected,
  profile: ProfileName,
): Promise<readonly Finding[]> {
  const xml = metadata.xml?.isClean ? metadata.xml.bytes : xmlOf(metadata.document);
  return refuseErrors(await checkProfile({ xml, audio: file }, profile));
}

/** Mends the document in place, and refuses it if it still breaks a rule. Returns what to write and what was done. */
export async function repairForAtmos(inspected: Inspected & { readonly file: WaveFile }) {
  const { file, metadata, findings } = inspected;
  const { document } = metadata;
  const before = await documentFindings(inspected, "atmos");
  const isBroken = (rule: string) => before.some(({ code }) => code === `atmos-${rule}`);
  mendForAtmos(document, file, isBroken);
  const check = () => checkProfile({ xml: xmlOf(document), audio: file }, "atmos");
  // A refusal must name elements by the IDs that they have in the input, so it is found before those change.
  const underOwnIds = before.some(({ code }) => /-ids$|-programme$/.test(code)) ? await check() : [];
  const { chna, renamed } = renumberForAtmos(document, metadata.chna, file, isBroken);
  const asInInput = (finding: Finding) =>
    (finding.severity === "error" && underOwnIds.find(({ code }) => code === finding.code)) || finding;
  const left = refuseErrors((await check()).map(asInInput));
  const mended = before
    .filter(({ code }) => !left.some((finding) => finding.code === code))
    .map((finding): Finding => ({ ...finding, severity: "repair", remedy: `${finding.remedy} It is now so.` }));
  const comments = metadata.xml ? [...(await readComments(metadata.xml.bytes))] : [];
  return {
    metadata: { ...metadata, chna },
    xml: writeWithComments(document, new Map(comments.map(([id, texts]) => [renamed(id), texts]))),
    findings: [...findings.filter(({ code }) => !DEMANDED_BY_ATMOS.includes(code)), ...mended, ...left],
  };
}
