import type { Problem } from "../../findings/finding.js";
import type { FindingLog } from "../../findings/log.js";

/** Counts repairs without describing each of the thousands. */
export class Tally {
  readonly #counts = new Map<string, { problem: Problem; count: number }>();

  constructor(private readonly remedy: string) {}

  /** `where` is called for the first of each code only. */
  add(fault: Problem, where: () => Pick<Problem, "element"> & Partial<Problem>): void {
    const entry = this.#counts.get(fault.code);
    if (entry) entry.count++;
    else this.#counts.set(fault.code, { problem: { remedy: this.remedy, ...fault, ...where() }, count: 1 });
  }

  report(log: FindingLog): void {
    for (const { problem, count } of this.#counts.values()) log.repair(problem, count);
  }
}
