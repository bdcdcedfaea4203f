import type { Finding } from "../../findings/finding.js";
import type { XmlBytes } from "../bw64/xml-chunks.js";
import type { XmlElement } from "../model/xml-element.js";
import { ATMOS_BLOCK_RULES } from "./atmos-block-rules.js";
import { ATMOS_FORMAT_RULES } from "./atmos-format-rules.js";
import { ATMOS_RULES } from "./atmos-rules.js";
import { EMISSION_BLOCK_RULES, EMISSION_FORMAT_RULES } from "./emission-format-rules.js";
import { EMISSION_INTERACTION_RULES } from "./emission-interaction-rules.js";
import { DECLARED_LIMITS, emissionLimits } from "./emission-limits.js";
import { EMISSION_RULES } from "./emission-rules.js";
import type { ProfileName } from "./profile-names.js";
import type { Found, Rule } from "./rule.js";
import { idOf, readWritten, typeOf, type WrittenAudio, WrittenDocument } from "./written-document.js";

const EMISSION = [...EMISSION_RULES, ...EMISSION_INTERACTION_RULES, ...EMISSION_FORMAT_RULES, ...EMISSION_BLOCK_RULES];

export const PROFILE_RULES: Readonly<Record<ProfileName, readonly Rule[]>> = {
  atmos: [...ATMOS_RULES, ...ATMOS_FORMAT_RULES, ...ATMOS_BLOCK_RULES],
  emission: [...EMISSION, ...DECLARED_LIMITS],
  "emission:0": EMISSION,
  "emission:1": [...EMISSION, ...emissionLimits(1)],
  "emission:2": [...EMISSION, ...emissionLimits(2)],
};

export const codeOfRule = (profile: ProfileName, { name }: Rule): string => `${profile.replace(/:.*/, "")}-${name}`;

export interface Written {
  /** Absent for a file that has no XML. */
  readonly xml: XmlBytes | undefined;
  /** Without it, the rules on the audio are held against what the XML states. */
  readonly audio?: WrittenAudio | undefined;
  /** Set where the reader has found that `37.99362S48000` means 37.99362 s. */
  readonly fractionsAreDecimal?: boolean | undefined;
}

/**
 * Checks one document or Serial ADM frame as it is written. Each broken rule gives one finding, which names the first
 * element that breaks it and counts the others. Throws for XML that is malformed or holds no ADM.
 */
export async function checkProfile(written: Written, profile: ProfileName): Promise<Finding[]> {
  const rules = PROFILE_RULES[profile];
  const breaches = new Map<Rule, { element: string | undefined; found: string; count: number }>();
  const note = (rule: Rule, found: Found, element: XmlElement, parent = element) => {
    if (!found) return;
    const breach = breaches.get(rule);
    if (breach) breach.count++;
    else breaches.set(rule, { element: idOf(element) || idOf(parent) || element.name, found, count: 1 });
  };
  const document = new WrittenDocument(written.audio, written.fractionsAreDecimal === true);
  const blockRules = rules.filter((rule) => "onBlocksOf" in rule);
  if (written.xml) {
    await readWritten(document, written.xml, (block, place) => {
      const type = typeOf(place.channel);
      for (const rule of blockRules)
        if (type && rule.onBlocksOf.includes(type)) note(rule, rule.find(block, place), block, place.channel);
    });
  }
  for (const rule of rules.filter((each) => "on" in each)) {
    for (const name of rule.on)
      for (const [index, element] of document.all(name).entries())
        note(rule, rule.find(element, document, index), element);
  }
  return rules.flatMap((rule): Finding[] => {
    const breach = breaches.get(rule);
    if (!breach) return [];
    const { element, found, count } = breach;
    const [severity, remedy] = [rule.isAdvice ? "warning" : "error", `The profile wants ${rule.wants}.`] as const;
    return [{ severity, code: codeOfRule(profile, rule), element, message: `found ${found}`, remedy, count }];
  });
}
