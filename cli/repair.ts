import type { Command } from "@commander-js/extra-typings";
import { PROFILE_OPTIONS } from "../adm/master/options.js";
import { repairFile } from "../adm/node/master-files.js";
import { READ_FILE_OPTIONS } from "../adm/node/read-master-file.js";
import { REPLACE_OPTIONS } from "../adm/node/replace-guard.js";
import { printable } from "../findings/describe.js";
import { type Finding, UsageError } from "../findings/finding.js";
import { addFlags } from "./flags.js";
import { printFindings, printJson, printMessage } from "./print.js";
import { findingsAsJson } from "./validate.js";

/** To `render`, - is a pipe. Here the sizes in the header are known only at the end. */
export function refusePipe(output: string): void {
  if (output !== "-") return;
  throw new UsageError({ code: "usage", message: "a master cannot be written to a pipe", remedy: "Name a file." });
}

/** How `repair` and `pack` end. */
export function reportWritten(
  written: { input: string; output: string; findings: readonly Finding[] },
  outcome: string,
  flags: { json?: boolean | undefined; quiet?: boolean | undefined },
): void {
  if (flags.json) printJson({ version: 1, ...written, findings: findingsAsJson(written.findings) });
  else if (!flags.quiet) {
    printFindings(written.findings);
    printMessage(printable(`${written.output}: ${outcome}`));
  }
}

export function define(command: Command): void {
  const { adm, transport, fixBlockDurations } = READ_FILE_OPTIONS;
  const readFlags = addFlags(command, { adm, transport, fixBlockDurations, ...PROFILE_OPTIONS, ...REPLACE_OPTIONS });
  command
    .argument("<input>", "the master")
    .argument("<output>", "the clean copy; also as -o")
    .option("--json", "print the findings as JSON")
    .option("-q, --quiet", "print only errors")
    .action(async (input, output, flags) => {
      refusePipe(output);
      const found = await repairFile(input, output, readFlags());
      // The advice to run this very command has just been taken.
      const findings = found.map((each) =>
        each.remedy?.startsWith("Run periphon repair") ? { ...each, remedy: undefined } : each,
      );
      const count = findings.reduce((sum, each) => sum + (each.severity === "repair" ? each.count : 0), 0);
      reportWritten(
        { input, output, findings },
        `written with ${count || "no"} repair${count === 1 ? "" : "s"}`,
        flags,
      );
    });
}
