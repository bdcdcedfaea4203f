// Output names from a template. Names taken from a master can hold anything, so they are made safe first.
import { invalidOption } from "../../findings/finding.js";

export interface NameParts {
  readonly layout: string;
  readonly stem?: string | undefined;
  readonly channel?: string | undefined;
}

const PLACEHOLDER = /\{(layout|stem|channel)\}/g;
const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;
/** At four bytes each, this leaves room for the rest of a 255-byte name. */
const LONGEST_NAME = 48;

/** One part of a path on any system: no separators, no dots at either end, nothing that a shell would act on. */
export function safeName(name: string): string {
  const plain = name
    .normalize("NFC")
    .replace(/[^\p{L}\p{M}\p{N}+.-]+/gu, "_")
    .replace(/\.{2,}/g, "_");
  const trimmed = [...plain.replace(/^[._-]+/, "")]
    .slice(0, LONGEST_NAME)
    .join("")
    .replace(/[._]+$/, "");
  return RESERVED_ON_WINDOWS.test(trimmed) ? `_${trimmed}` : trimmed || "unnamed";
}

/** Through upper case, since macOS takes ß for ss and ς for σ. */
const caseless = (name: string) => name.toLowerCase().toUpperCase();

/** Safe names that differ even where the file system ignores case. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map(safeName).map((name) => {
    let distinct = name;
    for (let number = 2; taken.has(caseless(distinct)); number++) distinct = `${name}-${number}`;
    taken.add(caseless(distinct));
    return distinct;
  });
}

const WORD_IN_BRACES = /\{ *[a-z_]+ *\}/gi;

/** Braces in the folders before the first placeholder are no typing mistake, as long as those folders exist. */
function wordsInBraces(template: string): string[] {
  const folder = fixedStart(template).replace(/[^/\\]*$/, "");
  return template.slice(folder.length).match(WORD_IN_BRACES) ?? [];
}

export function refuseStrayPlaceholders(output: string | undefined, report: string | undefined): void {
  const stray = wordsInBraces(output ?? "").find((word) => word.replace(PLACEHOLDER, "") !== "");
  if (stray) throw invalidOption(`the output name cannot hold ${stray}`, "It may hold {layout}, {stem} and {channel}.");
  const [inReport] = wordsInBraces(report ?? "");
  if (inReport)
    throw invalidOption(
      `the report's name cannot hold ${inReport}`,
      "One page covers all outputs: name it like qc.html.",
    );
}

export function checkTemplate(template: string, needs: { layouts: number; stems: boolean; split: boolean }): void {
  const rules = [
    ["{layout}", needs.layouts > 1, true, "several layouts"],
    ["{stem}", needs.stems, needs.stems, "stems"],
    ["{channel}", needs.split, needs.split, "split mono files"],
  ] as const;
  for (const [placeholder, required, allowed, purpose] of rules) {
    if (required && !template.includes(placeholder)) {
      throw invalidOption(
        `with ${purpose}, the output name needs ${placeholder}`,
        `Name it like out.${placeholder}.wav.`,
      );
    }
    if (!allowed && template.includes(placeholder)) {
      throw invalidOption(
        `the output name has ${placeholder}, but no ${purpose} are asked for`,
        "Ask for them, or take it out.",
      );
    }
  }
}

export function fillTemplate(template: string, { layout, stem = "", channel = "" }: NameParts): string {
  return template.replace(PLACEHOLDER, (_, part) => (part === "layout" ? layout : part === "stem" ? stem : channel));
}

/** The part of the template before its first placeholder. */
export const fixedStart = (template: string): string => template.split(PLACEHOLDER)[0] ?? "";
