import { Command } from "@commander-js/extra-typings";
import { VERSION } from "../findings/version.generated.js";
import { COMMANDS } from "./commands.js";
import { endOnSignals, reportFailure } from "./exit.js";
import { respell } from "./respell.js";

async function main(args: string[]): Promise<void> {
  const program = new Command("periphon")
    .description("Renders ADM object-based audio (ITU-R BS.2076 in BW64) to loudspeaker layouts.")
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: () => undefined });
  const isHelp = args[0] === "help";
  const wanted = args[isHelp ? 1 : 0]?.toLowerCase().replace(/^analyze$/, "analyse");
  let given = args;
  for (const { name, summary, load } of COMMANDS) {
    const command = program.command(name).description(summary);
    if (name !== wanted) continue;
    const definition = await load();
    definition.define(command);
    command.option("-d, --debug", "show the stack trace of an error");
    const own = definition.rewriteArguments?.(args.slice(1)) ?? args.slice(1);
    given = isHelp ? ["help", name] : [name, ...(command.commands.length > 0 ? own : respell(command, own))];
  }
  await program.parseAsync(given, { from: "user" });
}

endOnSignals();
main(process.argv.slice(2)).catch(reportFailure);
