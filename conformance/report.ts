// Results as words and as JUnit XML.
import { element, textElement } from "../deliver/report/markup.js";
import type { FixtureResult, Place } from "./fixture.js";

export function formatError(value: number | null): string {
  if (value === null || !Number.isFinite(value)) return "-";
  return value === 0 || value >= 0.01 ? String(Number(value.toPrecision(3))) : value.toExponential(1);
}

function describePlace({ layout, channel, line, block, frame, seconds }: Place): string {
  const time = seconds !== undefined && `at ${seconds.toFixed(6)} s${frame === undefined ? "" : ` (frame ${frame})`}`;
  return [line && `line ${line}`, layout, channel && `channel ${channel}`, time, block].filter(Boolean).join(", ");
}

/** Why a fixture did not pass, and where. */
export function describeFailure({ status, worstError, tolerance, place, detail }: FixtureResult): string {
  if (status === "error") return detail ?? "";
  const size =
    worstError === null
      ? "a value is not a finite number"
      : `off by ${formatError(worstError)} where ${formatError(tolerance)} is allowed`;
  return [size, detail, place && describePlace(place)].filter(Boolean).join("; ");
}

export function countResults(results: readonly FixtureResult[]): { passed: number; missed: number; errors: number } {
  const count = (wanted: FixtureResult["status"]) => results.filter(({ status }) => status === wanted).length;
  return { passed: count("pass"), missed: count("miss"), errors: count("error") };
}

function totalsOf(results: readonly FixtureResult[]) {
  const { missed, errors } = countResults(results);
  const time = results.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  return { tests: results.length, failures: missed, errors, time };
}

function testCase(result: FixtureResult): string {
  const { suite, name, shows, status, worstError, tolerance, code, seconds } = result;
  const message = describeFailure(result);
  const failure = textElement(status === "miss" ? "failure" : "error", message, { message, type: code ?? "miss" });
  const figures = `${shows}: worst error ${formatError(worstError)}, tolerance ${formatError(tolerance)}`;
  const attributes = { name, classname: `periphon.${suite}`, time: seconds.toFixed(3) };
  return `${element("testcase", attributes, status === "pass" ? "" : failure, textElement("system-out", figures))}\n`;
}

export function junitXml(results: readonly FixtureResult[]): string {
  const suites = [...new Set(results.map(({ suite }) => suite))].map((name) => {
    const members = results.filter(({ suite }) => suite === name);
    return `${element("testsuite", { name, ...totalsOf(members) }, "\n", ...members.map(testCase))}\n`;
  });
  const root = element("testsuites", { name: "periphon conformance", ...totalsOf(results) }, "\n", ...suites);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}
