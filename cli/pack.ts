import type { Command } from "@commander-js/extra-typings";
import { PROFILE_OPTIONS } from "../adm/master/options.js";
import { packFile } from "../adm/node/master-files.js";
import { READ_FILE_OPTIONS } from "../adm/node/read-master-file.js";
import { REPLACE_OPTIONS } from "../adm/node/replace-guard.js";
import { addFlags } from "./flags.js";
import { refusePipe, reportWritten } from "./repair.js";

export function define(command: Command): void {
  const { adm, transport, inputLayout, inputOrder, strict } = READ_FILE_OPTIONS;
  const reading = { adm, transport, inputLayout, inputOrder, strict };
  const readFlags = addFlags(command, { ...reading, ...PROFILE_OPTIONS, ...REPLACE_OPTIONS });
  command
    .argument("<audio>", "a WAVE file; any ADM that it has is replaced")
    .argument("<output>", "the master to write; also as -o")
    .option("--json", "print the findings as JSON")
    .option("-q, --quiet", "print only errors")
    .action(async (input, output, { json, quiet }) => {
      const options = readFlags();
      refusePipe(output);
      const findings = await packFile(input, output, options);
      const given = options.adm ?? options.inputLayout;
      const outcome = `written with ${given ? `the metadata of ${given}` : "what the input says of its tracks"}`;
      reportWritten({ input, output, findings }, outcome, { json, quiet });
    });
}
