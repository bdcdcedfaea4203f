import type { Problem } from "./finding.js";

/** Control characters and bidirectional overrides, which could redraw a terminal or disguise a name. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Makes text from a file safe to print on one line. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Quotes a value from a file in a message, cut to a readable length. */
export function quoted(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}

/** One line: severity, code, place, cause, count and remedy. */
export function describeFinding(finding: Problem & { severity?: string; count?: number }): string {
  const { severity = "error", code, element, message, remedy, count = 1 } = finding;
  const place = element ? ` ${element}:` : "";
  const repeats = count > 1 ? ` (${count} times)` : "";
  return printable(`${severity} [${code}]${place} ${message}${repeats}.${remedy ? ` ${remedy}` : ""}`);
}
