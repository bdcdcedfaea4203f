// Reads the JSON of a fixture.
import * as z from "zod/mini";
import { PeriphonError } from "../findings/finding.js";
import { invalidFixture } from "./fixture.js";

const FORMAT_VERSION = 1;

export const toleranceSchema = z.number().check(z.gte(0));

export function parseFixtureJson(text: string, element?: string): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(text.replace(/^\ufeff/, ""));
  } catch (error) {
    throw invalidFixture(`it is not JSON (${error instanceof Error ? error.message : error})`, element);
  }
  const parsed = z.record(z.string(), z.unknown()).safeParse(value);
  if (!parsed.success) throw invalidFixture("it is not a JSON object", element);
  const { version, ...fields } = parsed.data;
  refuseOtherVersion(version, element);
  return fields;
}

/** The version comes first, as a later format may differ in any other field. */
export function refuseOtherVersion(version: unknown, element?: string): void {
  if (version === undefined || version === FORMAT_VERSION) return;
  throw new PeriphonError({
    code: "fixture-version",
    element,
    message: `it has format version ${JSON.stringify(version)}, and this periphon reads version ${FORMAT_VERSION}`,
    remedy: "Run it with a newer periphon.",
  });
}

export function checkShape<Value>(schema: z.ZodMiniType<Value>, value: unknown, element?: string): Value {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  if (issue?.code === "unrecognized_keys") throw invalidFixture(`the field ${issue.keys[0]} is unknown`, element);
  const wanted = issue?.code === "invalid_type" ? `missing, or not of the type ${issue.expected}` : "out of range";
  throw invalidFixture(`the field ${issue?.path.join(".")} is ${wanted}`, element);
}
