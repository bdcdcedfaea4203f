// A command's flags, from a table of options.
import { type Command, Option } from "@commander-js/extra-typings";
import { type Flag, flagsOf, type Options, type OptionTable, readTyped } from "../settings/option.js";

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function helpOf({ help, flag, takes, repeats, default: usual }: Flag): string {
  const notes = [/[<[]/.test(flag) && takes, repeats && "repeatable", usual && `default: ${usual}`].filter(Boolean);
  return notes.length > 0 ? `${help} (${notes.join("; ")})` : help;
}

/** Returns the function that gives the options once the command has parsed its arguments. */
export function addFlags<Table extends OptionTable>(command: Command, table: Table): () => Options<Table> {
  const flags = flagsOf(table);
  const options = flags.flatMap((entry) => {
    const aliases = (entry.aliases ?? []).map((alias) => entry.flag.replace(/^.*--[\w-]+/, `--${alias}`));
    return [entry.flag, ...aliases].map((flag, index) => {
      const option = new Option(flag, helpOf(entry)).hideHelp(index > 0);
      if (entry.repeats) option.argParser(collect);
      if (flags.length > 12) option.helpGroup(`${entry.group}:`);
      command.addOption(option);
      return option;
    });
  });
  return () => {
    const typed = options.map((option) => [option.name(), command.getOptionValue(option.attributeName())]);
    return readTyped(table, Object.fromEntries(typed), "--");
  };
}
