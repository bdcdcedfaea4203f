// Brings a command's arguments into the form that it declares, from the other forms that people type.
import type { Command, Option } from "@commander-js/extra-typings";
import { meansNamedLayout } from "../deliver/node/layout-or-file.js";
import { bareWord } from "../settings/text.js";

/** A flag after one or two dashes of any kind, since word processors change them, and perhaps its value. */
const FLAG = /^[\p{Pd}\u2212]{1,2}([a-z][\w-]*)(?:=(.*))?$/isu;

function optionCalled({ options }: Command, name: string): Option | undefined {
  if (name.length === 1) return options.find(({ short }) => short === `-${name}`);
  return options.find(({ long = "" }) => bareWord(long) === bareWord(name));
}

/**
 * `args` follow the command's name. A flag may be written as `--channel_order`, or `-s=5.1` as in ear-render; `-i` and `-o` may
 * mark the input and the output; and `--layout` may name a layout. What is not understood stays, for the parser.
 */
export function respell(command: Command, args: readonly string[]): string[] {
  const has = (long: string) => optionCalled(command, long) !== undefined;
  const [firstArgument, lastArgument] = [command.registeredArguments[0], command.registeredArguments.at(-1)];
  const inputs: string[] = [];
  const outputs: string[] = [];
  const others: string[] = [];
  let pathCount = 0;
  const queue = [...args];
  for (let word = queue.shift(); word !== undefined; word = queue.shift()) {
    if (word === "--") {
      pathCount += queue.length;
      others.push(word, ...queue.splice(0));
      break;
    }
    const [, name = "", attached] = FLAG.exec(word) ?? [];
    const option = name ? optionCalled(command, name) : undefined;
    const value = attached ?? queue[0];
    const takeValue = (): string[] => (attached === undefined ? queue.splice(0, 1) : [attached]);
    const isLayout = option?.long === "--layout" || (!option && /^layout$/i.test(name));
    // A second input must never slip into the output's place.
    const takesInput = firstArgument && (inputs.length === 0 || firstArgument.variadic);
    if (isLayout && has("system") && value !== undefined && (!option || meansNamedLayout(value))) {
      others.push("--system", ...takeValue());
    } else if (option?.long) {
      const takesNext = attached === undefined && (option.required || (option.optional && !value?.startsWith("-")));
      others.push(
        attached === undefined ? option.long : `${option.long}=${attached}`,
        ...queue.splice(0, Number(takesNext)),
      );
    } else if (/^(i|in|input)$/.test(name) && takesInput) inputs.push(...takeValue());
    else if (/^(o|out|output)$/.test(name) && lastArgument?.name() === "output") outputs.push(...takeValue());
    else {
      if (!word.startsWith("-")) pathCount++;
      others.push(word);
    }
  }
  // With no input the output is left out too, so that it is not taken for one.
  return [...inputs, ...others, ...(inputs.length + pathCount > 0 ? outputs : [])];
}
