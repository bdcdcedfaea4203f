// periphon conformance --compare
import { writeAtomically } from "../adm/node/atomic-output.js";
import { guardReport } from "../adm/node/replace-guard.js";
import { brokenFixture, type Fixture, runFixture } from "../conformance/fixture.js";
import { compareFiles } from "../conformance/node/compare-files.js";
import type { NullTest } from "../conformance/null-test.js";
import { formatError, junitXml } from "../conformance/report.js";
import { PeriphonError } from "../findings/finding.js";
import { formatTable, printFindings, printJson, printResult } from "./print.js";

/** What the reference renderer's rounding to 24 bits leaves room for. */
export const DEFAULT_TOLERANCE = 2e-6;

const formatDecibels = (level: number) =>
  Number.isFinite(level) ? level.toFixed(1) : level < 0 ? "-inf" : level > 0 ? "inf" : "-";

function asFixtures({ mismatches, channels }: NullTest, tolerance: number): Fixture[] {
  return [
    ...mismatches.map((message, index) =>
      brokenFixture(`format ${index + 1}`, new PeriphonError({ code: "fixture-mismatch", message })),
    ),
    ...channels.map(
      ({ channel, worstDifference, frame, seconds }): Fixture => ({
        suite: "bs2127",
        name: `channel ${channel}`,
        shows: "Null test",
        run: () => ({ error: worstDifference, tolerance, place: { channel: String(channel), frame, seconds } }),
      }),
    ),
  ];
}

/** Returns whether the files null. */
export async function compare(
  first: string,
  second: string,
  { tolerance, json, junit, force }: { tolerance: number; json: boolean; junit: string | undefined; force: boolean },
): Promise<boolean> {
  if (junit !== undefined) await guardReport(junit, [first, second], force);
  const { findings, ...test } = await compareFiles(first, second);
  printFindings(findings);
  if (junit !== undefined) {
    const xml = junitXml(await Promise.all(asFixtures(test, tolerance).map(runFixture)));
    await writeAtomically(junit, [first, second], (sink) => sink.write(new TextEncoder().encode(xml), 0));
  }
  const { mismatches } = test;
  const channels = test.channels.map((channel) => ({ ...channel, ok: channel.worstDifference <= tolerance }));
  const missed = channels.filter(({ ok }) => !ok).length;
  const ok = missed === 0 && mismatches.length === 0;
  if (json) {
    printJson({ version: 1, ok, files: [first, second], tolerance, mismatches, channels });
    return ok;
  }
  const rows = channels.map(({ ok, channel, worstDifference, frame, seconds, residualDbfs, residualDb }) => [
    ok ? "pass" : "MISS",
    String(channel),
    Number.isFinite(worstDifference) ? formatError(worstDifference) : "not finite",
    ...(worstDifference === 0 ? ["-", "-"] : [seconds.toFixed(6), String(frame)]),
    formatDecibels(residualDbfs),
    formatDecibels(residualDb),
  ]);
  const heading = ["result", "channel", "worst", "at (s)", "frame", "residual (dBFS)", "residual (dB)"];
  if (rows.length > 0) printResult(`${formatTable([heading, ...rows])}\n`);
  const limit = formatError(tolerance);
  const faults = missed > 0 ? [`${missed} of ${channels.length} channels differ by more than ${limit}`] : [];
  printResult(
    ok ? `the files null within ${limit}` : `the files do not null: ${[...mismatches, ...faults].join("; ")}`,
  );
  return ok;
}
