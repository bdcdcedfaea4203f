// Warns of attributes and elements that are neither ADM's nor in a namespace of their own: often a typing mistake.
import { quoted } from "../../findings/describe.js";
import type { FindingLog } from "../../findings/log.js";
import type { AdmDocument } from "../model/document.js";
import { isTimecode } from "../model/time.js";
import { childElements } from "../model/xml-element.js";
import { hasExtraShape, isRecord } from "../xml/fields.js";

/** What ITU-R BS.2076 and BS.2125 define beyond the model, which keeps it without reading it. */
const KEPT_ATTRIBUTES =
  /^(interact|disableDucking|maxDuckingDepth|lstart|lduration|initializeBlock|format(Link|Source|Language|Namespace)|type(Link|Source|Language|Namespace))$|^xmlns$|:/;
const KEPT_ELEMENTS =
  /^(audio(Programme|Content|Object|ComplementaryObjectGroup)Label|authoringInformation|audioObjectInteraction|headphoneVirtualise|profileList|tagList|audioMXFLookUp|audioFormatCustom|renderer|jumpPosition|(integrated|dialogue)Loudness|loudnessRange|max(TruePeak|Momentary|ShortTerm))$/;

export function reportUnknownNames(document: AdmDocument, log: FindingLog): void {
  const remedy = "Check its spelling; a vendor's own names belong in a namespace.";
  const visit = (value: unknown, owner: string): void => {
    if (!isRecord(value) || value instanceof Float64Array) return;
    const element = typeof value.id === "string" ? value.id : owner;
    for (const key in value) if (key !== "extra" && key !== "envelope") visit(value[key], element);
    if (!hasExtraShape(value.extra)) return;
    for (const { attributes, children } of [value.extra, ...(value.extra.leaves ?? [])]) {
      for (const name of Object.keys(attributes).filter((key) => !KEPT_ATTRIBUTES.test(key))) {
        const text = attributes[name] ?? "";
        if (/^(start|end)$/.test(name) && isTimecode(text)) {
          const message = `${name} is ${quoted(text)}, which counts frames at an unknown rate, and is ignored`;
          log.warn({ code: "timecode-ignored", element, message, remedy: "Write it as hh:mm:ss.fffff." });
          continue;
        }
        if (name === "screenEdgeLock") {
          const message = "screenEdgeLock belongs on a position's azimuth, elevation, X or Z, and is ignored here";
          log.warn({ code: "parameter-ignored", element, message, remedy: "Move it to one of those." });
          continue;
        }
        const message = `the attribute ${quoted(name)} is not ADM's here, and is ignored`;
        log.warn({ code: "attribute-unknown", element, message, remedy });
      }
      for (const { name, attributes } of childElements({ children }).filter(
        (child) => !child.foreign && !KEPT_ELEMENTS.test(child.name),
      )) {
        if (name === "position" && attributes.bound !== undefined) {
          const message = "a position has a bound, which only DirectSpeakers blocks have, and which is ignored";
          log.warn({ code: "parameter-ignored", element, message, remedy: "Remove it." });
          continue;
        }
        const message = `the element ${quoted(name)} is not ADM's here, and is ignored`;
        log.warn({ code: "element-unknown", element, message, remedy });
      }
    }
  };
  visit(document, "audioFormatExtended");
}
