// Results as words and as JUnit XML.

import { createElement, type XmlElement } from "../adm/model/xml-element.js";
import { serialise, XML_DECLARATION } from "../adm/xml/serialise.js";
import { printable } from "../findings/describe.js";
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
  return { tests: String(results.length), failures: String(missed), errors: String(errors), time };
}

function testCase(result: FixtureResult): XmlElement {
  const { suite, name, shows, status, worstError, tolerance, code, seconds } = result;
  const message = printable(describeFailure(result));
  const failure = createElement(status === "miss" ? "failure" : "error", message, { message, type: code ?? "miss" });
  const figures = `${shows}: worst error ${formatError(worstError)}, tolerance ${formatError(tolerance)}`;
  const attributes = { name: printable(name), classname: `periphon.${suite}`, time: seconds.toFixed(3) };
  const output = createElement("system-out", printable(figures));
  return { name: "testcase", attributes, children: status === "pass" ? [output] : [failure, output] };
}

export function junitXml(results: readonly FixtureResult[]): string {
  const children = [...new Set(results.map(({ suite }) => suite))].map((name) => {
    const members = results.filter(({ suite }) => suite === name);
    return { name: "testsuite", attributes: { name, ...totalsOf(members) }, children: members.map(testCase) };
  });
  const attributes = { name: "periphon conformance", ...totalsOf(results) };
  return `${XML_DECLARATION}${serialise({ name: "testsuites", attributes, children }).replace(/<test/g, "\n$&").trimStart()}\n`;
}
