// The audio thread's side of playback: plays the worker's chunks, and fades where a run starts or stops.
import type { Chunk, Position } from "./messages.js";

export class ChunkQueue {
  readonly #chunks: Chunk[] = [];
  /** Runs up to this one have been stopped. */
  #stopped = 0;
  /** The run that is being heard, or 0. */
  #playing = 0;

  constructor(
    private readonly giveBack: (chunk: Chunk) => void,
    private readonly report: (position: Position) => void,
  ) {}

  add(chunk: Chunk): void {
    this.#chunks.push(chunk);
    this.stop(chunk.run - 1);
  }

  stop(run: number): void {
    this.#stopped = Math.max(this.#stopped, run);
  }

  /** `outputs` hold silence. */
  fill(outputs: readonly Float32Array[]): void {
    if (this.#playing > this.#stopped) this.#copy(outputs);
    else if (this.#playing > 0) {
      this.#copy(outputs);
      fade(outputs, 1, 0);
      this.#playing = 0;
    } else {
      while (this.#chunks[0] && this.#chunks[0].run <= this.#stopped) this.#finish(false);
      const [first] = this.#chunks;
      if (!first || !this.#chunks.some(({ fills }) => fills)) return;
      this.#playing = first.run;
      this.#copy(outputs);
      if (first.frame > 0) fade(outputs, 0, 1);
    }
  }

  #copy(outputs: readonly Float32Array[]): void {
    const length = outputs[0]?.length ?? 0;
    for (let done = 0; done < length; ) {
      const [chunk] = this.#chunks;
      if (!chunk || chunk.run !== this.#playing) return;
      const count = Math.min(length - done, chunk.frames - chunk.played);
      const channelCount = Math.min(outputs.length, chunk.samples.length / chunk.stride);
      for (let channel = 0; channel < channelCount; channel++) {
        const from = channel * chunk.stride + chunk.played;
        outputs[channel]?.set(chunk.samples.subarray(from, from + count), done);
      }
      done += count;
      chunk.played += count;
      if (chunk.played === chunk.frames) this.#finish(true);
    }
  }

  #finish(whole: boolean): void {
    const chunk = this.#chunks.shift();
    if (!chunk) return;
    const { run, frame, played } = chunk;
    const ended = whole && chunk.last;
    chunk.starved = whole && !ended && run > this.#stopped && this.#chunks.length === 0;
    if (chunk.starved || ended) this.#playing = 0;
    if (whole || played > 0) this.report({ run, frame: frame + played, ended, starved: chunk.starved });
    this.giveBack(chunk);
  }
}

function fade(outputs: readonly Float32Array[], from: number, to: number): void {
  for (const samples of outputs) {
    for (let frame = 0; frame < samples.length; frame++) {
      samples[frame] = (samples[frame] ?? 0) * (from + ((to - from) * frame) / samples.length);
    }
  }
}
