// What every fixture has in common, and the loop that runs them.
import { describeFinding } from "../findings/describe.js";
import { PeriphonError } from "../findings/finding.js";

/** The standard's figures, the stated properties of the default method and of binaural output, and the results of the papers. */
export type Suite = "bs2127" | "ambisonic" | "binaural" | "papers";

/** Where an error lies. Lines count from 1 and frames from 0. */
export interface Place {
  readonly layout?: string | undefined;
  readonly channel?: string | undefined;
  readonly line?: number | undefined;
  /** The inner XML of an audioBlockFormat, or else what identifies the entry. */
  readonly block?: string | undefined;
  readonly frame?: number | undefined;
  readonly seconds?: number | undefined;
}

export interface Outcome {
  readonly error: number;
  readonly tolerance: number;
  readonly place?: Place | undefined;
  readonly detail?: string | undefined;
}

export interface Fixture {
  readonly suite: Suite;
  readonly name: string;
  readonly shows: string;
  run(): Outcome | Promise<Outcome>;
}

export interface FixtureResult extends Omit<Fixture, "run"> {
  /** `error`: the fixture could not be run, or gave nothing that can be compared. */
  readonly status: "pass" | "miss" | "error";
  readonly worstError: number | null;
  readonly tolerance: number | null;
  readonly place: Place | null;
  readonly detail: string | null;
  readonly code: string | null;
  readonly seconds: number;
}

export function invalidFixture(message: string, element?: string): PeriphonError {
  return new PeriphonError({ code: "fixture-invalid", element, message });
}

/** Keeps, of many comparisons, the one that is furthest past its tolerance, or nearest to it. */
export class Worst {
  #outcome: Outcome | undefined;
  #share = -1;

  add(error: number, tolerance: number, describe: () => Pick<Outcome, "place" | "detail">): void {
    const size = Number.isNaN(error) ? Infinity : Math.abs(error);
    const share = size === 0 ? 0 : size / tolerance;
    if (share <= this.#share) return;
    this.#share = share;
    this.#outcome = { error: size, tolerance, ...describe() };
  }

  compare(actual: number, expected: number, tolerance: number, place: Place): void {
    this.add(actual - expected, tolerance, () => ({
      place,
      detail: `expected ${Number(expected.toPrecision(8))}, got ${Number(actual.toPrecision(8))}`,
    }));
  }

  get outcome(): Outcome {
    if (!this.#outcome) throw invalidFixture("it holds nothing to compare");
    return this.#outcome;
  }
}

export async function runFixture(fixture: Fixture): Promise<FixtureResult> {
  const { suite, name, shows } = fixture;
  const start = performance.now();
  const seconds = () => Math.round(performance.now() - start) / 1000;
  try {
    const { error, tolerance, place = null, detail = null } = await fixture.run();
    const status = error <= tolerance ? "pass" : "miss";
    const worstError = Number.isFinite(error) ? error : null;
    return { suite, name, shows, status, worstError, tolerance, place, detail, code: null, seconds: seconds() };
  } catch (error) {
    // One fixture that breaks the renderer must not hide the results of the others.
    const problem = error instanceof PeriphonError ? error : { code: "internal-error", message: String(error) };
    const nothing = { worstError: null, tolerance: null, place: null };
    const detail = describeFinding(problem);
    return { suite, name, shows, status: "error", ...nothing, detail, code: problem.code, seconds: seconds() };
  }
}

/** A fixture that could not even be read: it is listed, and fails. */
export function brokenFixture(name: string, error: unknown): Fixture {
  return { suite: "bs2127", name, shows: "-", run: () => Promise.reject(error) };
}
