import type { FindingCode } from "./code-list.js";

/**
 * An `error` stops the work. A `repair` is a fault whose meaning was plain and that was put right; strict mode turns
 * it into an error. A `warning` is something worth knowing that leaves the file valid.
 */
export type Severity = "error" | "repair" | "warning";

/** What went wrong, where, and what to do about it. */
export interface Problem {
  readonly code: FindingCode;
  /** An element's ID, a byte offset, a line or a path. */
  readonly element?: string | undefined;
  readonly message: string;
  readonly remedy?: string | undefined;
}

export interface Finding extends Problem {
  readonly severity: Severity;
  /** How many times it occurred; `element` and `message` describe the first. */
  readonly count: number;
}

/** Bad input, a failed check or a failed read or write. Anything else that is thrown is a bug. */
export class PeriphonError extends Error implements Problem {
  readonly code: FindingCode;
  readonly element: string | undefined;
  readonly remedy: string | undefined;

  constructor(problem: Problem, options?: ErrorOptions) {
    super(problem.message, options);
    this.name = "PeriphonError";
    this.code = problem.code;
    this.element = problem.element;
    this.remedy = problem.remedy;
  }
}

/** An option that cannot work, whatever the input holds. */
export class UsageError extends PeriphonError {
  override name = "UsageError";
}

export const invalidOption = (message: string, remedy?: string): UsageError =>
  new UsageError({ code: "option-invalid", message, remedy });
