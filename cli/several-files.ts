// Runs a command on each of several files. One that fails does not stop the others.
import { describeFinding } from "../findings/describe.js";
import { type Finding, PeriphonError, UsageError } from "../findings/finding.js";
import { EXIT } from "./exit.js";
import { printMessage } from "./print.js";

export interface FailedFile {
  readonly version: 1;
  readonly input: string;
  readonly error: Finding;
}

/** These would be the same for every file. */
const FAULTS_OF_THE_FLAGS = ["option-invalid", "layout-unknown"];

/** The finding, with the file's name before its place. */
export const inFile = (input: string, finding: Finding): Finding => ({
  ...finding,
  element: finding.element?.startsWith(input) ? finding.element : [input, finding.element ?? []].flat().join(": "),
});

/** Prints each failure and sets the exit code for it: that of wrong usage, if any file has that. */
export async function eachFile<Result>(
  inputs: readonly string[],
  run: (input: string, index: number) => Promise<Result>,
): Promise<(Result | FailedFile)[]> {
  const results: (Result | FailedFile)[] = [];
  for (const [index, input] of inputs.entries()) {
    try {
      results.push(await run(input, index));
    } catch (thrown) {
      if (!(thrown instanceof PeriphonError) || FAULTS_OF_THE_FLAGS.includes(thrown.code)) throw thrown;
      const { code, element, message, remedy } = thrown;
      const error: Finding = { severity: "error", code, element, message, remedy, count: 1 };
      printMessage(describeFinding(inFile(input, error)));
      results.push({ version: 1, input, error });
      process.exitCode = thrown instanceof UsageError ? EXIT.usage : (process.exitCode ?? EXIT.failed);
    }
  }
  return results;
}
