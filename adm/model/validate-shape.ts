// Holds values against the model's schemas, and makes documents from a caller's own data.
import type * as z from "zod/mini";
import { quoted } from "../../findings/describe.js";
import { PeriphonError } from "../../findings/finding.js";
import { isRecord } from "../../settings/schema.js";
import { type AdmDocument, type AdmDocumentInput, documentSchema } from "./document.js";

/** Passes a value through a schema, or throws an error that names the field. */
export function validateShape<Schema extends z.ZodMiniType>(
  schema: Schema,
  input: unknown,
  element?: string,
  nameOf = (path: readonly PropertyKey[]) => path.join("."),
): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const { path = [] } = issue ?? {};
  const value = path.reduce((outer, key) => (isRecord(outer) ? Reflect.get(outer, key) : undefined), input);
  const fault =
    issue?.code === "invalid_value" && typeof value === "string"
      ? `is ${quoted(value)}; it may be ${issue.values.join(", ")}`
      : "is missing or not valid";
  throw new PeriphonError({
    code: "value-invalid",
    element,
    message: `${nameOf(path) || "the element"} ${fault}`,
    remedy: "Correct it as ITU-R BS.2076 describes.",
  });
}

/** Checks a document that was built by hand, and fills in its defaults. */
export function createDocument(input: AdmDocumentInput): AdmDocument {
  return validateShape(documentSchema, input);
}
