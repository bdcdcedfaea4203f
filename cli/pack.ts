import type { Command } from "@commander-js/extra-typings";
import { packFile } from "../adm/node/master-files.js";
import { refusePipe, reportWritten } from "./repair.js";

export function define(command: Command): void {
  command
    .argument("<audio>", "a WAVE file; any ADM that it has is replaced")
    .argument("<output>", "the master to write")
    .option("--adm <file>", "the ADM XML to put in, byte for byte")
    .option("--input-layout <layout>", "or describe the tracks as this layout, such as 5.1 or ambix")
    .option("--strict", "refuse whatever a reader would have to repair")
    .option("--json", "print the findings as JSON")
    .option("-q, --quiet", "print only errors")
    .action(async (input, output, { json, quiet, ...options }) => {
      refusePipe(output);
      const findings = await packFile(input, output, options);
      reportWritten({ input, output, findings }, `written with the metadata of ${options.adm ?? options.inputLayout}`, {
        json,
        quiet,
      });
    });
}
