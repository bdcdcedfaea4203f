// Energy is summed in hops of 10 ms. Where that is no whole number of frames, hops differ by one frame and never drift.

export const HOPS_PER_SECOND = 100;

/** The first programme frame of a hop. */
export const hopStart = (hop: number, sampleRate: number): number => Math.ceil((hop * sampleRate) / HOPS_PER_SECOND);

/** The hop that holds a programme frame. */
export const hopOf = (frame: number, sampleRate: number): number => Math.floor((frame * HOPS_PER_SECOND) / sampleRate);
