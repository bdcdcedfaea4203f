import type { Command } from "@commander-js/extra-typings";
import { validateFile } from "../adm/node/master-files.js";
import { describeFinding, printable } from "../findings/describe.js";
import type { Finding } from "../findings/finding.js";
import { EXIT } from "./exit.js";
import { printJson, printResult } from "./print.js";

/** Every field is there, so that a script need not test for it. */
export const findingsAsJson = (findings: readonly Finding[]) =>
  findings.map((finding) => ({ ...finding, element: finding.element ?? null, remedy: finding.remedy ?? null }));

function tally(findings: readonly Finding[]): string {
  const counts = (["error", "repair", "warning"] as const).flatMap((kind) => {
    const { length } = findings.filter(({ severity }) => severity === kind);
    return length > 0 ? `${length} ${kind}${length > 1 ? "s" : ""}` : [];
  });
  return counts.map((count) => `, ${count}`).join("");
}

export function define(command: Command): void {
  command
    .argument("<input>", "a master, or an ADM XML file")
    .option("--adm <file>", "check this XML file against the input's audio")
    .option("--strict", "count repairs as errors")
    .option("--json", "print JSON")
    .action(async (input, { json, ...options }) => {
      const { valid, findings } = await validateFile(input, options);
      const verdict = printable(`${input}: ${valid ? "valid" : "not valid"}${tally(findings)}`);
      if (json) printJson({ version: 1, input, valid, findings: findingsAsJson(findings) });
      else printResult([...findings.map(describeFinding), verdict].join("\n"));
      if (!valid) process.exitCode = EXIT.failed;
    });
}
