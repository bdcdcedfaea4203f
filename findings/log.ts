import { type Finding, PeriphonError, type Problem, type Severity } from "./finding.js";

export interface LogOptions {
  /** Treat repairs as errors. */
  readonly strict?: boolean | undefined;
  /** Record errors and go on, as validation does, where the default is to throw the first. */
  readonly collectErrors?: boolean | undefined;
}

/** Errors are listed one by one up to this many of a code, and counted from there on. */
const LISTED_PER_CODE = 50;

/** Each of these messages names something else, so they are folded only once there are as many as are listed. */
const FOLDED_BY_MESSAGE = new Set(["attribute-unknown", "element-unknown", "parameter-ignored"]);

/** Gathers findings. Repeats of a repair or a warning fold into one with a count. */
export class FindingLog {
  readonly #entries = new Map<string, { severity: Severity; problem: Problem; count: number }>();
  readonly #listed = new Map<string, { count: number; lastKey: string }>();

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
    const { code, message } = problem;
    this.#record(
      FOLDED_BY_MESSAGE.has(code) ? this.#listedKey(code, `${code}\n${message}`) : code,
      "warning",
      problem,
      count,
    );
  }

  repair(problem: Problem, count = 1): void {
    if (!this.options.strict) this.#record(problem.code, "repair", problem, count);
    else if (this.options.collectErrors) this.#record(problem.code, "error", problem, count);
    else throw new PeriphonError({ ...problem, message: `${problem.message} (refused in strict mode)` });
  }

  /** Throws, unless errors are being collected; then the caller goes on without the faulty element. */
  error(problem: Problem): void {
    if (!this.options.collectErrors) throw problem instanceof PeriphonError ? problem : new PeriphonError(problem);
    const key = `${problem.code}\n${problem.element}\n${problem.message}`;
    if (!this.#entries.has(key)) this.#record(this.#listedKey(problem.code, key), "error", problem, 1);
  }

  /** `key`, or once enough of the code are listed, that of the last. */
  #listedKey(code: string, key: string): string {
    if (this.#entries.has(key)) return key;
    const listed = this.#listed.get(code) ?? { count: 0, lastKey: "" };
    if (listed.count++ < LISTED_PER_CODE) listed.lastKey = key;
    this.#listed.set(code, listed);
    return listed.lastKey;
  }

  /** Takes back the warnings of a code that has turned out not to apply. */
  withdraw(code: string): void {
    for (const [key, { severity, problem }] of this.#entries)
      if (severity === "warning" && problem.code === code) this.#entries.delete(key);
  }

  /** Gives each repair so far another remedy. */
  reword(remedyOf: (repair: Problem) => string | undefined): void {
    for (const entry of this.#entries.values())
      if (entry.severity === "repair") entry.problem = { ...entry.problem, remedy: remedyOf(entry.problem) };
  }

  #record(key: string, severity: Severity, problem: Problem, count: number): void {
    const entry = this.#entries.get(key);
    if (entry) entry.count += count;
    else this.#entries.set(key, { severity, problem, count });
  }
}
