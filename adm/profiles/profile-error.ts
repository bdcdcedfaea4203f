import { type Finding, PeriphonError } from "../../findings/finding.js";

/** A file is not written because it would break a profile. The error itself describes the first rule. */
export class ProfileError extends PeriphonError {
  constructor(
    first: Finding,
    readonly findings: readonly Finding[],
  ) {
    super(first);
  }
}
