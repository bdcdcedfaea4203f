// How a run ends: one line on stderr, and an exit code.
import { constants } from "node:os";
import { ProfileError } from "../adm/profiles/profile-error.js";
import { describeFinding } from "../findings/describe.js";
import { PeriphonError, UsageError } from "../findings/finding.js";
import { printMessage } from "./print.js";

export const EXIT = { failed: 1, usage: 2, limitMissed: 3 } as const;

const codeOf = (error: unknown) => (error instanceof Error && "code" in error ? String(error.code) : "");

/** The line to print, if any, and the exit code. */
function verdictOn(error: unknown): [line: string | undefined, exitCode: number] {
  if (error instanceof ProfileError) return [error.findings.map(describeFinding).join("\n"), EXIT.failed];
  if (error instanceof PeriphonError)
    return [describeFinding(error), error instanceof UsageError ? EXIT.usage : EXIT.failed];
  // The reader of a pipe has what it wanted.
  if (codeOf(error) === "EPIPE") return [undefined, 0];
  const message = (error instanceof Error ? error.message : String(error))
    .replace(/^error: |\.$/g, "")
    .replace(/\s*\n\s*/g, " ");
  if (codeOf(error).startsWith("commander.")) {
    const asked = error instanceof Error && "exitCode" in error && error.exitCode === 0;
    if (asked || codeOf(error) === "commander.help") return [undefined, asked ? 0 : EXIT.usage];
    return [describeFinding({ code: "usage", message, remedy: "Add --help to see what is accepted." }), EXIT.usage];
  }
  if (error instanceof Error && "syscall" in error && error.syscall === "write") {
    return [describeFinding({ code: "write-failed", message: `cannot write the output: ${message}` }), EXIT.failed];
  }
  return [
    describeFinding({
      code: "internal-error",
      message,
      remedy: "This is a bug: please report it, with the output of --debug.",
    }),
    EXIT.failed,
  ];
}

export function reportFailure(error: unknown): void {
  const [line, exitCode] = verdictOn(error);
  if (line) printMessage(line);
  if (line && process.argv.some((argument) => argument === "-d" || argument === "--debug")) console.error(error);
  process.exitCode = exitCode;
}

let onInterrupt: ((signal: NodeJS.Signals) => boolean) | undefined;

/** Lets a command wind down by itself on a signal. The handler returns false to have the process end at once. */
export function handleInterrupt(handler: (signal: NodeJS.Signals) => boolean): void {
  onInterrupt = handler;
}

/** Unfinished outputs remove themselves when the process exits. */
export function endOnSignals(): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => {
      if (onInterrupt?.(signal)) return;
      printMessage(
        describeFinding({ code: "interrupted", message: `interrupted by ${signal}; unfinished output is removed` }),
      );
      process.exit(128 + constants.signals[signal]);
    });
  }
  // Without a listener, going past a file size limit would kill the process before it could clean up.
  if (process.platform !== "win32") process.on("SIGXFSZ", () => undefined);
  // A message that cannot be delivered is dropped.
  process.stderr.on("error", () => undefined);
  process.stdout.on("error", (error) => {
    reportFailure(error);
    process.exit();
  });
}
