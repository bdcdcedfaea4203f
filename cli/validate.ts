import type { Command } from "@commander-js/extra-typings";
import { PROFILE_OPTIONS } from "../adm/master/options.js";
import { validateFile } from "../adm/node/master-files.js";
import { READ_FILE_OPTIONS } from "../adm/node/read-master-file.js";
import { describeFinding, printable } from "../findings/describe.js";
import { at } from "../findings/expect.js";
import type { Finding } from "../findings/finding.js";
import { EXIT } from "./exit.js";
import { addFlags } from "./flags.js";
import { printJson, printResult } from "./print.js";
import { eachFile, inFile } from "./several-files.js";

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
    .argument("<input...>", "one or more masters, ADM XML files or folders of frames")
    .option("--json", "print JSON")
    .action(async (inputs, { json }) => {
      const options = readFlags();
      const validate = async (input: string) => {
        const { valid, findings } = await validateFile(input, options);
        const ofProfile =
          valid && options.profile ? `; profile ${options.profile}: no rule broken of those checked` : "";
        const verdict = printable(`${input}: ${valid ? "valid" : "not valid"}${tally(findings)}${ofProfile}`);
        const placed = inputs.length > 1 ? findings.map((finding) => inFile(input, finding)) : findings;
        if (!json) printResult([...placed.map(describeFinding), verdict].join("\n"));
        if (!valid) process.exitCode ??= EXIT.failed;
        return { version: 1, input, valid, findings: findingsAsJson(findings) };
      };
      if (inputs.length === 1) {
        const result = await validate(at(inputs, 0));
        if (json) printJson(result);
        return;
      }
      const files = await eachFile(inputs, validate);
      const validCount = files.filter((file) => "valid" in file && file.valid).length;
      if (json) printJson({ version: 1, valid: validCount === files.length, files });
      else printResult(`${validCount} of ${files.length} files valid`);
    });
}
