// Results go to stdout; messages and the progress bar go to stderr. Pass text from a file through `printable`.
import { foldUsualRepairs } from "../adm/profiles/usual-repairs.js";
import { describeFinding, printable } from "../findings/describe.js";
import type { Finding } from "../findings/finding.js";

const CLEAR_LINE = "\r\u001b[K";
let barIsShown = false;

export function printResult(text: string): void {
  clearProgress();
  process.stdout.write(`${text}\n`);
}

/** Control characters that JSON leaves alone are escaped too, so the text is safe on a terminal. */
export function printJson(value: unknown): void {
  printResult(JSON.stringify(value, null, 2).split("\n").map(printable).join("\n"));
}

export function clearProgress(): void {
  if (barIsShown) process.stderr.write(CLEAR_LINE);
  barIsShown = false;
}

export function printMessage(line: string): void {
  clearProgress();
  process.stderr.write(`${line}\n`);
}

export function printFindings(findings: readonly Finding[]): void {
  for (const finding of foldUsualRepairs(findings)) printMessage(describeFinding(finding));
}

/** A line that the next one replaces, on a terminal only. It is cut to the width, since a wrapped one would stay. */
export function showStatus(line: string): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  barIsShown = true;
}

/** Columns padded to their widest cell. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = (cells[0] ?? []).map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
  );
  return cells
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

export const formatLevel = (level: number | null, unit: string): string =>
  `${level === null || level === -Infinity ? "-inf" : level.toFixed(1)} ${unit}`;

/** The default method's own name, ambisonic, would read as a file's format. */
export const METHOD_TITLES = { ambisonic: "the default method", bs2127: "BS.2127" };
