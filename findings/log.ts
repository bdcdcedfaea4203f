import { type Finding, PeriphonError, type Problem, type Severity } from "./finding.js";

export interface LogOptions {
  /** Treat repairs as errors. */
  readonly strict?: boolean | undefined;
  /** Record errors and go on, as validation does, where the default is to throw the first. */
  readonly collectErrors?: boolean | undefined;
}

/** Errors are listed one by one up to this many of a code, and counted from there on. */
const ERRORS_LISTED_PER_CODE = 50;

/** Gathers findings. Repeats of a repair or a warning fold into one with a count. */
export class FindingLog {
  readonly #entries = new Map<string, { severity: Severity; problem: Problem; count: number }>();
  readonly #errorsListed = new Map<string, { count: number; lastKey: string }>();

  constructor(readonly options: LogOptions = {}) {}

  get findings(): Finding[] {
    return [...this.#entries.values()].map(({ severity, problem: { code, element, message, remedy }, count }) => ({
      severity,
      code,
      element,
      message,
      remedy,
      count,
    }));
  }

  warn(problem: Problem, count = 1): void {
    this.#record(problem.code, "warning", problem, count);
  }

  repair(problem: Problem, count = 1): void {
    if (!this.options.strict) this.#record(problem.code, "repair", problem, count);
    else if (this.options.collectErrors) this.#record(problem.code, "error", problem, count);
    else throw new PeriphonError({ ...problem, message: `${problem.message} (refused in strict mode)` });
  }

  /** Throws, unless errors are being collected; then the caller goes on without the faulty element. */
  error(problem: Problem): void {
    if (!this.options.collectErrors) throw problem instanceof PeriphonError ? problem : new PeriphonError(problem);
    const listed = this.#errorsListed.get(problem.code) ?? { count: 0, lastKey: "" };
    const key = `${problem.code}\n${problem.element}\n${problem.message}`;
    if (this.#entries.has(key)) return;
    if (listed.count++ < ERRORS_LISTED_PER_CODE) listed.lastKey = key;
    this.#errorsListed.set(problem.code, listed);
    this.#record(listed.lastKey, "error", problem, 1);
  }

  #record(key: string, severity: Severity, problem: Problem, count: number): void {
    const entry = this.#entries.get(key);
    if (entry) entry.count += count;
    else this.#entries.set(key, { severity, problem, count });
  }
}
