import type { Command } from "@commander-js/extra-typings";
import { PROFILE_OPTIONS } from "../adm/master/options.js";
import { validateFile } from "../adm/node/master-files.js";
import { READ_FILE_OPTIONS } from "../adm/node/read-master-file.js";
import { describeFinding, printable } from "../findings/describe.js";
import type { Finding } from "../findings/finding.js";
import { EXIT } from "./exit.js";
import { addFlags } from "./flags.js";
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
  const { adm, transport, strict } = READ_FILE_OPTIONS;
  const readFlags = addFlags(command, { adm, transport, strict, ...PROFILE_OPTIONS });
  command
    .argument("<input>", "a master, an ADM XML file or a folder of frames")
    .option("--json", "print JSON")
    .action(async (input, { json }) => {
      const options = readFlags();
      const { valid, findings } = await validateFile(input, options);
      const ofProfile = valid && options.profile ? `; profile ${options.profile}: no rule broken of those checked` : "";
      const verdict = printable(`${input}: ${valid ? "valid" : "not valid"}${tally(findings)}${ofProfile}`);
      if (json) printJson({ version: 1, input, valid, findings: findingsAsJson(findings) });
      else printResult([...findings.map(describeFinding), verdict].join("\n"));
      if (!valid) process.exitCode = EXIT.failed;
    });
}
