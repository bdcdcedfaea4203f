import { Command, CommanderError } from "@commander-js/extra-typings";
import { AtomicOutput } from "../adm/node/atomic-output.js";
import { nextTurn } from "../adm/node/next-turn.js";
import { guardReport } from "../adm/node/replace-guard.js";
import { type FixtureResult, invalidFixture, runFixture, type Suite } from "../conformance/fixture.js";
import type { ParseFlags } from "../conformance/node/file-case.js";
import { findFixtures } from "../conformance/node/find-fixtures.js";
import { shippedFixtures } from "../conformance/node/shipped-fixtures.js";
import { countResults, describeFailure, formatError, junitXml } from "../conformance/report.js";
import { RENDER_FLAGS } from "../deliver/node/options.js";
import { describeFinding, printable } from "../findings/describe.js";
import { UsageError } from "../findings/finding.js";
import { numberFromText } from "../settings/schema.js";
import { compare, DEFAULT_TOLERANCE } from "./conformance-compare.js";
import { EXIT } from "./exit.js";
import { addFlags } from "./flags.js";
import { clearProgress, formatTable, printJson, printMessage, printResult } from "./print.js";
import { startProgress } from "./progress-bar.js";

const HEADINGS: Record<Suite, string> = {
  bs2127: "The method bs2127, against reference figures",
  ambisonic: "The method ambisonic, against its stated properties",
  binaural: "Binaural output, against its stated properties",
  papers: "The panners, against the results of their papers",
};

const misuse = (message: string, remedy: string) => new UsageError({ code: "usage", message, remedy });

const parseCaseFlags: ParseFlags = (args) => {
  const command = new Command()
    .exitOverride()
    .helpOption(false)
    .configureOutput({ outputError: () => undefined });
  // These change nothing in a case, but older ones may have them.
  const read = addFlags(command.option("--json").option("-q, --quiet"), RENDER_FLAGS);
  try {
    command.parse(args, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    throw invalidFixture(error.message.replace(/^error: |\.$/g, "").replace(/\s*\n\s*/g, " "), "args");
  }
  const { systems, layoutFile, ...flags } = read();
  if (systems || flags.stems || flags.stemGroups || flags.split)
    throw invalidFixture(
      "a case renders one file for each of its layouts, so -s, --stems, --stem and --split cannot be used",
      "args",
    );
  if (flags.report !== undefined) throw invalidFixture("a case may write no file, so --report cannot be used", "args");
  return { options: flags, layoutFile };
};

function printResults(results: readonly FixtureResult[]): void {
  for (const [suite, heading] of Object.entries(HEADINGS)) {
    const rows = results
      .filter((result) => result.suite === suite)
      .map(({ status, name, worstError, tolerance, shows }) => [
        status === "pass" ? status : status.toUpperCase(),
        name,
        formatError(worstError),
        formatError(tolerance),
        shows,
      ]);
    if (rows.length > 0)
      printResult(`${heading}\n\n${formatTable([["result", "fixture", "worst", "tolerance", "shows"], ...rows])}\n`);
  }
  const failures = results.filter(({ status }) => status !== "pass");
  for (const result of failures) printResult(printable(`${result.name}: ${describeFailure(result)}`));
  const { passed, missed, errors } = countResults(results);
  const rest = failures.length > 0 ? `, ${missed} missed, ${errors} could not be run` : "";
  printResult(`${failures.length > 0 ? "\n" : ""}${passed} of ${results.length} passed${rest}`);
}

async function runAll(
  folder: string | undefined,
  json: boolean,
  junit: string | undefined,
  force: boolean,
): Promise<boolean> {
  const { fixtures, ignored, inputs } = await (folder === undefined
    ? shippedFixtures(parseCaseFlags)
    : findFixtures(folder, parseCaseFlags));
  if (junit !== undefined) await guardReport(junit, inputs, force);
  // Opened first, so that a wrong path shows before the run and not after it.
  const report = junit === undefined ? undefined : new AtomicOutput(junit, inputs);
  for (const element of ignored)
    printMessage(
      describeFinding({ severity: "warning", code: "fixture-ignored", element, message: "no fixture uses this file" }),
    );
  const results: FixtureResult[] = [];
  const showProgress = startProgress();
  for (const fixture of fixtures) {
    showProgress(results.length / fixtures.length);
    results.push(await runFixture(fixture));
    // Most fixtures never wait, and a signal is heard only between turns of the event loop.
    await nextTurn();
  }
  clearProgress();
  report?.write(new TextEncoder().encode(junitXml(results)), 0);
  report?.commit();
  const counts = countResults(results);
  const ok = counts.passed === results.length;
  if (json) printJson({ version: 1, ok, ...counts, fixtures: results, ignored });
  else printResults(results);
  return ok;
}

export function define(command: Command): void {
  command
    .usage("[options] [folder]\n       periphon conformance --compare [options] <a.wav> <b.wav>")
    .argument("[paths...]", "a folder of fixtures (default: those that ship); with --compare, two WAVE files")
    .option("--json", "print JSON")
    .option("--junit <file>", "write a JUnit XML report too")
    .option("--force", "let the report replace audio")
    .option("--compare", "subtract one WAVE file from another, channel by channel")
    .option("--tolerance <value>", "with --compare, the largest sample difference allowed (default: 2e-6)", (text) =>
      Number(numberFromText(text)),
    )
    .action(async (paths, { json = false, junit, force = false, compare: comparing, tolerance }) => {
      const [first, second] = paths;
      let ok: boolean;
      if (comparing) {
        if (first === undefined || second === undefined || paths.length > 2)
          throw misuse("--compare takes two files", "Name both, as in --compare a.wav b.wav.");
        if (tolerance !== undefined && !(tolerance >= 0 && tolerance < Infinity))
          throw misuse(
            `the tolerance cannot be ${tolerance}`,
            "Give a sample difference, such as 2e-6; full scale is 1.",
          );
        ok = await compare(first, second, { tolerance: tolerance ?? DEFAULT_TOLERANCE, json, junit, force });
      } else {
        if (second !== undefined) throw misuse("conformance takes one folder", "To compare two files, add --compare.");
        if (tolerance !== undefined) throw misuse("--tolerance goes with --compare", "A fixture states its own.");
        ok = await runAll(first, json, junit, force);
      }
      if (!ok) process.exitCode = EXIT.failed;
    });
}
