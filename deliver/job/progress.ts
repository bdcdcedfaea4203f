export interface PassCount {
  /** Counted from 1. */
  readonly pass: number;
  /** It grows while the gain before a limiter is being searched for. */
  readonly passes: number;
}

export const ONLY_PASS: PassCount = { pass: 1, passes: 1 };

/** `share` is that of the whole job, 0 to 1, and never falls. */
export type ProgressListener = (share: number, count: PassCount) => void;

/** Turns the frames of each pass into a share of the job. */
export class Progress {
  #pass = 0;
  #done = 0;

  constructor(
    private readonly frames: number,
    private readonly listener: ProgressListener | undefined,
  ) {}

  /** Starts a pass that at least `later` more will follow, and returns what takes its frames. */
  beginPass(later: number): (frames: number) => void {
    const count = { pass: ++this.#pass, passes: this.#pass + later };
    const [before, part] = [this.#done, (1 - this.#done) / (later + 1)];
    this.#done += part;
    return (frames) =>
      this.listener?.(later === 0 && frames === this.frames ? 1 : before + (part * frames) / this.frames, count);
  }
}
