import type * as z from "zod/mini";
import { PeriphonError } from "../../findings/finding.js";
import { type AdmDocument, type AdmDocumentInput, documentSchema } from "./document.js";

/** Passes a value through a schema, or throws an error that names the field. */
export function validateShape<Schema extends z.ZodMiniType>(
  schema: Schema,
  input: unknown,
  element?: string,
): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const allowed = issue?.code === "invalid_value" ? `; it may be ${issue.values.join(", ")}` : "";
  throw new PeriphonError({
    code: "value-invalid",
    element,
    message: `${issue?.path.join(".") || "the element"} is missing or not valid${allowed}`,
    remedy: "Correct it as ITU-R BS.2076 describes.",
  });
}

/** Checks a document that was built by hand, and fills in its defaults. */
export function createDocument(input: AdmDocumentInput): AdmDocument {
  return validateShape(documentSchema, input);
}
